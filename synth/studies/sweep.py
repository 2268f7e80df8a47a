"""Vary one parameter, optionally for several values of a second, and see how the outcome moves."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Literal, get_args

from pydantic import Field
from typing_extensions import TypedDict

from synth.dumps import SpecDump
from synth.problems.goal import AZIMUTH_LABEL, Goal
from synth.schema.errors import InputError
from synth.schema.params import Model, Param, Variant, described
from synth.schema.text import FieldName, Text, joined
from synth.spec import Spec, load_spec
from synth.studies.batch import Outcome, Spread, figure, spread, stream_seed
from synth.studies.compare.comparison import runs_field

MAX_SWEEP_RUNS = 1000
Figure = Literal[
    "sll_db", "cost", "hpbw_deg", "directivity_dbi", "sll_all_planes_db", "worst_null_db", "seconds", "ripple_db"
]
FIGURES: tuple[Figure, ...] = get_args(Figure)


class SweepPoint(TypedDict):
    """The runs at one value of the swept parameter, and the spread of each figure over them."""

    value: float
    spec: SpecDump
    seeds: list[int]
    #: One value for each seed.
    runs: dict[Figure, list[float | None]]
    spread: dict[Figure, Spread | None]


class SweepSeries(TypedDict):
    """One curve: the points for one value of the second parameter."""

    label: str
    points: list[SweepPoint]


class SweepSummary(TypedDict):
    """A sweep's curves, and the label of their x axis."""

    axis: str
    series: list[SweepSeries]


class Sweep(Model):
    """Which parameters to vary, by their dotted paths in a spec, and over which values."""

    parameter: Annotated[str, Field(max_length=60), Param("Vary", "The parameter along the x axis.")] = "array.n"
    values: Annotated[
        list[float], Field(min_length=2, max_length=25), Param("Values", "Its values, as in 10, 16, 20.")
    ] = [10, 16, 20, 24]
    series: Annotated[str, Field(max_length=60), Param("For each", "A second parameter, one curve a value.")] = ""
    series_values: Annotated[list[float], Field(max_length=8), Param("Its values", "Up to eight, as in 0.4, 0.5.")] = []
    runs: int = runs_field(5)


def is_sweepable(path: str, about: Param) -> bool:
    """Whether it is a number that shapes the problem or the search. The fields of a list's items are not."""
    is_in_list = any(part.isdigit() for part in path.split("."))
    return bool(about.usual) and not is_in_list and path not in ("seed", "target_cost")


def sweepable(model: Model, prefix: str = "") -> dict[str, Param]:
    """Every numeric parameter of a spec, by its dotted path."""
    found: dict[str, Param] = {}
    for name, info in type(model).model_fields.items():
        value, about = getattr(model, name), described(info)
        if isinstance(value, Model):
            found |= sweepable(value, f"{prefix}{name}.")
        elif about and not isinstance(value, list) and is_sweepable(prefix + name, about):
            is_azimuth = name == "steer_deg" and isinstance(model, Goal) and model.coverage == "azimuth"
            found[prefix + name] = replace(about, label=AZIMUTH_LABEL) if is_azimuth else about
    return found


class SweepStudy:
    """The runs that a sweep needs, in ``specs``, and how to sum them up."""

    def __init__(self, spec: Spec, sweep: Sweep) -> None:
        """The spec must not be filled, so that its automatic values follow the swept ones."""
        self.sweep, self.about = sweep, sweepable(spec)
        self._check_sweepable("parameter", sweep.parameter or "unnamed field")
        if sweep.series:
            self._check_sweepable("series", sweep.series)
            if sweep.series == sweep.parameter:
                message = "The second parameter must differ from the first."
                raise InputError(message, code="does_not_apply", path="series")
            if not sweep.series_values:
                message = "The second parameter must have at least one value."
                raise InputError(message, code="wrong_length", path="series_values")
        self.levels: list[float | None] = [*sweep.series_values] if sweep.series else [None]
        total = len(self.levels) * len(sweep.values) * sweep.runs
        if total > MAX_SWEEP_RUNS:
            message = f"This sweep has {total:,} runs; the limit is {MAX_SWEEP_RUNS:,}."
            raise InputError(message, code="too_large", path="runs")
        self.points = [
            point_of(spec, {sweep.parameter: value} | ({} if level is None else {sweep.series: level}))
            for level in self.levels
            for value in sweep.values
        ]
        self.specs = [
            point.model_copy(update={"seed": stream_seed(spec.seed, index, run)})
            for run in range(sweep.runs)
            for index, point in enumerate(self.points)
        ]

    def summary(self, outcomes: Mapping[int, Outcome]) -> SweepSummary:
        """The curves from the finished runs, whose outcomes are keyed by their place in ``specs``."""
        sweep, count, points = self.sweep, len(self.points), list[SweepPoint]()
        for index, spec in enumerate(self.points):
            places = [at for at in range(index, len(self.specs), count) if at in outcomes]
            figures = {name: [figure(outcomes[at], name) for at in places] for name in FIGURES}
            points.append(
                {
                    "value": sweep.values[index % len(sweep.values)],
                    "spec": spec.model_dump(mode="json"),
                    "seeds": [self.specs[at].seed for at in places],
                    "runs": figures,
                    "spread": {name: spread(values) for name, values in figures.items()},
                }
            )
        axis, width = self.about[sweep.parameter], len(sweep.values)
        return {
            "axis": f"{axis.label} ({axis.unit})" if axis.unit else axis.label,
            "series": [
                {"label": self._label(level), "points": points[at * width : (at + 1) * width]}
                for at, level in enumerate(self.levels)
            ],
        }

    def _check_sweepable(self, field: str, path: str) -> None:
        if path not in self.about:
            message = Text(
                "This problem has no {} to sweep; choose another in {}.", FieldName(path), FieldName(f"sweep.{field}")
            )
            raise InputError(message, code="unknown_option", path=field)

    def _label(self, level: float | None) -> str:
        algorithm: Variant = self.points[0].algorithm
        return algorithm.title if level is None else f"{self.about[self.sweep.series].label} {level:g}"


def point_of(spec: Spec, changes: Mapping[str, float]) -> Spec:
    """The filled spec with the swept field's value, and then the second field's, by their paths."""
    data = spec.model_dump()
    for path, number in changes.items():
        *parents, name = path.split(".")
        holder = data
        for parent in parents:
            holder = holder[parent]
        holder[name] = number
    try:
        return load_spec(data)
    except InputError as error:
        where = joined(" and ", [Text("{} = {:g}", FieldName(path), number) for path, number in changes.items()])
        # A swept field takes its values from the sweep, so that is where they can be mended.
        sources = dict(zip(changes, ("values", "series_values"), strict=False))
        message = Text("With {}: {}", where, error.text)
        raise InputError(message, code=error.code, path=sources.get(error.path, error.path)) from None
