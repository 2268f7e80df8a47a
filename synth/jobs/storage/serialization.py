"""Records as bytes. A run's frames are 170 kB of JSON, which orjson reads and writes several times as fast."""

import json
import zlib

import orjson

from synth.schema.types import Json

#: What `decode` raises.
UNREADABLE = (zlib.error, TypeError, ValueError)


def from_json(text: bytes) -> Json:
    """The JSON object in these bytes, which may hold Python's Infinity and NaN."""
    try:
        return dict(orjson.loads(text))
    except ValueError:  # It does not read the infinities that Python writes.
        return dict(json.loads(text))


def encode(record: Json) -> bytes:
    """The record as zlib-compressed JSON, with numbers that are not finite kept as they are."""
    return zlib.compress(json.dumps(record, separators=(",", ":")).encode(), level=1)


def encode_as_sent(record: Json) -> bytes:
    """Like `encode` but quicker. A number that is not finite becomes null, as it does on its way to a page."""
    try:
        return zlib.compress(orjson.dumps(record), level=1)
    except TypeError:  # It is stricter about keys and NumPy's floats.
        return encode(record)


def decode(record: bytes) -> Json:
    """The record that `encode` or `encode_as_sent` made. Damaged bytes raise one of `UNREADABLE`."""
    return from_json(zlib.decompress(record))
