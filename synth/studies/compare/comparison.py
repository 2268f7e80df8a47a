"""Several algorithms on one problem, with equal budgets, over many seeds."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, NotRequired

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from synth.display.designed import Designed
from synth.display.text import Brief, number, problem_name
from synth.dumps import DumpOf
from synth.metrics.pattern import Pattern
from synth.optimizers import DE, GA, PSO, PopulationMethod
from synth.result import Result
from synth.schema.errors import InputError
from synth.schema.params import Model, Param, choice, param
from synth.schema.types import Json
from synth.solvers.choices import Best, Optimum, Own
from synth.spec import Spec, label_of
from synth.studies.batch import MAX_RUNS, Outcome, figure, spread, stream_seed
from synth.studies.compare.ranking import Ranking, ranking
from synth.studies.compare.significance import RankTest, rank_tests

if TYPE_CHECKING:
    from synth.display.panels import Panels

MAX_ENTRIES = 8
_CURVE_POINTS = 80
#: With no target in the spec, it is this far above the optimum, or else above the best median.
_TARGET_MARGIN_DB = 1.0
TargetSource = Literal["target_cost", "optimum", "best_median"]

Contender = PopulationMethod | Own


def has_budget(algorithm: object) -> bool:
    """Whether the algorithm of this name spends a set number of evaluations."""
    return algorithm not in (Optimum.tag(), Best.tag())


def runs_field(default: int) -> Any:
    """The field for how many seeds a study runs, with this default."""
    help = "How many runs each gets, every one with a seed of its own."
    return param(default, "Seeds", help, (1, MAX_RUNS), usual=(1, 51))


class Entry(Model):
    """One algorithm in a comparison."""

    algorithm: Contender = choice(Contender, DE(), "Algorithm")
    label: Annotated[str, Field(max_length=40), Param("Label", "A name for plots and tables.", expert=True)] = ""


class ComparisonSettings(Model):
    """Which algorithms are compared, and how many runs each gets."""

    entries: Annotated[
        list[Entry], Field(min_length=2, max_length=MAX_ENTRIES), Param("Algorithms", "What to compare.")
    ] = [Entry(algorithm=GA()), Entry(algorithm=DE()), Entry(algorithm=PSO())]
    runs: int = runs_field(11)


class QuartileCurves(TypedDict):
    """The quartiles over an entry's runs of the best cost so far, in dB, after each number of evaluations."""

    evaluations: list[int]
    q1: list[float]
    median: list[float]
    q3: list[float]


class TargetCurve(TypedDict):
    """The share of the runs, from 0 to 1, that have reached the target. Each holds until the next evaluations."""

    evaluations: list[int]
    share: list[float]


class EntryStatistics(TypedDict):
    """An entry's runs. The single figures other than ``best`` and ``worst`` are medians or counts."""

    final_costs: list[float]
    evaluations: list[int]
    best: float | None
    median: float | None
    worst: float | None
    gap_db: float | None
    sll_db: float | None
    ripple_db: NotRequired[float | None]
    hpbw_deg: float | None
    worst_null_db: float | None
    seconds: float | None
    missed_goal: int
    reached_target: int
    evaluations_to_target: float | None
    curve: QuartileCurves | None
    target_curve: NotRequired[TargetCurve | None]


class EntrySummary(EntryStatistics):
    """An entry's statistics, with the algorithm and the seeds that repeat its runs."""

    name: str
    label: str
    algorithm: Annotated[Json, DumpOf(Contender)]
    seeds: list[int]


class Comparison(Designed):
    """Several algorithms' runs on one problem, and which of them can be told apart.

    ``weights`` and ``pattern()`` are those of ``best``. Its plots are "curves", "boxes", "target" and "pattern".

    >>> import synth
    >>> comparison = synth.compare({"evaluations": 500}, ["de", "pso"], runs=3)
    >>> comparison.best.cost == min(entry["best"] for entry in comparison.entries)
    True
    """

    version: Literal[1] = 1
    spec: Spec
    runs: int
    optimum_db: float | None
    target_db: float | None
    entries: list[EntrySummary]
    tests: list[RankTest]
    #: These two are None only in what an earlier release stored, or for a target while no run has a result.
    ranking: Ranking | None = None
    target_from: TargetSource | None = None
    #: The run with the lowest cost of all. A page does not need it, and is not sent it.
    best: Result | None = None

    def _best(self) -> Result:
        if self.best is None:
            raise InputError("This comparison holds no design. Its seeds repeat its runs.", code="no_design")
        return self.best

    def _excitation(self) -> tuple[list[float], list[float]]:
        return self._best().amplitudes, self._best().phases_deg

    def _pattern(self) -> Pattern:
        return self._best()._pattern()

    def _panels(self) -> "Panels":
        from synth.display import search_plots

        entries, optimum, target = self.entries, self.optimum_db, self.target_db
        panels: Panels = {
            "curves": lambda: search_plots.quartile_curves(entries, optimum),
            "boxes": lambda: search_plots.boxes(entries, optimum),
        }
        if target is not None:
            panels["target"] = lambda: search_plots.target_shares(entries, target)
        if best := self.best:
            panels["pattern"] = lambda: search_plots.best_run(best._panels()["pattern"]())
        return panels

    def _brief(self) -> Brief:
        title = f"{problem_name(self.spec)}. {self.runs} runs of {self.spec.evaluations:,} evaluations each"
        table = [["cost (dB)", "best", "median", "worst", "reached target", "evaluations", "seconds"]]
        for entry in self.entries:
            costs = [number(cost) for cost in (entry["best"], entry["median"], entry["worst"])]
            reached = f"{entry['reached_target']} of {len(entry['final_costs'])}"
            spent = number(float(np.median(entry["evaluations"])) if entry["evaluations"] else None, 0)
            table.append([entry["label"], *costs, reached, spent, number(entry["seconds"])])
        levels = {"The best possible": self.optimum_db, "The target": self.target_db}
        known = " ".join(f"{name} is {number(level)} dB." for name, level in levels.items() if level is not None)
        return Brief(title, table, [remark for remark in (self.ranking and self.ranking["sentence"], known) if remark])


class ComparisonStudy:
    """The runs that a comparison needs, in ``specs``, and how to sum them up."""

    def __init__(self, spec: Spec, settings: ComparisonSettings) -> None:
        self.runs, self.labels = settings.runs, _labels(settings.entries)
        self.spec = _with_entry(spec, 0, settings.entries[0])
        # Here the target is measured, not stopped at: all must spend the same.
        untargeted = self.spec.model_copy(update={"target_cost": None})
        self.entries = [_with_entry(untargeted, index, entry) for index, entry in enumerate(settings.entries)]
        filled = [
            entry.model_copy(update={"algorithm": own.algorithm})
            for entry, own in zip(settings.entries, self.entries, strict=True)
        ]
        #: The settings with their automatic values worked out.
        self.lineup = settings.model_copy(update={"entries": filled})
        #: Seed by seed, so that stopping early leaves every entry about as many runs.
        self.specs = [
            entry.model_copy(update={"seed": stream_seed(spec.seed, index, run)})
            for run in range(self.runs)
            for index, entry in enumerate(self.entries)
        ]

    def summary(self, outcomes: Mapping[int, Outcome], optimum_db: float | None) -> Comparison:
        """The comparison of the finished runs, whose outcomes are keyed by their place in ``specs``."""
        count = len(self.entries)
        places = [
            [at for at in range(index, len(self.specs), count) if at in outcomes and outcomes[at]["cost"] is not None]
            for index in range(count)
        ]
        costs = [_costs([outcomes[at] for at in own]) for own in places]
        target, target_from = self._target(costs, optimum_db)
        entries: list[EntrySummary] = [
            {
                "name": spec.algorithm.name,
                "label": label,
                "algorithm": spec.algorithm.model_dump(),
                "seeds": [self.specs[at].seed for at in own],
                **_statistics([outcomes[at] for at in own], optimum_db, target),
            }
            for spec, label, own in zip(self.entries, self.labels, places, strict=True)
        ]
        tests = rank_tests(self.labels, costs)
        ranked = ranking(dict(zip(self.labels, costs, strict=True)), tests, self.runs)
        outside = [[outcomes[at].get("started_outside", False) for at in own] for own in places]
        remarks = _early_stops(entries, self.spec.evaluations) + _other_starts(self.labels, outside)
        return Comparison(
            spec=self.spec,
            runs=self.runs,
            optimum_db=optimum_db,
            target_db=target,
            entries=entries,
            tests=tests,
            ranking={**ranked, "sentence": ranked["sentence"] + remarks},
            target_from=target_from,
        )

    def _target(
        self, costs: Sequence[list[float]], optimum_db: float | None
    ) -> tuple[float | None, TargetSource | None]:
        if self.spec.target_cost is not None:
            return self.spec.target_cost, "target_cost"
        if not any(costs):
            return None, None
        if optimum_db is not None:
            return optimum_db + _TARGET_MARGIN_DB, "optimum"
        return min(float(np.median(own)) for own in costs if own) + _TARGET_MARGIN_DB, "best_median"


def _with_entry(spec: Spec, index: int, entry: Entry) -> Spec:
    try:
        return spec.model_copy(update={"algorithm": entry.algorithm}).filled()
    except InputError as error:
        raise error.moved(lambda path: f"entries[{index}].{path}" if path.startswith("algorithm.") else path) from None


def _labels(entries: Sequence[Entry]) -> list[str]:
    """Entries of one algorithm are told apart by the parameters in which they differ."""
    labels = []
    for entry in entries:
        own, name = entry.algorithm.model_dump(), label_of(entry.algorithm)
        rivals = [other.algorithm.model_dump() for other in entries if label_of(other.algorithm) == name]
        differing = [f"{key}={value}" for key, value in own.items() if any(rival.get(key) != value for rival in rivals)]
        labels.append(entry.label.strip() or " ".join([name, *differing]).replace("=None", "=auto"))
    numbered = [f"{label} #{at + 1}" for at, label in enumerate(labels)]
    distinct = [numbered[at] if labels.count(label) > 1 else label for at, label in enumerate(labels)]
    # The tests name entries by their labels, and a user's own may look like a numbered one.
    return distinct if len(set(distinct)) == len(distinct) else numbered


def _early_stops(entries: Sequence[EntrySummary], budget: int) -> str:
    """Sentences that name the entries which stopped by themselves, so that the ranking is not at equal effort."""
    remarks = ""
    for entry in entries:
        if short := [spent for spent in entry["evaluations"] if spent < budget]:
            spent = f"{min(short):,}" if min(short) == max(short) else f"{min(short):,} to {max(short):,}"
            runs = f"in {len(short)} of {len(entry['evaluations'])} runs"
            remarks += f" {entry['label']} stopped by itself {runs}, after {spent} of its {budget:,} evaluations."
    return remarks


def _other_starts(labels: Sequence[str], outside: Sequence[Sequence[bool]]) -> str:
    """Sentences that name the entries which did not start where ours do. ``outside`` has a flag for each one's runs."""
    remarks = "".join(
        f" {label} did not use the region that the built-in algorithms start in, in {sum(runs)} of {len(runs)} runs."
        for label, runs in zip(labels, outside, strict=True)
        if any(runs)
    )
    cure = " That region is narrower than the whole cube, so for an equal start use costs.first_population(count)."
    return remarks and remarks + cure


def _costs(found: Sequence[Outcome]) -> list[float]:
    return [run["cost"] for run in found if run["cost"] is not None]


def _evaluations_to(target: float | None, run: Outcome) -> float | None:
    return None if target is None else next((spent for spent, cost in run["history"] if cost <= target), None)


def _statistics(found: Sequence[Outcome], optimum_db: float | None, target: float | None) -> EntryStatistics:
    def median(values: Sequence[float | None]) -> float | None:
        return quartiles["median"] if (quartiles := spread(values)) else None

    def typical(name: str) -> float | None:
        return median([figure(run, name) for run in found])

    costs = _costs(found)
    reached = [_evaluations_to(target, run) for run in found]
    middle = median(costs)
    return {
        "final_costs": costs,
        "evaluations": [run["evaluations"] for run in found],
        "best": min(costs, default=None),
        "median": middle,
        "worst": max(costs, default=None),
        "gap_db": None if middle is None or optimum_db is None else middle - optimum_db,
        "sll_db": typical("sll_db"),
        "ripple_db": typical("ripple_db"),
        "hpbw_deg": typical("hpbw_deg"),
        "worst_null_db": typical("worst_null_db"),
        "seconds": typical("seconds"),
        "missed_goal": sum(bool(run["missed"]) for run in found),
        "reached_target": sum(spent is not None for spent in reached),
        "evaluations_to_target": median(reached),
        "curve": _quartile_curves([run["history"] for run in found]) if found else None,
        "target_curve": _target_curve(reached, max(run["evaluations"] for run in found)) if found else None,
    }


def _target_curve(reached: Sequence[float | None], budget: int) -> TargetCurve:
    arrivals = [int(spent) for spent in reached if spent is not None]
    steps = sorted({0, *arrivals, budget})
    return {"evaluations": steps, "share": [sum(spent <= step for spent in arrivals) / len(reached) for step in steps]}


def _quartile_curves(histories: Sequence[list[list[float]]]) -> QuartileCurves:
    first, last = (max(history[end][0] for history in histories) for end in (0, -1))
    spent = np.unique(np.rint(first + (last - first) * np.linspace(0, 1, _CURVE_POINTS) ** 2))
    curves = [costs[np.searchsorted(at, spent, side="right") - 1] for at, costs in map(np.transpose, histories)]
    q1, median, q3 = np.percentile(curves, [25, 50, 75], axis=0).round(4).tolist()
    return {"evaluations": spent.astype(int).tolist(), "q1": q1, "median": median, "q3": q3}
