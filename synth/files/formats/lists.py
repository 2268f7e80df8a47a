"""The variables in text that is no table: lines of Python, MATLAB, C or R, JSON, XML, and strings of bits."""

import json
import re
from typing import Any
from xml.parsers import expat

import numpy as np

from synth.files.formats.variables import Variable, matrix_of, on_a_grid, variables_in
from synth.files.options import ReadOptions
from synth.files.refusals import MAX_CELLS, MAX_ELEMENTS, MAX_LINES, check_element_count, check_limit, fault
from synth.files.tables.cells import Cell, is_complex, is_number
from synth.files.tables.headings import AXES, UNITS, WEIGHT_ROLES, parse_heading
from synth.files.tables.rows import Row, mostly_numbers, split_cells
from synth.files.tables.settings import is_setting
from synth.schema.errors import InputError
from synth.schema.text import Text

_WHOLE_LINE_REMARK = re.compile(r"^[ \t]*+(?:```\w*+|(?:#++|%++|//) *+(.*+))", re.MULTILINE)
_REMARK = re.compile(r"(?:#++|//|(?<!\d)%++(?! *+[,;\]]))(.*+)|/\*([^*]{0,300}+)\*/|```\w*+")
_OPENING = re.compile(r"[\[({]\s{0,200}+(?:[-+.\d\[\]({\"'#%/]|np\.|True|False)")
#: What a language adds to a list without changing its numbers.
_SYNTAX = re.compile(
    r",\s{0,200}+dtype ?= ?[\w.'\"]++|\b(?:(?:np|numpy|torch)\.)?(?:array|asarray|tensor|c)(?=\()|(?<=[\d.])[fF]\b"
    r"|: ?(?:list|tuple|np\.|NDArray|number)[\w.\[\], ]{0,40}+(?==)|\[\w{0,20}+\](?=(?:\[\w{0,20}+\])? ?=)|\bself\."
    r"|\b(?:const|constexpr|static|let|var|unsigned|float|double|u?int(?:\d\d?_t)?) (?=\w)"
)
_WRAPPED_NUMBER = re.compile(r"\bnp\.[a-z]++\d++\(([^(),]{1,60}+)\)|\(([^(),]{1,60}+)(?<=[ij])\)")
_NAME = re.compile(r"(?:^|(?<=[;,{]))[ \t]{0,80}+[\"']?([^\W\d][^=:;,\n{}\"'<]{0,60}+)[\"']? ?(?:=|:|<-)", re.MULTILINE)
_INNERMOST = re.compile(r"\[([^\[\]]*+)\]")
_BRACKETS = str.maketrans("({})", "[[]]")
_BITS = re.compile(r"(?:0b)?([01]{2,})")
_MOST_TITLES = 50


def text_variables(text: str, options: ReadOptions) -> tuple[list[Variable], list[Cell]] | None:
    """Return the variables in the text and the remarks around them, or None if the text is a table."""
    if re.match(r"\s*+<(?:[?!]|[a-zA-Z][^>]*+>\s*+<)", text):
        return variables_in(_from_xml(text.lstrip())), []
    if len(re.findall(r"^# type: ", text[:100_000], re.MULTILINE)) > 1 or "\n# type: complex" in text:
        raise InputError("This is Octave's own text format. Save it with save -v7, or as CSV.")
    bare = _WHOLE_LINE_REMARK.sub("", text)
    if not re.match(r'\s*+(?:\[\s*+)?\{\s*+"', bare):
        return _from_code(text, options)
    check_limit(bare.count(","), MAX_CELLS, f"The JSON passes the limit of {MAX_CELLS:,} numbers.")
    try:
        data = json.loads(bare, parse_int=str, parse_float=str, parse_constant=str)
    except (ValueError, RecursionError):
        if found := _from_code(text, options):
            return found
        raise InputError('The JSON is damaged. It should be a list such as [{"x": 0, "y": 0.5}].') from None
    return variables_in(data), [Cell(1, remark) for remark in _WHOLE_LINE_REMARK.findall(text) if remark]


def _from_xml(text: str) -> dict[str, object]:
    """An element is a tag with an x or a y among its attributes, as in Acoular's files, which are in metres."""
    elements: list[dict[str, str]] = []
    settings: dict[str, object] = {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        if {"x", "y"} & set(map(str.lower, attributes)):
            elements.append(attributes)
            check_element_count(len(elements))
            if tag == "pos":
                settings.setdefault("unit", "m")
        elif len(settings) < _MOST_TITLES:
            settings.update({name.lower().removesuffix("s"): value for name, value in attributes.items()})

    def refuse_entities(*_: Any) -> None:
        raise InputError("The XML declares entities, which are never expanded. Remove its DOCTYPE.")

    if text.count("<") + text.count("=") > MAX_CELLS:
        raise InputError(f"The XML passes the limit of {MAX_CELLS:,} tags and attributes.", code="too_large")
    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_entities
    try:
        parser.Parse(text.encode(errors="replace").decode(), True)
    except expat.ExpatError as error:
        raise InputError(f"Line {error.lineno}: the XML is damaged ({expat.ErrorString(error.code)}).") from None
    if not elements:
        raise InputError('The XML has no element such as <pos x="0.1" y="0" z="0"/>.', code="no_elements")
    return {**settings, "": elements}


def _from_code(text: str, options: ReadOptions) -> tuple[list[Variable], list[Cell]] | None:
    # What is past the limits is left for the reader of tables to refuse.
    is_large = (
        sum(map(text.count, "\n[({")) > 4 * MAX_LINES
        or len(re.split(r"[\s,;]++", text, maxsplit=MAX_CELLS)) > MAX_CELLS
    )
    if is_large or not _OPENING.search(text):
        return None
    lines = text.split("\n")
    remarks = [
        Cell(number, remark)
        for number, line in enumerate(lines, start=1)
        if (found := _REMARK.search(line)) and (remark := (found[1] or found[2] or "").strip())
    ]
    code = _WRAPPED_NUMBER.sub(lambda found: found[1] or found[2], _REMARK.sub("", text))
    code = re.sub(r"\b(True|False)\b", lambda found: str(int(found[1] == "True")), code)
    if not (opening := _OPENING.search(code)) or not re.search(r"[\[{,]", code):
        return None
    *titles, _ = code[: opening.start()].split("\n")
    if len(titles) > 4 * _MOST_TITLES or any(mostly_numbers(title) and not is_setting(title) for title in titles):
        return None
    remarks += [Cell(number, title.strip()) for number, title in enumerate(titles, start=1) if title.strip()]
    code = _SYNTAX.sub("", code.split("\n", len(titles))[-1])
    if re.match(r"\s*+\{\s*+[\"']", code):
        code = code.replace("{", " ", 1).rstrip().removesuffix("}")
    pieces = ["", *_NAME.split(code, MAX_ELEMENTS + 1)]
    variables, line = [], len(titles) + 1
    for name, value in zip(map(str.strip, pieces[::2]), pieces[1::2], strict=True):
        end = line + value.rstrip().count("\n")
        if _INNERMOST.search(value := value.translate(_BRACKETS)):
            if not (variable := _list(_with_unit(name, remarks, (line, end)), value, line, options)):
                if line == end and parse_heading(name).role in (*WEIGHT_ROLES, *AXES):
                    raise fault(line, name, "is more than a list of numbers, and no code is run. Paste its values.")
                return None
            variables.append(variable)
        elif said := value.strip(" \t\n,;\"'"):
            if not name or "\n" in said or any(name == each.name for each in variables):
                return None
            remarks.append(Cell(line, f"{name} = {said}"))
        line += value.count("\n")
    return (variables, sorted(remarks)) if variables else None


def _with_unit(name: str, remarks: list[Cell], lines: tuple[int, int]) -> str:
    """The variable's name with any unit that its remark gives, as in `phases = [0, 1.2]  # in radians`."""
    for line, remark in remarks[:_MOST_TITLES]:
        if line in lines and len(words := re.findall(r"\w+", remark.lower())) < 5 and not re.search(r"\d", remark):
            units = [word for word in words if word in UNITS and word != "w"]
            if units and not parse_heading(name).unit:
                return f"{name} ({units[0]})"
    return name


def _list(name: str, value: str, line: int, options: ReadOptions) -> Variable | None:
    """None if there is more to the value than lists: a product or a function would change the numbers."""
    around = re.fullmatch(r"[\s,;\[\]]*+(\.?'|\.T)?[\s,;]*+", _INNERMOST.sub("", value))
    if not around:
        return None
    lists = list(_INNERMOST.finditer(value))
    check_element_count(len(lists))
    rows, done = [], 0
    for found in lists:
        line, done = line + value.count("\n", done, found.start()), found.start()
        rows += _rows(found[1], line, options) if len(lists) == 1 else [_cells(found[1], line)]
    if around[1] == "'" and any(is_complex(cell.text) for row in rows for cell in row):
        raise fault(line, value.strip(), "ends in ', which conjugates it. Write .' or give the conjugates.")
    texts = matrix_of(name, [[cell.text for cell in row] for row in rows])
    lines = np.array([[row[min(k, len(row) - 1)].line for k in range(texts.shape[1])] for row in rows])
    return Variable(name, texts.T, lines.T) if around[1] else Variable(name, texts, lines)


def _rows(items: str, line: int, options: ReadOptions) -> list[list[Cell]]:
    """In MATLAB a semicolon or a new line ends a row. Elsewhere a long list just runs on."""
    # Only a spreadsheet's user writes [0,25; 1; 0,5].
    may_be_decimal = re.search(r"\d,\d", items) and re.search(r"\d[; ]+[-\d]", items)
    is_decimal = bool(may_be_decimal and not re.search(r"\.|,\s|,-?\d++,|,-", items))
    if is_decimal and not options.decimal and all(len(row) < 5 and "," in row for row in items.split(";")):
        raise fault(line, items, Text("may have decimal commas, or two columns. Set {--decimal}."))
    rows = [
        _cells(row, number, options.decimal == "comma" if options.decimal else is_decimal)
        for number, text in enumerate(re.sub(r"\.\.\.[ \t]*+\n", " ", items).split("\n"), start=line)
        for row in text.split(";")
        if row.strip()
    ]
    runs_on = ";" not in items and (re.search(r",[ \t]*+\n", items) or len(set(map(len, rows))) > 1)
    return [[cell for row in rows for cell in row]] if runs_on or not rows else rows


def _cells(items: str, line: int, has_decimal_commas: bool = False) -> list[Cell]:
    items = " ".join(items.replace("|", " ").split()).removesuffix(",")
    texts = [item.strip(" \"'") for item in items.split(",")]
    if has_decimal_commas or len(texts) == 1:
        texts = [text.removesuffix(",") for text in split_cells(items, " ")]
    return [Cell(line, text) for text in texts]


def bit_variables(rows: list[Row], notes: list[str]) -> list[Variable] | None:
    """Return a thinning's bits as a variable, or None if the rows hold anything else.

    The bits may stand on one line, as 1101 1011, or on a line for each row of a grid.
    """
    lines: dict[int, list[str]] = {}
    for row in (row for row in rows if not row.is_comment):
        label, *cells = filter(None, row.cells)
        if _BITS.fullmatch(label) or is_number(label):
            label, cells = "", [label, *cells]
        groups = [found[1] for cell in cells if (found := _BITS.fullmatch(cell))]
        if parse_heading(label if groups else row.text).role in ("phase", *AXES) or (label and lines):
            return None
        if groups and len(groups) == len(cells):
            lines[row.line] = groups
        elif not label or (groups and len(cells) > 1 and all(map(is_number, cells))):
            return None
    words = [word for line in lines.values() for word in line]
    # 10, 110 and 1000 are numbers like any other.
    if all(re.fullmatch(r"1[01]{1,2}|10+|1[01]00|0[01]" if len(words) > 1 else "100?", word) for word in words):
        return None
    check_element_count(sum(map(len, words)))
    bits = matrix_of("bits", ["".join(line) for line in lines.values()], may_lack_z=False)
    notes.append("Each digit is an element: 1 is on and 0 is off.")
    variables = [Variable("amplitude", bits)]
    return on_a_grid(variables) if len(bits) > 1 else variables
