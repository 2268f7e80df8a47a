"""From text to rows of cells, and from those to a rectangle in which no value slips into the wrong column."""

import csv
import re
from collections import Counter
from typing import NamedTuple

from synth.files.options import TableOptions
from synth.files.refusals import ARRAY_SIZE, MAX_CELLS, MAX_ELEMENTS, MAX_LINE_LENGTH, Size, fault
from synth.files.tables.cells import SUFFIX, UNSIGNED, Cell, is_number
from synth.files.tables.headings import AXES, WEIGHT_ROLES, parse_heading
from synth.files.tables.settings import is_setting
from synth.schema.errors import InputError
from synth.schema.text import Text

_BLANK = re.compile(r'[\s,;"]*+|[-=|:+ ]{3,}+|```\w*+')  # Markdown's rules and fences count too.
_COMMENT_MARK = re.compile(r'^(\s*+"?)(?:#++|%++|//|!) *+')
_TRAILING_REMARK = re.compile(r"(?<=[\d,;ij]) ++(?:#|//|!|%(?= ?[a-zA-Z]{2})) ?")
#: The separator in a label such as A[1,2], which not every program puts in quotes, and what stands in for it.
_IN_A_LABEL = re.compile(r"([\[(]\d{1,4})[,;\t] ?(?=\d{1,4}[\])])")
_LABEL_COMMA = "\u201a"
_ROW_LABEL = re.compile(r"([^\d:=]++)[:=] *+(.+)")
_SPLIT_COMPLEX = re.compile(rf"(?<=[\d.]) ++([-+]) *+(?={UNSIGNED}[ij]|[ij]\d)|(?<=\d[-+]) ++", re.I)
_SPACED_CELL = re.compile(rf'"[^"]*+"|\S++(?: ++(?:{SUFFIX}(?!\S)|[(\[][a-zλ°% ./]{{1,20}}[)\]]))?', re.IGNORECASE)


class Row(NamedTuple):
    """One line of a file: its number, its text and its cells."""

    line: int
    text: str
    cells: list[str]
    is_comment: bool


def split_rows(text: str, options: TableOptions, size: Size = ARRAY_SIZE) -> tuple[list[Row], str]:
    """Return the rows that are not blank, and their separator. A space stands for any white space."""
    lines = _filled_lines(_IN_A_LABEL.sub(rf"\1{_LABEL_COMMA}", text), size)
    remarks = []
    for number, line in lines.items():
        mark = _TRAILING_REMARK.search(line)
        if mark and mostly_numbers(line[: mark.start()]) and not mostly_numbers(line[mark.end() - 1 :]):
            lines[number] = line[: mark.start()]
            remarks.append(Row(number, line[mark.end() :], [line[mark.end() :]], True))
    separator = _separator(lines, options)
    rows, cell_count = [], 0
    for number, line in lines.items():
        comment = _is_comment(line)
        content = _COMMENT_MARK.sub(r"\1", line) if comment else line
        try:
            cells = split_cells(content, separator)
        except csv.Error:
            raise fault(number, line, "cannot be split into cells. Check its separators.") from None
        if sum(map(bool, cells)) > MAX_ELEMENTS + 1:
            raise fault(number, line, f"is too long for {size.holder}. {size.advice}")
        cell_count += len(cells)
        if cell_count > size.cells:
            raise InputError(f"Line {number} passes the limit of {size.cells:,} cells. {size.advice}")
        if any(cells):
            rows.append(Row(number, content.strip(), [cell.replace(_LABEL_COMMA, ",") for cell in cells], comment))
    return [*rows, *remarks], separator


def split_cells(line: str, separator: str) -> list[str]:
    """Return a line's cells, without the quotes and spaces round them."""
    if separator == " ":
        cells = _SPACED_CELL.findall(_SPLIT_COMPLEX.sub(r"\1", line))
    else:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    labelled = _ROW_LABEL.fullmatch(cells[0]) if cells else None
    if labelled and parse_heading(labelled[1]).role in (*WEIGHT_ROLES, *AXES):  # "Amplitudes: 0.4, 1, 0.4"
        cells[:1] = labelled.groups()
    if separator == " " and cells[1:2] == ["="]:
        del cells[1]
    return cells


def _filled_lines(text: str, size: Size) -> dict[int, str]:
    lines = {}
    for number, line in enumerate(text.split("\n"), start=1):
        if not line or _BLANK.fullmatch(line):
            continue
        lines[number] = line
        if len(lines) > size.lines or len(line) > MAX_LINE_LENGTH:
            raise InputError(
                f"By line {number} the file is too long for {size.holder}. {size.advice}", code="too_large"
            )
    return lines


def _is_comment(line: str) -> bool:
    if not _COMMENT_MARK.match(line):
        return is_setting(line)
    return not is_number(re.split(r"[,;\s]", line.strip(' \t"'))[0])


def _separator(lines: dict[int, str], options: TableOptions) -> str:
    content = {number: line.strip() for number, line in lines.items() if not _is_comment(line)}
    # A title may hold any punctuation, so lines of numbers decide.
    data = {number: line for number, line in content.items() if mostly_numbers(line)} or content
    unquoted = [re.sub(r'"[^"]*+"', '""', line) for line in list(data.values())[-50:]]
    for separator, pattern in ((";", ";"), ("|", r"\|"), ("\t", r"[^,\s] *+\t\s*+[^,\s]")):
        if 2 * sum(bool(re.search(pattern, line)) for line in unquoted) > len(unquoted):
            return separator
    if not any("," in line for line in unquoted):
        return " "
    start = min(data)
    above = next((line for number, line in reversed(lines.items()) if number < start), "")
    return " " if _commas_are_in_numbers(data, above, options) else ","


def mostly_numbers(line: str) -> bool:
    """Return whether more than half of the first words in the line are numbers."""
    tokens = re.findall(r'[^\s,;|"]+', line[:300])
    return 2 * sum(map(is_number, tokens)) > len(tokens)


def _commas_are_in_numbers(data: dict[int, str], above: str, options: TableOptions) -> bool:
    """Whether 0,378 is one number or two cells."""
    rows = [split_cells(line, " ") for line in list(data.values())[:MAX_ELEMENTS]]
    cells = [cell for row in rows for cell in row if "," in cell]
    parts = [part for cell in cells[:MAX_ELEMENTS] for part in re.split(r"[-+]", cell)]
    if not all(map(is_number, cells[:MAX_ELEMENTS])):
        return False
    if any(part.count(",") > 1 or part.endswith(",") or part.startswith(",") or "." in part for part in parts):
        return False
    if options.decimal:
        return options.decimal == "comma"
    if 2 * sum(len(row) > 1 for row in rows) >= len(rows):
        return True
    if options.roles:
        return len(options.roles) == 1
    names = [parse_heading(name).role for name in above.split(",")[:3]]
    if all(names) and WEIGHT_ROLES.union(AXES).intersection(names):
        return len(names) == 1
    if len(names) == 2 and len(cells) == len(rows) and not any(re.search(r",0\d", cell) for cell in cells):
        sides = ([Cell(0, cell.partition(",")[side]) for cell in cells] for side in (0, 2))
        is_numbered = len(cells) > 2 and any(map(counts_up, sides))
        if is_numbered or names[1] in (*WEIGHT_ROLES, *AXES):
            return False
    # As pairs, these would be ragged or have a padded second number such as 000.
    if len(cells) < len(rows) or any(re.search(r",0\d|,\d{4}", cell) for cell in cells):
        return True
    raise fault(
        *next(iter(data.items())),
        Text(
            "may be one number with a decimal comma, or two columns. Set {--decimal}: comma for one number, point for "
            "two columns."
        ),
    )


def width(cells: list[str]) -> int:
    """Return the number of cells, not counting empty ones at the end."""
    return max((k + 1 for k, cell in enumerate(cells) if cell), default=0)


def counts_up(cells: list[Cell]) -> bool:
    """Return whether these are element numbers: 0, 1, 2... or 1, 2, 3..."""
    numbers = [re.fullmatch(r"(\d{1,4})(?:[.,]0*)?|(\d\.\d+e\+0+\d)", cell.text) for cell in cells]
    values = [float(number[1] or number[2]) for number in numbers if number]
    return any(values == list(range(first, first + len(cells))) for first in (0, 1))


def rectangle(
    header: Row | None, body: list[Row], separator: str, most_cells: int = MAX_CELLS
) -> tuple[list[str], list[list[Cell]]]:
    """Return the column names, if any, and rows of equal length with no column wholly empty."""
    names = header.cells if header else []
    if separator == "\t":
        names, body = _without_stray_tabs(names, body)
    usual = Counter(width(row.cells) for row in body).most_common(1)[0][0]
    if names and width(names) == usual - 1 and starts_with_labels(body):
        names = ["", *names]  # R leaves its row labels unnamed, and a lone # reads as a comment mark.
    count = width(names) or usual
    numeric_width = max((k + 1 for row in body for k, text in enumerate(row.cells) if is_number(text)), default=1)
    for row in body:
        # Only columns of remarks may stop short.
        if width(row.cells) > count or len(row.cells) < min(numeric_width, count):
            expected = "the header has" if names else "other lines have"
            raise fault(
                row.line,
                row.text,
                f"has {width(row.cells)} cell(s) where {expected} {count}. "
                "Give every line the same columns, or start it with # to leave it out.",
            )
    filled = sorted({k for row in body for k, text in enumerate(row.cells) if text})
    if header:
        filled = sorted({*filled, *(k for k, name in enumerate(names) if name)})
    elif len(body) == 1 and separator != "\t":  # A hole in a lone row is a missing element.
        filled = list(range(filled[0], filled[-1] + 1))
    if len(filled) * len(body) > most_cells:
        raise fault(body[0].line, body[0].text, f"starts a table of over {most_cells:,} cells. Trim it.")
    grid = [[Cell(row.line, row.cells[k] if k < len(row.cells) else "") for k in filled] for row in body]
    return [names[k] for k in filled] if names else [], grid


def starts_with_labels(body: list[Row]) -> bool:
    """Return whether the first column only labels the rows, with element numbers or with names."""
    first = [Cell(row.line, row.cells[0]) for row in body]
    return len(body) > 1 and (counts_up(first) or not any(is_number(cell.text) for cell in first))


def _without_stray_tabs(names: list[str], body: list[Row]) -> tuple[list[str], list[Row]]:
    lines = [row.cells for row in body] + ([names] if names else [])
    aligned = len({len(cells) for cells in lines}) == 1
    if aligned or len({sum(map(bool, cells)) for cells in lines}) > 1:
        return names, body
    return list(filter(None, names)), [row._replace(cells=list(filter(None, row.cells))) for row in body]
