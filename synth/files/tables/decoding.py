"""From the bytes of a text file or a workbook to text with plain digits, signs and line ends."""

import codecs
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from synth.files.refusals import (
    ARRAY_SIZE,
    MAX_CELLS,
    MAX_FILE_BYTES,
    MAX_UNPACKED_BYTES,
    Size,
    check_file_size,
    check_limit,
    fault,
    quoted,
)
from synth.schema.errors import InputError

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = {
    "UTF-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "UTF-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")

# Unicode's own normalisation is no use here: it would turn 10² into 102.
_PLAIN_FORMS = {
    **{0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)},  # Full-width ASCII.
    **dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-"),
    **dict.fromkeys(map(ord, "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\r\v\f\x85\u2028\u2029"), "\n"),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"), ""),
    **dict.fromkeys(map(ord, "\u201c\u201d"), '"'),
    **dict.fromkeys(map(ord, "\u00ba\u02da"), "°"),
}
_TOO_LARGE = "Unpacked, the file is too large. Copy only the weights to a new one, or save them as CSV."


def plain_text(data: bytes | str, notes: list[str], kind: Size = ARRAY_SIZE) -> str:
    """Return a text file or a workbook as text with plain digits, signs and line ends, or raise InputError."""
    check_file_size(data, kind)
    text = data if isinstance(data, str) else _decode(data, notes)
    text = text.rstrip("\x00\x1a").replace("\r\n", "\n").translate(_PLAIN_FORMS)
    if control := _CONTROL_CHARACTER.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"Line {line} holds the control character {control[0]!r}, so this is not a text file. "
            "Save it as CSV or .xlsx, or from MATLAB with -v7."
        )
    return text


def _decode(data: bytes, notes: list[str]) -> str:
    if data.startswith(b"PK\x03\x04"):
        return _workbook_text(data, notes)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old .xls or a password-protected workbook. Save it as .xlsx or CSV.")
    wide = _wide_encoding(data)
    for encoding in [wide] if wide else ["UTF-8", "Windows-1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding != "UTF-8":
            notes.append(f"The text was read as {encoding}.")
        return text
    raise InputError("The file is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8 CSV or .xlsx.")


def _wide_encoding(data: bytes) -> str | None:
    for encoding, marks in _BYTE_ORDER_MARKS.items():
        if data.startswith(marks):
            return encoding
    # Without a mark, UTF-16 shows as a zero in nearly every second byte.
    for encoding, high_bytes in (("UTF-16LE", data[1::2]), ("UTF-16BE", data[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return encoding
    return None


def _workbook_text(data: bytes, notes: list[str]) -> str:
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles, which do not matter here.
            return _first_filled_sheet(_unpacked(data), notes)
    except InputError:
        raise
    except Exception as error:  # Damage surfaces as any error of zipfile, zlib, XML or openpyxl.
        raise InputError(
            "The file is a zip archive but not a readable workbook. Save it again as .xlsx or CSV."
        ) from error


def unzipped(data: bytes) -> dict[str, bytes]:
    """Return a zip file's members by name. None is read past its stated size, so a false size cannot exhaust memory."""
    contents = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if len(members) > 1000 or sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise InputError(_TOO_LARGE, code="too_large")
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("neither Excel nor NumPy uses another compression")
            with archive.open(member) as stream:
                contents[member.filename] = stream.read(member.file_size)
    return contents


def _unpacked(data: bytes) -> bytes:
    """The workbook without compression, once it is known to be safe to parse."""
    copy, contents = io.BytesIO(), unzipped(data)
    # openpyxl parses a whole row before its cells can be counted.
    check_limit(sum(content.count(b"<") for content in contents.values()), 4 * MAX_CELLS, _TOO_LARGE)
    with zipfile.ZipFile(copy, "w") as archive:
        for name, content in contents.items():
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise zipfile.BadZipFile("XML entities can expand without bound")
            archive.writestr(name, content)
    return copy.getvalue()


def _first_filled_sheet(archive: bytes, notes: list[str]) -> str:
    import openpyxl  # Slow to import and seldom needed.

    values = openpyxl.load_workbook(io.BytesIO(archive), read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(io.BytesIO(archive), read_only=True)
    for sheet, formula_sheet in zip(values.worksheets, formulas.worksheets, strict=True):
        # The size a sheet declares is often wrong.
        sheet.reset_dimensions()
        formula_sheet.reset_dimensions()
        rows = list(_text_rows(sheet.rows, formula_sheet.values))
        if sheet.sheet_state == "visible" and any(any(row) for row in rows):
            others = " Its other sheets were ignored." if len(values.worksheets) > 1 else ""
            notes.append(f"Sheet {quoted(sheet.title)} of the workbook was read.{others}")
            return _joined(rows)
    raise InputError("The workbook is empty. Put the weights on its first sheet.")


def _text_rows(rows: Iterator[tuple[Any, ...]], formulas: Iterator[tuple[object, ...]]) -> Iterator[list[str]]:
    cells = characters = 0
    for line, (row, formula_row) in enumerate(zip(rows, formulas, strict=True), start=1):
        texts = []
        is_blank = not any(cell.value for cell in row)
        for cell, formula in zip(row, formula_row, strict=True):
            value = cell.value
            # A formula that gave "" has the type of text. One that was never worked out would pass for a blank row.
            if value is None and formula and is_blank and cell.data_type not in ("str", "s", "inlineStr"):
                raise fault(line, str(formula), "is a formula with no saved value. Paste its value, or clear it.")
            texts.append("" if value is None else " ".join(str(value).split()))
            characters += len(texts[-1])
            check_limit(characters, MAX_FILE_BYTES, _TOO_LARGE)
        cells += len(row) or 1
        check_limit(cells, MAX_CELLS, _TOO_LARGE)
        yield texts


def _joined(rows: list[list[str]]) -> str:
    width = max(map(len, rows))
    check_limit(width * sum(map(any, rows)), MAX_CELLS, _TOO_LARGE)
    return "\n".join("\t".join(row + [""] * (width - len(row))) if any(row) else "" for row in rows)
