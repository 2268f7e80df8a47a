"""Which choices apply to which. The form hides what these rules withdraw, and a spec that has it is refused."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, get_args

from synth.arrays.geometry.base import Geometry
from synth.arrays.geometry.kinds import Array
from synth.schema.errors import InputError, Notice
from synth.schema.params import Model
from synth.schema.text import FieldName, Text
from synth.schema.validation import parse

#: Values by the last two parts of their paths, such as "array.kind". A form has only those above the field in hand.
Seen: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True)
class Rule:
    """A condition under which a field, or one of its options, applies."""

    #: A field, or one of its options as "field=option".
    subject: str
    applies: Callable[[Seen], bool]
    #: Why it cannot be set otherwise. Without a reason, it is merely ignored where it does not apply.
    reason: str = ""
    code: str = "does_not_apply"

    def notice(self) -> Notice:
        """Return the rule's reason as a notice about its field."""
        path = self.subject.partition("=")[0]
        return Notice(code=self.code, path=f"array.{path}" if path.startswith("element.") else path, text=self.reason)


_GEOMETRIES: dict[str, type[Geometry]] = {kind.tag(): kind for kind in get_args(Array)}


def has_planes(seen: Seen) -> bool:
    """Return whether the chosen array's pattern differs from one plane phi to the next."""
    return _GEOMETRIES[seen["array.kind"]].has_planes


def fills_area(seen: Seen) -> bool:
    """Return whether the chosen array's elements fill an area, as a grid's do."""
    return _GEOMETRIES[seen["array.kind"]].fills_area


def sideways_coverage(seen: Seen) -> str | None:
    """Return the automatic coverage of upright dipoles or outward elements, and None for any other element."""
    if seen.get("element.axis") != "z" and seen.get("element.facing") != "outward":
        return None
    kind = _GEOMETRIES[seen["array.kind"]]
    layout = {name: seen[key] for name in kind.model_fields if name != "element" and (key := f"array.{name}") in seen}
    try:
        array = parse(kind, layout).build()
    except InputError:
        return None  # A form may hold numbers that make no array.
    if not array.is_collinear:
        return "azimuth"
    return "horizontal" if array.is_flat else None


def coverage_of(seen: Seen) -> object:
    """Return the goal's coverage, worked out if it is automatic."""
    return seen.get("goal.coverage") or sideways_coverage(seen) or ("hemisphere" if fills_area(seen) else "cuts")


def _chooses_planes(seen: Seen) -> bool:
    """An array that fills an area is steered by its own phi, so over the hemisphere the planes add nothing."""
    if coverage_of(seen) == "hemisphere" and fills_area(seen):
        return bool(seen["goal.cuts_deg"] != [0])
    return coverage_of(seen) not in ("azimuth", "horizontal")


def is_one_row(seen: Seen) -> bool:
    """Return whether the chosen array is a line."""
    return _GEOMETRIES[seen["array.kind"]].is_one_row


def _is(key: str, *values: object) -> Callable[[Seen], bool]:
    return lambda seen: seen.get(key) in values


def _is_not(key: str, *values: object) -> Callable[[Seen], bool]:
    return lambda seen: seen.get(key) not in values


def _is_not_coupled(seen: Seen) -> bool:
    return seen.get("element.coupled") is not True


def _holds_a_width(seen: Seen) -> bool:
    return bool(seen.get("goal.hold", "none") != "none" or seen.get("goal.cost") == "gain")


def _has_real_genes(seen: Seen) -> bool:
    by_default = "binary" if seen["control.kind"] == "thinning" else "real"
    return (seen.get("algorithm.encoding") or by_default) == "real"


def not_for_a_line(path: str) -> str:
    """Return the reason why a field about the planes phi cannot be set for a line."""
    return Text("{} is not for a line, whose whole pattern shows in the plane φ = 0.", FieldName(path))


_ONE_BEAM = Text("Holding the half-power width needs a single beam, so {goal.pattern} must be {goal.pattern=sum}.")
_IS_SHAPED, _IS_NOT_SHAPED = _is("goal.pattern", "shaped"), _is_not("goal.pattern", "shaped")
_NO_COUPLING = Text("does not model mutual coupling; switch {array.element.coupled} off.")
TSENG_CHENG = Rule("taper.name=tseng_cheng", _is("array.kind", "rectangular", "custom"))
OUTWARD = Rule(
    "element.facing",
    lambda seen: bool(seen.get("weights")) or seen["array.kind"] in ("circular", "elliptical", "custom"),
    Text(
        "{array.element.facing} {array.element.facing=outward} needs elements round the z axis and none on it: a ring, "
        "an ellipse, or a layout of your own."
    ),
)
OPTIMUM = "algorithm.name=optimum"
# These three let a form hide the optimum. The solver itself decides from the terms, and gives the same reasons.
CONVEX_CONTROL = Rule(
    OPTIMUM,
    _is("control.kind", "amplitude", "complex"),
    "With this kind of control the problem is not convex, so the optimum is unknown.",
    "not_convex",
)
PEAK_COST = Rule(
    OPTIMUM, _is("goal.cost", "peak", None), "The optimum is known for the peak-sidelobe cost only.", "other_cost"
)
NO_HELD_WIDTH = Rule(
    OPTIMUM,
    lambda seen: not _holds_a_width(seen),
    "With a held beamwidth the problem is not convex, so the optimum is unknown.",
    "not_convex",
)

RULES = [
    OUTWARD,
    Rule(
        "control.kind=position",
        is_one_row,
        Text("{control.kind} {control.kind=position} needs a linear array, to slide elements along."),
    ),
    Rule(
        "control.kind=mom",
        is_one_row,
        Text("{control.kind} {control.kind=mom} needs a linear array: its equations are those of a line."),
    ),
    TSENG_CHENG,
    Rule("control.shared", fills_area),
    Rule("control.symmetric", _is_not("control.kind", "mom")),
    Rule(
        "control.symmetric=false",
        _is_not("control.kind", "mom"),
        Text("{control.symmetric} cannot be false: the method of moments gives symmetric weights."),
    ),
    Rule(
        "goal.pattern=difference",
        _is_not("control.kind", "mom"),
        Text("{control.kind} {control.kind=mom} shapes a single beam, so {goal.pattern} must be {goal.pattern=sum}."),
    ),
    Rule("goal.pattern=shaped", is_one_row, Text("{goal.pattern} {goal.pattern=shaped} needs a linear array.")),
    Rule(
        "goal.pattern=shaped",
        _is("control.kind", "amplitude", "complex", "phase"),
        Text(
            "{goal.pattern} {goal.pattern=shaped} needs {control.kind} {control.kind=complex}, {control.kind=phase} or "
            "{control.kind=amplitude}."
        ),
    ),
    Rule("goal.shape", _IS_SHAPED, Text("{goal.shape} needs {goal.pattern} {goal.pattern=shaped}.")),
    Rule(
        "goal.steer_deg",
        _IS_NOT_SHAPED,
        Text("A shaped beam points where {goal.shape} says, so leave {goal.steer_deg} at 0."),
    ),
    Rule("goal.mainlobe_deg", _IS_NOT_SHAPED),
    Rule("goal.mainlobe_factor", _IS_NOT_SHAPED),
    Rule(
        "goal.cost",
        _IS_NOT_SHAPED,
        Text("A shaped beam's cost is its peak sidelobe, so {goal.cost} must be {goal.cost=peak}."),
    ),
    Rule(
        "goal.hold",
        _IS_NOT_SHAPED,
        Text("A shaped beam's width is set by {goal.shape}, so {goal.hold} must be {goal.hold=none}."),
    ),
    Rule("control.kind=position", _is_not_coupled, Text("{control.kind} {control.kind=position} {}", _NO_COUPLING)),
    Rule("control.kind=mom", _is_not_coupled, Text("{control.kind} {control.kind=mom} {}", _NO_COUPLING)),
    Rule("goal.coverage", has_planes),
    Rule("goal.coverage=hemisphere", has_planes, not_for_a_line("goal.coverage")),
    Rule("goal.coverage=azimuth", has_planes, not_for_a_line("goal.coverage")),
    Rule("goal.coverage=horizontal", lambda seen: sideways_coverage(seen) == "horizontal"),
    Rule("goal.cuts_deg", has_planes, not_for_a_line("goal.cuts_deg")),
    Rule("goal.cuts_deg", _chooses_planes),
    Rule("goal.steer_phi_deg", has_planes),
    Rule(
        "goal.steer_phi_deg",
        lambda seen: has_planes(seen) or not seen["goal.steer_phi_deg"],
        not_for_a_line("goal.steer_phi_deg"),
    ),
    Rule(
        "goal.steer_phi_deg",
        lambda seen: coverage_of(seen) != "azimuth",
        Text("In the array's own plane {goal.steer_deg} is the beam's azimuth, so leave {goal.steer_phi_deg} empty."),
    ),
    Rule("goal.steer_phi_deg", lambda seen: coverage_of(seen) != "horizontal"),
    Rule(
        "goal.steer_phi_deg",
        lambda seen: coverage_of(seen) != "horizontal" or not seen["goal.steer_phi_deg"],
        Text("A row of upright dipoles is steered in the horizontal plane, so leave {goal.steer_phi_deg} empty."),
    ),
    Rule("nulls.phi_deg", has_planes),
    Rule(
        "goal.cost=chebyshev",
        lambda seen: is_one_row(seen) and seen["goal.pattern"] == "sum",
        Text("{goal.cost} {goal.cost=chebyshev} needs a linear array and a sum pattern, as Dolph's design does."),
    ),
    Rule(
        "goal.cost=power",
        lambda seen: coverage_of(seen) != "hemisphere",
        Text(
            "{goal.cost} {goal.cost=power} averages over one cut, "
            "so {goal.coverage} cannot be {goal.coverage=hemisphere}."
        ),
    ),
    Rule("goal.cost=gain", _is("goal.pattern", "sum"), _ONE_BEAM),
    Rule("goal.chebyshev_db", _is("goal.cost", "chebyshev")),
    Rule("goal.hold", _is_not("goal.cost", "gain")),
    Rule("goal.hold=hpbw", _is("goal.pattern", "sum"), _ONE_BEAM),
    Rule(
        "goal.hold=fnbw",
        _is_not("goal.cost", "gain"),
        Text("{goal.cost} {goal.cost=gain} holds the half-power width, so {goal.hold} cannot be {goal.hold=fnbw}."),
    ),
    Rule("goal.hold_deg", _holds_a_width),
    Rule("goal.tolerance", _holds_a_width),
    CONVEX_CONTROL,
    PEAK_COST,
    NO_HELD_WIDTH,
    Rule(
        "algorithm.crossover=blend",
        _has_real_genes,
        Text(
            "{algorithm.crossover} {algorithm.crossover=blend} averages real genes; bits need "
            "{algorithm.crossover=uniform}, {algorithm.crossover=one_point} or {algorithm.crossover=two_point}."
        ),
    ),
    Rule("algorithm.mutation_size", _has_real_genes),
    Rule("algorithm.tournament_size", _is("algorithm.selection", "tournament")),
]


def objection(rules: Sequence[Rule], subject: str, seen: Seen) -> Rule | None:
    """Return the first rule by which a field or an option does not apply, or None if it applies."""
    return next((rule for rule in rules if rule.subject == subject and not rule.applies(seen)), None)


def values_of(**parts: Model) -> Seen:
    """Return the fields of these models by keys such as "goal.cost", which is how rules read them."""
    return {key: value for name, part in parts.items() for key, value, _ in _fields(name, part)}


def refuse_what_does_not_apply(rules: Sequence[Rule], **parts: Model) -> None:
    """Raise InputError for the first rule with a reason that these models break."""
    fields = [field for name, part in parts.items() for field in _fields(name, part)]
    seen = {key: value for key, value, _ in fields}
    chosen = {f"{key}={str(value).lower()}" for key, value, _ in fields if isinstance(value, str | bool)}
    chosen |= {key for key, value, default in fields if value != default}
    for rule in rules:
        if rule.reason and rule.subject in chosen and not rule.applies(seen):
            raise InputError.of(rule.notice())


def _fields(name: str, part: Model) -> Iterator[tuple[str, object, object]]:
    """The key, the value and the default of each of a part's own fields, and of an array's element's."""
    for field, info in type(part).__pydantic_fields__.items():
        yield f"{name}.{field}", getattr(part, field), info.default
    if isinstance(part, Geometry):
        yield from _fields("element", part.element)
