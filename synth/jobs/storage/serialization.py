"""Records as bytes. A run's frames are 170 kB of JSON, which orjson reads and writes several times as fast."""

import json
import zlib

import orjson

from synth.schema.types import Json

#: What `decode` raises.
UNREADABLE = (zlib.error, TypeError, ValueError)


def from_json(text: bytes) -> Json:
    try:
        return dict(orjson.loads(text))
    except ValueError:  # It does not read the infinities that Python writes.
        return dict(json.loads(text))


def encode(record: Json) -> bytes:
    return zlib.compress(json.dumps(record, separators=(",", ":")).encode(), level=1)


def encode_as_sent(record: Json) -> bytes:
    """Quicker, but a number that is not finite becomes null, as it does on its way to a page."""
    try:
        return zlib.compress(orjson.dumps(record), level=1)
    except TypeError:  # It is stricter about keys and NumPy's floats.
        return encode(record)


def decode(record: bytes) -> Json:
    return from_json(zlib.decompress(record))
