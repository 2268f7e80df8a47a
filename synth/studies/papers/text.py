"""The papers' table for a terminal, in ASCII."""

from collections.abc import Iterator, Sequence

from synth.schema.types import Json
from synth.studies.papers.cases import COLUMNS
from synth.studies.papers.reproduction import PaperRow

_VERDICTS = {"yes": "yes", "likely_misprint": "with a likely misprint", "no": "no", None: "-"}
_HEADINGS = {"printed": "printed weights", "reread": "second reading", "ours": "our run"}
_ASCII = str.maketrans({"−": "-", "°": " deg"})


def as_text(rows: Sequence[PaperRow]) -> str:
    """The rows as a table of aligned columns, followed by each case's notes."""
    columns = ["paper", "case", "claim", "printed", "reproduces", "reread", *COLUMNS]
    table = [[_HEADINGS.get(column, column) for column in columns], *map(_cells, rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = ["  ".join(map(str.ljust, cells, widths)).rstrip() for cells in table]
    for row in rows:
        if notes := [f"  {note}".translate(_ASCII) for note in _notes(row)]:
            lines += ["", f"Paper {row['paper']}, {row['case']}", *notes]
    key = "Figures are the sidelobe level in dB / the half-power width in degrees, and the worst null in dB."
    return "\n".join([key, *lines])


def _cells(row: PaperRow) -> list[str]:
    claim = row["claim"].get("sll_db") or f"null {row['claim'].get('null_depth_db', 'not stated')}"
    printed, reread = _figures(row["printed"]), _figures(second["metrics"] if (second := row["reread"]) else None)
    computed = [_figures(cell["metrics"] if (cell := row[column]) else None) for column in COLUMNS]
    return [str(row["paper"]), row["case"], str(claim), printed, _VERDICTS[row["verdict"]], reread, *computed]


def _figures(metrics: Json | None) -> str:
    if not metrics:
        return "-"
    nulls = f" null {max(metrics['null_depths_db']):.0f}" if metrics["null_depths_db"] else ""
    return (
        " / ".join("none" if metrics[key] is None else f"{metrics[key]:.2f}" for key in ("sll_db", "hpbw_deg")) + nulls
    )


def _notes(row: PaperRow) -> Iterator[str]:
    if row["note"]:
        yield row["note"]
    if row["reread"]:
        yield f"Read a second time {row['reread']['about']}."
    for column, remark in row["remarks"].items():
        yield f"{_HEADINGS.get(column, column).capitalize()}: {remark}."
