"""What a paper's rows show, in words. A sentence counts only the runs that have finished, and says so."""

from collections.abc import Iterator, Sequence

from synth.schema.types import Json
from synth.studies.papers.cases import PAPERS, Claim, Column
from synth.studies.papers.printed import NULL_TOLERANCE_DB, SLL_TOLERANCE_DB
from synth.studies.papers.reproduction import PaperRow

#: Levels are given to this step, so a smaller difference is none.
_STEP_DB = 0.1


def verdict(rows: Sequence[PaperRow]) -> str:
    """One paper's verdict in two sentences. `of_printed` and `of_runs` give the same findings in full."""
    printed = [row for row in rows if row["verdict"]]
    ours, planes = _runs_in_brief(rows), _in_worst_plane(rows)
    if printed:
        return f"{_printed_in_brief(printed)} {ours}"
    return f"{ours} {planes}" if planes else f"The paper prints no weights to check. {ours}"


def of_printed(rows: Sequence[PaperRow]) -> str:
    """Sentences that say how many of one paper's printed designs give what it claims. They need no run."""
    verdicts = [row["verdict"] for row in rows if row["verdict"]]
    if not verdicts:
        return "The paper prints no weights, so its figures cannot be checked directly."
    yes, misprinted, no = verdicts.count("yes"), verdicts.count("likely_misprint"), verdicts.count("no")
    first = f"{yes} of {len(verdicts)} printed designs {'reproduces' if yes == 1 else 'reproduce'}"
    excused = [row for row in rows if row["verdict"] == "yes" and _falls_short_as_printed(row)]
    if moved := sum(bool(row["reread"]) for row in excused):
        first += f", {moved} of them only when read from another row of the table"
    if skirted := len(excused) - moved:
        first += f", {skirted} of them only if a lobe's skirt at 90° is not counted"
    sentences = [f"{first}."]
    if misprinted:
        sentences.append(
            f"{misprinted} more {'does' if misprinted == 1 else 'do'} so once a likely misprint is corrected."
        )
    if no:
        sentences.append(f"We could not reproduce the other {no}.")
    return " ".join(sentences)


def of_runs(rows: Sequence[PaperRow]) -> str:
    """Sentences that set our runs beside one paper's claims. Empty until a case that claims a level has been run."""
    claiming = _claiming(rows)
    if not (ran := [row for row in claiming if _metrics(row, "ours")]):
        return ""
    sentences = [*_against_claims(ran, len(claiming)), _in_worst_plane(ran), *_against_yardstick(claiming)]
    return " ".join(filter(None, sentences))


def _printed_in_brief(rows: Sequence[PaperRow]) -> str:
    """A design counts at first only if it meets its claim just as it is printed."""
    met = [row for row in rows if row["verdict"] != "no"]
    excused = [row for row in met if row["verdict"] == "likely_misprint" or _falls_short_as_printed(row)]
    count, corrected = len(met) - len(excused), sum(bool(row["reread"]) for row in excused)
    is_level = "sll_db" in rows[0]["claim"]
    tolerance = SLL_TOLERANCE_DB if is_level else NULL_TOLERANCE_DB
    clauses = [
        f"{count} of its {len(rows)} printed designs {'gives' if count == 1 else 'give'} the claimed "
        f"{'sidelobe level' if is_level else 'nulls'} to within {tolerance:g} dB"
    ]
    if corrected:
        misprints = "a likely misprint is" if corrected == 1 else "likely misprints are"
        clauses.append(f"{corrected} more once {misprints} corrected")
    if skirted := len(excused) - corrected:
        clauses.append(f"{skirted} more if the pattern's edge at 90° is left out")
    return f"{', and '.join(clauses)}."


def _runs_in_brief(rows: Sequence[PaperRow]) -> str:
    claiming = _claiming(rows)
    ran = [row for row in claiming if _metrics(row, "ours")]
    if not ran:
        return "Our runs of its cases are still to come."
    count = _reached(ran, len(claiming))
    if len(claiming) < len(rows):
        return f"Where it claims a depth, our run of its method reaches that in {count}."
    sentence = f"Our run of its method reaches the claim in {count}"
    goals = [row["ours"]["spec"]["goal"] for row in ran if row["ours"]]
    # A wider beam lowers any sidelobe, so the count depends on a width that the paper leaves open.
    is_width_ours = not any("hold_deg" in goal for goal in goals)
    return f"{sentence}, at a beamwidth that we chose." if is_width_ours else f"{sentence}."


def _in_worst_plane(rows: Sequence[PaperRow]) -> str:
    rises = _rises(rows)
    if max(rises, default=0) < _STEP_DB:
        return ""
    return f"That is in one plane only: in the worst plane the sidelobes are {_span(rises)} higher."


def _claiming(rows: Sequence[PaperRow]) -> list[PaperRow]:
    return [row for row in rows if _claimed(row["claim"]) is not None]


def _falls_short_as_printed(row: PaperRow) -> bool:
    level, claimed = _figure(row, row["printed"] or {}), _claimed(row["claim"])
    tolerance = SLL_TOLERANCE_DB if "sll_db" in row["claim"] else NULL_TOLERANCE_DB
    return level is not None and claimed is not None and level > claimed + tolerance


def _claimed(claim: Claim) -> float | None:
    return claim.get("sll_db", claim.get("null_depth_db"))


def _metrics(row: PaperRow, column: Column) -> Json:
    return (cell["metrics"] if (cell := row[column]) else None) or {}


def _level(row: PaperRow, column: Column) -> float | None:
    """The level in dB that a column's run reached, or None before the run or if it formed no beam."""
    return _figure(row, _metrics(row, column))


def _figure(row: PaperRow, metrics: Json) -> float | None:
    """The figure that the row's claim is about, in dB: the sidelobe level, or else the shallowest null."""
    return metrics.get("sll_db") if "sll_db" in row["claim"] else max(metrics.get("null_depths_db", []), default=None)


def _shortfall(row: PaperRow) -> float | None:
    """How far our run lies above the claim in dB, or None if either has no level."""
    level, claimed = _level(row, "ours"), _claimed(row["claim"])
    return None if level is None or claimed is None else level - claimed


def _reached(ran: Sequence[PaperRow], cases: int) -> str:
    """How many runs reach their claims, as in "2 of 3 cases". A level bought with a missed goal is no win."""
    shortfalls = [_shortfall(row) for row in ran if row["ours"] and not row["ours"]["missed"]]
    reached = sum(each is not None and each <= 0 for each in shortfalls)
    return f"{reached} of {len(ran)} {'case' if len(ran) == 1 else 'cases'}{' run so far' if len(ran) < cases else ''}"


def _against_claims(ran: Sequence[PaperRow], cases: int) -> Iterator[str]:
    shortfalls = [each for each in map(_shortfall, ran) if each is not None and each > 0]
    figure = "sidelobe level" if "sll_db" in ran[0]["claim"] else "null depth"
    sentence = f"Our run, with one seed, reaches the claimed {figure} in {_reached(ran, cases)}"
    if not shortfalls:
        yield f"{sentence}."
    else:
        where = "" if len(shortfalls) == len(ran) else f" in {len(shortfalls)}"
        yield f"{sentence}, and falls {_span(shortfalls)} short{where}."


def _rises(rows: Sequence[PaperRow]) -> list[float]:
    """How far each finished run's worst plane lies above its own plane, in dB."""
    pairs = [(each["sll_all_planes_db"], each["sll_db"]) for row in rows if (each := _metrics(row, "ours"))]
    return [worst - own for worst, own in pairs if worst is not None and own is not None]


def _against_yardstick(rows: Sequence[PaperRow]) -> Iterator[str]:
    """A sentence that sets our sidelobe levels beside the optimum's or the best available design's.

    Nulls are left out, since their yardsticks aim at another depth and beamwidth. An optimum that has a heading of its
    own solves another problem, so it is passed over.
    """
    paper = PAPERS[rows[0]["paper"]]
    column: Column = "optimum" if "optimum" in paper.columns and "optimum" not in paper.headings else "best"
    pairs = [(_level(row, "ours"), _level(row, column)) for row in rows if "sll_db" in row["claim"]]
    gaps = [ours - other for ours, other in pairs if ours is not None and other is not None]
    if not gaps:
        return
    name = "optimum for the beamwidth that we chose" if column == "optimum" else "best available design"
    if max(map(abs, gaps)) < _STEP_DB:
        place = "level with"
    elif min(gaps) > -_STEP_DB:
        place = f"{_span(gaps)} below"
    elif max(gaps) < _STEP_DB:
        place = f"{_span([-gap for gap in gaps])} above"
    else:
        place = f"from {-min(gaps):.1f} dB above to {max(gaps):.1f} dB below"
    yield f"{'So far the' if len(gaps) < len(rows) else 'The'} {name} lies {place} our run."


def _span(differences: Sequence[float]) -> str:
    least, most = min(differences), max(differences)
    if most < _STEP_DB:
        return f"less than {_STEP_DB:g} dB"
    if least < _STEP_DB:
        return f"up to {most:.1f} dB"
    return " to ".join(dict.fromkeys([f"{least:.1f}", f"{most:.1f}"])) + " dB"
