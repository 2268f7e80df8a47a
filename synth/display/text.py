"""A record in a few lines, as plain text or as HTML."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from synth.metrics.figures_of_merit import FIGURE_NAMES, Metrics
from synth.schema.params import Record
from synth.spec import Spec


def heading(key: str) -> str:
    """Return a figure's name with its unit, in ASCII, which every terminal can print."""
    name, unit = FIGURE_NAMES[key]
    return f"{name} ({unit.replace('°', 'deg').replace('λ', 'wavelengths')})"


#: A row that no design has a value for is left out.
_FIGURES = {
    "sll_db": heading("sll_db"),
    "other_sll_db": "Grating lobes aside (dB)",
    **{key: heading(key) for key in ("sll_all_planes_db", "ripple_db", "hpbw_deg", "hpbw_across_deg")},
    **{key: heading(key) for key in ("fnbw_deg", "directivity_dbi", "peak_deg")},
    "peak_phi_deg": "In the plane phi (deg)",
    **{key: heading(key) for key in ("phase_step_x_deg", "phase_step_y_deg")},
}


@dataclass(frozen=True)
class Brief:
    """A record's summary: a title, a table and some remarks."""

    title: str
    #: The first row is the header. A row's first cell names it, and the rest are numbers.
    table: Sequence[Sequence[str]]
    remarks: Sequence[str]

    def text(self) -> str:
        """Return the summary as plain text, with the table's columns aligned."""
        first, *widths = (max(map(len, column)) for column in zip(*self.table, strict=True))
        rows = ["  ".join([name.ljust(first), *map(str.rjust, cells, widths)]) for name, *cells in self.table]
        return "\n\n".join(filter(None, [self.title, "\n".join(rows), "\n".join(self.remarks)]))

    def html(self) -> str:
        """Return the summary as HTML for a notebook, with all its text escaped."""
        header, *rows = ([escape(cell) for cell in row] for row in self.table)
        head = "".join(f"<th>{cell}</th>" for cell in header)
        body = "".join(
            f'<tr><th style="text-align: left">{name}</th>{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'
            for name, *cells in rows
        )
        remarks = "".join(f"<p>{escape(remark)}</p>" for remark in self.remarks)
        table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        return f"<div><p><strong>{escape(self.title)}</strong></p>{table}{remarks}</div>"


class Readable(Record):
    """A record that prints as its brief, and not as thousands of numbers. ``to_dict`` has them all."""

    def _brief(self) -> Brief:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._brief().text()

    def __str__(self) -> str:
        return self._brief().text()

    def _repr_html_(self) -> str:
        return self._brief().html()


def number(value: float | None, digits: int = 2) -> str:
    """Return a number for a table, with commas between thousands and no negative zero, or "-" for None."""
    return "-" if value is None else f"{round(value, digits) + 0:,.{digits}f}"


def figures_table(columns: dict[str, Metrics]) -> list[list[str]]:
    """The figures of some designs side by side, under their names."""
    designs = list(columns.values())

    def says_more(key: str) -> bool:
        if key in ("other_sll_db", "sll_all_planes_db"):
            return any(each[key] is not None and number(each[key]) != number(each.sll_db) for each in designs)
        if key.startswith("phase_step"):
            return any(each.phase_step_x_deg or each.phase_step_y_deg for each in designs if each[key] is not None)
        return any(each[key] if key == "peak_phi_deg" else each[key] is not None for each in designs)

    rows = [[name, *(number(each[key]) for each in designs)] for key, name in _FIGURES.items() if says_more(key)]
    for at, depths in enumerate(zip(*(each.null_depths_db for each in designs), strict=False), start=1):
        rows.append([f"Null {at} (dB)", *(number(depth, 1) for depth in depths)])
    if len({each.elements_on for each in designs}) > 1:
        rows.append(["Elements on", *(str(each.elements_on) for each in designs)])
    return [["", *columns], *rows]


def problem_name(spec: Spec) -> str:
    """Return the array, the control and the kind of pattern in a few words, for a title."""
    array, control, goal = spec.array, spec.control, spec.goal
    return f"{array.count:,} elements, {array.title.lower()}; {control.title.lower()} control; {goal.pattern} pattern"
