"""What the Papers page is sent."""

import threading
from collections.abc import Mapping
from functools import cache
from typing import NotRequired

from typing_extensions import TypedDict

from synth.studies.batch import Outcome
from synth.studies.papers import findings
from synth.studies.papers.cases import CASES, PAPERS, Column
from synth.studies.papers.picture import PaperPicture, levels_of, picture_of
from synth.studies.papers.printed import judge_printed
from synth.studies.papers.reproduction import PaperRow, Reproduction

# A class arrives all at once, and only its first request should compute the pictures.
_drawing = threading.Lock()
_picture = cache(picture_of)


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
    verdict: NotRequired[str]
    printed_finding: str
    run_finding: str
    #: These two never change, so a page is sent them once.
    picture: NotRequired[PaperPicture]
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
        "verdict": findings.verdict(rows),
        "printed_finding": findings.of_printed(rows),
        "run_finding": findings.of_runs(rows),
    }
    if with_patterns:
        with _drawing:
            view["picture"], view["patterns"] = _picture(number), _printed_patterns(number)
    return view


@cache
def _printed_patterns(number: int) -> list[PrintedPattern]:
    judged = {case.case: judge_printed(case) for case in CASES if case.paper == number}
    return [
        {
            "case": case,
            "printed": levels_of(found.printed.pattern),
            "reread": levels_of(found.reread.pattern) if found.reread else None,
        }
        for case, found in judged.items()
        if found
    ]
