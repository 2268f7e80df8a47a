"""FEKO's .ffe. Each block has lines such as "#Frequency: 2.4E+09", then its columns' names in quotes, then numbers."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from synth.files.formats.far_fields import blocks
from synth.files.refusals import PATTERN_SIZE, check_limit
from synth.files.tables.cells import Cell
from synth.schema.errors import InputError

_SIGNATURE = re.compile(r"## *+File Type: *+Far ?field", re.IGNORECASE)
_FIELDS = ["re(etheta)", "im(etheta)", "re(ephi)", "im(ephi)"]
#: FEKO writes these in dB.
_TOTALS = ("gain(total)", "realisedgain(total)", "realizedgain(total)", "directivity(total)")
_MOST_BLOCKS = 2_000


@dataclass
class _Block:
    frequency_hz: float = 0
    counts: list[float] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    rows: list[Cell] = field(default_factory=list)


def has_signature(text: str) -> bool:
    """Return whether the text begins with FEKO's file type."""
    return bool(_SIGNATURE.search(text, 0, blocks.HEAD))


def read(text: str, frequency_hz: float | None, notes: list[str]) -> blocks.FarField:
    """Return the total power of all the blocks at this frequency, since each may be one cut."""
    notes.append("Read as a FEKO far-field file, of which both polarisations were taken together.")
    found = _blocks_in(text)
    frequency = blocks.chosen_frequency([block.frequency_hz for block in found], frequency_hz, notes)
    parts = [_far_field(block) for block in found if block.frequency_hz == frequency]
    return blocks.FarField(*(np.concatenate(each) for each in zip(*parts, strict=True)))


def _blocks_in(text: str) -> list[_Block]:
    found = [_Block()]
    for row in blocks.filled_lines(text):
        if row.text.startswith(("##", "**")):
            continue
        if not row.text.startswith("#"):
            if found[-1].names:
                found[-1].rows.append(row)
            continue
        if found[-1].rows:
            found.append(_Block())
            check_limit(len(found), _MOST_BLOCKS, f"The file has over {_MOST_BLOCKS:,} blocks. {PATTERN_SIZE.advice}")
        key, colon, value = row.text[1:1000].lower().partition(":")
        if key.strip() == "frequency":
            (found[-1].frequency_hz,) = blocks.numbers_of(Cell(row.line, value.strip()), 1)
        elif key.endswith("samples"):
            found[-1].counts += blocks.numbers_of(Cell(row.line, value.strip()), 1)
        elif not colon and not found[-1].names:
            found[-1].names = [re.sub("[ ']", "", name) for name in re.findall(r'"([^"]*+)"', key)]
    return [block for block in found if block.rows] or found


def _far_field(block: _Block) -> blocks.FarField:
    names = block.names
    total = next((name for name in _TOTALS if name in names), None)
    has_fields = set(_FIELDS) <= set(names)
    if not {"theta", "phi"} <= set(names) or not (total or has_fields) or "rcs(total)" in names:
        raise InputError("The FEKO file has no gain or field over θ and φ. Request a spherical far field.")
    table, lines = blocks.table_of(block.rows, len(names), promised=math.prod(block.counts) if block.counts else None)
    column = dict(zip(names, table.T, strict=True))
    gains = column[total] if total else blocks.total_db(np.column_stack([column[name] for name in _FIELDS]))
    return blocks.FarField(column["theta"], column["phi"], gains, lines)
