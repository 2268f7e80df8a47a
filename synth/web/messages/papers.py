"""What the Papers page is sent."""

from collections.abc import Mapping
from functools import cache
from typing import NotRequired

import numpy as np
from typing_extensions import TypedDict

from synth.metrics.pattern import Pattern
from synth.studies.batch import Outcome
from synth.studies.papers import findings
from synth.studies.papers.cases import CASES, PAPERS, Column
from synth.studies.papers.printed import judge_printed
from synth.studies.papers.reproduction import PaperRow, Reproduction

#: Every stated null lies on one of these, so a curve shows its true depth.
_ANGLES_DEG = np.linspace(-90, 90, 721)


class PrintedPattern(TypedDict):
    """Levels in dB, at even steps from -90 to 90 degrees."""

    case: str
    printed: list[float]
    reread: list[float] | None


class PaperView(TypedDict):
    """One paper's table, and what it shows in words."""

    number: int
    #: How many of its runs have finished.
    done: int
    rows: list[PaperRow]
    #: The headings that differ from the usual ones.
    headings: dict[Column, str]
    printed_finding: str
    run_finding: str
    #: They never change, so a page is sent them once.
    patterns: NotRequired[list[PrintedPattern]]


class PapersProgress(TypedDict):
    """The reply to the Papers page's poll. ``done`` and ``total`` count the runs of all the papers."""

    #: Only those that the page does not have as they now are.
    papers: list[PaperView]
    done: int
    total: int
    #: Whether the runs are paused for someone's job.
    is_paused: bool
    #: Why some runs are missing.
    message: str | None


def paper_view(number: int, outcomes: Mapping[int, Outcome], *, with_patterns: bool) -> PaperView:
    """One paper's view from its finished runs, whose outcomes are keyed by their place among its own specs."""
    rows = Reproduction([number]).rows(outcomes)
    view: PaperView = {
        "number": number,
        "done": len(outcomes),
        "rows": rows,
        "headings": PAPERS[number].headings,
        "printed_finding": findings.of_printed(rows),
        "run_finding": findings.of_runs(rows),
    }
    if with_patterns:
        view["patterns"] = _printed_patterns(number)
    return view


@cache
def _printed_patterns(number: int) -> list[PrintedPattern]:
    judged = {case.case: judge_printed(case) for case in CASES if case.paper == number}
    return [
        {
            "case": case,
            "printed": _levels(found.printed.pattern),
            "reread": _levels(found.reread.pattern) if found.reread else None,
        }
        for case, found in judged.items()
        if found
    ]


def _levels(pattern: Pattern) -> list[float]:
    powers = pattern.trace.power_at(np.sin(np.radians(_ANGLES_DEG)))
    return [round(pattern.level_db(power), 2) for power in powers.tolist()]
