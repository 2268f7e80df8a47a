"""Pieces of notes and error messages."""

from collections.abc import Sequence

from synth.errors import InputError


def quoted(value: object) -> str:
    """A user's value, short and printable."""
    if isinstance(value, int) and value.bit_length() > 128:  # Python refuses to print the very largest.
        return "a huge number"
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(items: Sequence[str], last: str = "and") -> str:
    if len(items) > 12:
        items = [*items[:10], f"{len(items) - 10} more"]
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def fault(line: int, value: str, cause_and_fix: str) -> InputError:
    return InputError(f"Line {line}: {quoted(value)} {cause_and_fix}")
