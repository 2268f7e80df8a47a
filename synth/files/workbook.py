"""An .xlsx workbook as tab-separated text, so that its row numbers become line numbers."""

import io
import warnings
import zipfile
from collections.abc import Iterator

from synth.errors import InputError
from synth.files.limits import MAX_CELLS, MAX_FILE_BYTES, MAX_UNPACKED_BYTES
from synth.files.phrases import fault, quoted

_TOO_LARGE = "The workbook is too large. Copy only the weights to a new one, or save them as CSV."


def workbook_text(data: bytes, notes: list[str]) -> str:
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles, which do not matter here.
            return _first_filled_sheet(_unpacked(data), notes)
    except InputError:
        raise
    except Exception as error:  # Damage surfaces as any error of zipfile, zlib, XML or openpyxl.
        raise InputError(
            "The file is a zip archive but not a readable workbook. Save it again as .xlsx or CSV."
        ) from error


def _unpacked(data: bytes) -> bytes:
    """The archive without compression, so that a false size in its index cannot exhaust memory."""
    copy, tags = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        members = source.infolist()
        if len(members) > 1000 or sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise InputError(_TOO_LARGE)
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("workbooks use no other compression")
            with source.open(member) as stream:
                content = stream.read(member.file_size)
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise zipfile.BadZipFile("XML entities can expand without bound")
            tags += content.count(b"<")
            if tags > 4 * MAX_CELLS:  # openpyxl parses a whole row before its cells can be counted.
                raise InputError(_TOO_LARGE)
            target.writestr(member.filename, content)
    return copy.getvalue()


def _first_filled_sheet(archive: bytes, notes: list[str]) -> str:
    import openpyxl  # Slow to import and seldom needed.

    values = openpyxl.load_workbook(io.BytesIO(archive), read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(io.BytesIO(archive), read_only=True)
    for sheet, formula_sheet in zip(values.worksheets, formulas.worksheets, strict=True):
        # The size a sheet declares is often wrong.
        sheet.reset_dimensions()
        formula_sheet.reset_dimensions()
        rows = list(_text_rows(sheet.values, formula_sheet.values))
        if sheet.sheet_state == "visible" and any(any(row) for row in rows):
            others = " Its other sheets were ignored." if len(values.worksheets) > 1 else ""
            notes.append(f"Sheet {quoted(sheet.title)} of the workbook was read.{others}")
            return _joined(rows)
    raise InputError("The workbook is empty. Put the weights on its first sheet.")


def _text_rows(values: Iterator[tuple[object, ...]], formulas: Iterator[tuple[object, ...]]) -> Iterator[list[str]]:
    cells = characters = 0
    for line, (row, formula_row) in enumerate(zip(values, formulas, strict=True), start=1):
        texts = []
        for value, formula in zip(row, formula_row, strict=True):
            if value is None and formula and not any(row):  # It would pass for a blank row.
                raise fault(line, str(formula), "is a formula with no saved value. Paste its value, or clear it.")
            texts.append("" if value is None else " ".join(str(value).split()))
            characters += len(texts[-1])
            if characters > MAX_FILE_BYTES:
                raise InputError(_TOO_LARGE)
        cells += len(row) or 1
        if cells > MAX_CELLS:
            raise InputError(_TOO_LARGE)
        yield texts


def _joined(rows: list[list[str]]) -> str:
    width = max(map(len, rows))
    if width * sum(map(any, rows)) > MAX_CELLS:
        raise InputError(_TOO_LARGE)
    return "\n".join("\t".join(row + [""] * (width - len(row))) if any(row) else "" for row in rows)
