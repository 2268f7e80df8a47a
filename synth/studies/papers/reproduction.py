"""The papers' claims beside what we compute. Only the claims and the printed weights are stored."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NotRequired

from typing_extensions import TypedDict

from synth.dumps import MetricsDump, NoticeDump
from synth.schema.errors import InputError
from synth.schema.types import Json
from synth.spec import Spec, load_spec
from synth.studies.batch import Outcome
from synth.studies.papers.cases import CASES, COLUMNS, PAPERS, Case, Claim
from synth.studies.papers.printed import Judgement, Verdict, judge_printed

#: The figure that a paper must claim before a run with its settings can miss a goal of this code.
_FIGURE_OF_GOAL = {"null": "null_depth_db", "beamwidth": "fnbw_deg"}
#: Every paper claims a beam at broadside.
_ALWAYS_CLAIMED = ("aim", "no_beam")
#: Two levels closer than this are equal to a reader.
_SAME_DB = 0.01


class ComputedCell(TypedDict):
    """One of our runs for a case: its spec, its figures and the goals that it missed."""

    #: Only the fields that the paper's data gives.
    spec: Json
    #: None until its run has finished.
    metrics: MetricsDump | None
    missed: list[str]
    misses: NotRequired[list[NoticeDump]]


class SecondReading(TypedDict):
    """The figures of the printed weights when they are read in the way that ``about`` says."""

    about: str
    nulls_deg: list[float] | None
    metrics: MetricsDump


class PaperRow(TypedDict):
    """One case: the paper's claim, the figures of its printed weights, and our runs."""

    paper: int
    case: str
    claim: Claim
    nulls_deg: list[float] | None
    note: str | None
    printed: MetricsDump | None
    #: Whether the verdict is yes. None only where no weights are printed, so programs can count the rest.
    reproduces: bool | None
    verdict: NotRequired[Verdict | None]
    reread: NotRequired[SecondReading | None]
    #: What a figure needs said beside it, by the key of this row that holds the figure.
    remarks: NotRequired[dict[str, str]]
    ours: ComputedCell | None
    optimum: ComputedCell | None
    best: ComputedCell | None


@dataclass(frozen=True)
class _Reading:
    """What follows from a case without any run."""

    case: Case
    judgement: Judgement | None
    specs: Mapping[str, Json]


@cache
def _readings() -> list[_Reading]:
    return [_Reading(case, judge_printed(case), case.specs()) for case in CASES]


class Reproduction:
    """The runs that some papers' cases need, and the table that they fill. An unknown paper raises InputError."""

    def __init__(self, papers: Sequence[int]) -> None:
        if not papers or any(number not in list(PAPERS) for number in papers):
            message = f"The papers are numbered from 1 to {len(PAPERS)}; choose at least one of them."
            raise InputError(message, code="out_of_range", path="papers")
        self._readings = [reading for reading in _readings() if reading.case.paper in papers]
        # Cases share runs, and the papers' own settings come first because they are quick.
        keys = [_key(each.specs[column]) for column in COLUMNS for each in self._readings if column in each.specs]
        self._places = {key: place for place, key in enumerate(dict.fromkeys(keys))}

    @property
    def specs(self) -> list[Spec]:
        """The filled spec of each distinct run, with those that use the papers' own settings first."""
        return [load_spec(json.loads(key)) for key in self._places]

    def rows(self, outcomes: Mapping[int, Outcome]) -> list[PaperRow]:
        """The table, from the finished runs, which are keyed by their place in ``specs``."""
        return [self._row(reading, outcomes) for reading in self._readings]

    def _row(self, reading: _Reading, outcomes: Mapping[int, Outcome]) -> PaperRow:
        case, judged = reading.case, reading.judgement
        cells = {column: _cell(spec, outcomes.get(self._places[_key(spec)])) for column, spec in reading.specs.items()}
        nulls = reading.specs["ours"].get("goal", {}).get("nulls", [])
        row: PaperRow = {
            "paper": case.paper,
            "case": case.case,
            "claim": case.claim,
            "nulls_deg": [null["angle_deg"] for null in nulls] or None,
            "note": case.note,
            "printed": judged.printed.metrics.to_dict() if judged else None,
            "reproduces": judged.verdict == "yes" if judged else None,
            "verdict": judged.verdict if judged else None,
            "reread": _second_reading(case, judged),
            "ours": _held_to(case.claim, cells["ours"]),
            "optimum": cells.get("optimum"),
            "best": cells.get("best"),
        }
        row["remarks"] = _remarks(row, judged)
        return row


def _key(spec: Json) -> str:
    return json.dumps(spec, sort_keys=True)


def _cell(spec: Json, found: Outcome | None) -> ComputedCell:
    if found is None:
        return {"spec": spec, "metrics": None, "missed": [], "misses": []}
    return {"spec": spec, "metrics": found["metrics"], "missed": found["missed"], "misses": found["misses"]}


def _held_to(claim: Claim, cell: ComputedCell) -> ComputedCell:
    """The cell with only those missed goals that the paper claims.

    A spec needs figures that its paper leaves open, and missing one that we chose says nothing of the paper's method.
    """
    claimed = {*_ALWAYS_CLAIMED, *(code for code, figure in _FIGURE_OF_GOAL.items() if figure in claim)}
    misses = [miss for miss in cell["misses"] if miss["code"] in claimed]
    return {**cell, "missed": [miss["text"] for miss in misses], "misses": misses}


def _second_reading(case: Case, judged: Judgement | None) -> SecondReading | None:
    if not (case.rereading and judged and judged.reread):
        return None
    reread = judged.reread
    return {"about": case.rereading.about, "nulls_deg": reread.nulls_deg or None, "metrics": reread.metrics.to_dict()}


def _remarks(row: PaperRow, judged: Judgement | None) -> dict[str, str]:
    readings = {"printed": judged.printed, "reread": judged.reread} if judged else {}
    remarks = {key: reading.remark for key, reading in readings.items() if reading and reading.remark}
    for key, reason in _below_optimum(row).items():
        remarks[key] = f"{remarks[key]}; {reason}" if key in remarks else reason
    return remarks


def _below_optimum(row: PaperRow) -> dict[str, str]:
    """Why each level that is lower than the optimum's does not beat it."""
    optimum = row["optimum"]["metrics"] if row["optimum"] else None
    if not optimum or optimum["sll_db"] is None:
        return {}
    threshold, reasons = optimum["sll_db"] - _SAME_DB, {}
    if row["claim"].get("sll_db", 0) < threshold:
        reasons["claim"] = "lower than the optimum, which holds only for the beamwidth that we chose"
    holders = {"reread": row["reread"], "ours": row["ours"], "best": row["best"]}
    figures = {"printed": row["printed"]} | {key: holder["metrics"] for key, holder in holders.items() if holder}
    moved = [key for key in COLUMNS if (cell := row[key]) and cell["spec"].get("control", {}).get("search_spacing")]
    for key, metrics in figures.items():
        if metrics and metrics["sll_db"] is not None and metrics["sll_db"] < threshold:
            width, own = metrics["fnbw_deg"], optimum["fnbw_deg"]
            spacing = "at its own spacing and " if key in moved else ""
            reasons[key] = (
                f"lower than the optimum, but {spacing}with {'a wider beam' if width > own else 'another beamwidth'}: "
                f"first nulls {width:.1f}° apart, against {own:.1f}°"
            )
    return reasons
