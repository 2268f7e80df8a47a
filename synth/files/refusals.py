"""How much a file may hold, and the pieces of notes and refusals."""

from collections.abc import Sequence
from typing import NamedTuple

from synth.schema.errors import InputError
from synth.schema.text import FrequencyWords, Text

MAX_FILE_BYTES = 5 * 1024 * 1024
MAX_UNPACKED_BYTES = 10 * 1024 * 1024
MAX_ELEMENTS = 4_096
MAX_LINES = 10_000
MAX_CELLS = 100_000
MAX_LINE_LENGTH = 200_000
MAX_NUMBER = 1e100  # Squares and sums of these stay finite.
MAX_WAVELENGTHS = 10_000
IN_HERTZ = FrequencyWords(", in hertz", "")


class Size(NamedTuple):
    """The most that one kind of table may have, and what to tell a user whose file has more."""

    lines: int
    cells: int
    holder: str
    advice: str
    file_bytes: int = MAX_FILE_BYTES


ARRAY_SIZE = Size(MAX_LINES, MAX_CELLS, f"an array of at most {MAX_ELEMENTS:,} elements", "Keep only the elements.")
#: The sphere in steps of 1°: from -180° to 180° both ways in four columns, or once in FEKO's nine, which take 12 MB.
PATTERN_SIZE = Size(140_000, 600_000, "a pattern", "Export it in steps of 2° or more, at one frequency.", 16 * 2**20)


def check_file_size(data: bytes | str, kind: Size = ARRAY_SIZE) -> None:
    """Raise InputError if the content has more bytes than this kind of file may have."""
    size = len(data.encode(errors="replace") if isinstance(data, str) else data)
    check_limit(
        size, kind.file_bytes, f"The file is larger than the limit of {kind.file_bytes >> 20} MB. {kind.advice}"
    )


def check_limit(count: int, most: int, refusal: str) -> None:
    """Raise InputError with this message and the code "too_large" if the count is above the most allowed."""
    if count > most:
        raise InputError(refusal, code="too_large")


def check_element_count(count: int) -> None:
    """Raise InputError unless the file gives from 1 to MAX_ELEMENTS elements."""
    if not 1 <= count <= MAX_ELEMENTS:
        message = f"The file gives {count:,} elements. An array must have 1 to {MAX_ELEMENTS:,}."
        raise InputError(message, code="too_large" if count else "no_elements")


def quoted(text: str) -> str:
    """Return a user's text in quotes, cut to 40 characters and with control characters escaped."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(items: Sequence[str], last: str = "and") -> str:
    """Return the items as "a, b and c". Of more than twelve, ten are named and the rest are counted."""
    if len(items) > 12:
        items = [*items[:10], f"{len(items) - 10} more"]
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def fault(line: int, value: str, cause_and_fix: str) -> InputError:
    """Return the error for a bad value in a file. It gives the line, quotes the value, and goes on with the cause."""
    return InputError(Text("Line {}: {} {}", line, quoted(value), cause_and_fix))
