"""JSON as the token of a link: a version, a dot, and the JSON in zlib's format and URL-safe base64.

That format ends in a checksum. From version 2 on it may use a preset dictionary (RFC 1950), which holds the names of
the fields, so that each costs a few bits. A token names the dictionary by its checksum, so dictionary.txt must never
change.
"""

import base64
import json
import re
import zlib
from pathlib import Path

from synth.schema.errors import InputError
from synth.schema.types import Json
from synth.schema.validation import json_from
from synth.web.sharing.differences import VERSION

#: The most JSON that a token may hold.
MAX_BYTES = 1_000_000

_DICTIONARY = b"".join(Path(__file__).with_name("dictionary.txt").read_bytes().splitlines())


def pack(data: Json) -> str:
    """Return the token that holds this data. It has only letters, digits, dots, hyphens and underscores."""
    deflater = zlib.compressobj(zdict=_DICTIONARY)
    packed = deflater.compress(json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode()) + deflater.flush()
    return f"v{VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def unpack(token: str) -> tuple[int, Json]:
    """Return a token's version and its data. A bad one raises InputError, with a clause that says why."""
    found = re.fullmatch(r"v([1-9]\d{0,2})\.([\w-]+)", token, re.ASCII)
    if not found:
        raise InputError("it is damaged or cut short.", code="damaged_link")
    refuse_if_newer(version := int(found[1]))
    inflater = zlib.decompressobj(zdict=_DICTIONARY)
    try:
        text = inflater.decompress(base64.urlsafe_b64decode(f"{found[2]}==="), MAX_BYTES + 1)
    except (zlib.error, ValueError):
        raise InputError("it is damaged.", code="damaged_link") from None
    if len(text) > MAX_BYTES:
        raise InputError(f"it holds more than {MAX_BYTES / 1e6:g} MB.", code="too_large")
    if not inflater.eof:
        raise InputError("it is damaged or cut short.", code="damaged_link")
    return version, json_from(text, "its content")


def refuse_if_newer(version: int) -> None:
    """Raise InputError if a link or a lecture of this version is too new to be read."""
    if version > VERSION:
        raise InputError("it was made by a newer version of Array Synth.", code="newer_version")
