"""A draft is what a form holds: possibly wrong, and with values for controls that are hidden just now.

Walking it beside its model gives the fields to show and the data to validate.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, get_args, get_origin

from pydantic.fields import FieldInfo

from synth.arrays.elements.patterns import Cosine, Dipole, Isotropic, Table
from synth.problems.goal import AZIMUTH_LABEL
from synth.problems.rules import RULES, Rule, coverage_of, objection
from synth.schema.params import Model, Param, Variant, described, nested_model
from synth.schema.types import Json
from synth.solvers.choices import MAX_FUNCTION_NAME, Own
from synth.solvers.user.plugins import PLUGINS
from synth.spec import Spec
from synth.studies.compare.comparison import has_budget
from synth.studies.explore.exploration import Exploration
from synth.studies.explore.pointing import EXPLORATION_RULES, plane_of
from synth.studies.landscape.setup import LANDSCAPE_RULES, LandscapeSetup
from synth.studies.setup import STUDY_RULES, StudySetup

_LONGEST_LIST = 32
_FUNCTION = Param("Function", "One of the search functions that this server was started with.")
_GAINS = Param("Table", "The element's gain against θ, or over θ and φ, from a file or pasted text.")

#: A field that does not apply is hidden and takes its default.
_RULES: dict[type[Model], list[Rule]] = {
    Spec: [
        *RULES,
        Rule("evaluations", lambda seen: has_budget(seen["algorithm.name"])),
        Rule("seed", lambda seen: seen["algorithm.name"] != "optimum"),
    ],
    StudySetup: [*RULES, *STUDY_RULES],
    Exploration: EXPLORATION_RULES,
    LandscapeSetup: LANDSCAPE_RULES,
}


@dataclass(frozen=True)
class Field:
    """One control of a form: its path in the draft, its declaration, and the value that it holds."""

    path: str
    about: Param
    #: One of: choice, switch, number, integer, numbers, integers, text, list, layout, gains.
    kind: str
    value: Any
    optional: bool = False
    options: Mapping[str, str] = field(default_factory=dict)
    #: Folded away, by its own declaration or by its parent's.
    expert: bool = False
    help: str = ""


class Draft:
    """A form's values, read beside their model: the ``fields`` to show, and the ``data`` to validate."""

    def __init__(self, model: type[Model], values: object) -> None:
        self.fields: list[Field] = []
        self._rules = _RULES[model]
        self._seen: dict[str, Any] = {}
        #: All that the form holds, whether it applies or not.
        self.given: Json = values if isinstance(values, dict) else {}
        #: Only what applies, ready to validate.
        self.data = self._walk(model, None, values, "", "", expert=False)

    def under(self, *prefixes: str) -> list[Field]:
        """Return the fields that are at or below any of these paths, in the form's order."""
        return [item for item in self.fields if any(f"{item.path}.".startswith(f"{start}.") for start in prefixes)]

    def _applies(self, key: str) -> bool:
        return objection(self._rules, key, self._seen) is None

    def _is_azimuth(self, key: str) -> bool:
        """In the array's own plane a direction goes all the way round, and so must its slider."""
        is_direction = key.endswith(".steer_deg") or (key == "nulls.angle_deg" and self._seen["nulls.phi_deg"] is None)
        choices = {"goal.coverage": coverage_of, "beam.plane": plane_of}
        return is_direction and any(
            plane in self._seen and self._applies(plane) and chosen(self._seen) == "azimuth"
            for plane, chosen in choices.items()
        )

    def _walk(
        self, model: type[Model], base: Model | None, values: object, path: str, parent: str, expert: bool
    ) -> Json:
        given, data = values if isinstance(values, dict) else {}, {}
        tag = model.tag_field() if issubclass(model, Variant) else None
        keys = {
            name: name if parent in ("", "spec") else f"{parent}.{name}" for name in model.model_fields if name != tag
        }
        defaults = {name: getattr(base, name) if base else model.model_fields[name].default for name in keys}
        held = {name: given.get(name, default) for name, default in defaults.items()}
        # A rule may read a field further down the same model, as a crossover's reads the encoding.
        self._seen |= {key: held[name] for name, key in keys.items()}
        for name, key in keys.items():
            if self._applies(key):
                data[name] = self._value(model.model_fields[name], defaults[name], held[name], path + name, key, expert)
            else:
                del self._seen[key]
        return data

    def _value(self, info: FieldInfo, default: Any, value: Any, path: str, key: str, expert: bool) -> Any:
        about, inner, name = described(info), nested_model(info), key.rpartition(".")[2]
        expert = expert or bool(about and about.expert)
        if about and about.variants:
            return self._variant(about, default, value, path, name, expert)
        if about and inner:
            items = [item.model_dump() if isinstance(item, Model) else item for item in _as_list(value)]
            self.fields.append(Field(path, about, "list", len(items)))
            return [self._walk(inner, None, item, f"{path}.{at}.", name, expert) for at, item in enumerate(items)]
        if inner and isinstance(default, Model):
            return self._walk(inner, default, value, f"{path}.", name, expert)
        if about:
            options = {option: text for option, text in about.options.items() if self._applies(f"{key}={option}")}
            if options and (not isinstance(value, str) or value not in options):
                value = default
            if self._is_azimuth(key):
                about = replace(about, usual=(0, 360), label=AZIMUTH_LABEL if name == "steer_deg" else about.label)
            optional = type(None) in get_args(info.annotation)
            self.fields.append(Field(path, about, _kind(info, about), value, optional, options, expert, about.help))
        self._seen[key] = value
        return value

    def _variant(self, about: Param, default: Variant, value: object, path: str, name: str, expert: bool) -> Json:
        tag = default.tag_field()
        offered = {kind.tag(): kind for kind in about.variants if self._applies(f"{name}.{tag}={kind.tag()}")}
        wanted = value.get(tag) if isinstance(value, dict) else None
        if not (PLUGINS or wanted == Own.tag()):
            offered.pop(Own.tag(), None)
        chosen = offered.get(str(wanted), type(default))
        self._seen[f"{name}.{tag}"] = chosen.tag()
        # A table, coupling or a facing changes every curve, so a link that brings one must not keep it folded away.
        is_turned = chosen is Cosine and isinstance(value, dict) and value.get("facing") == "outward"
        expert = expert and chosen not in (Table, Dipole) and not is_turned
        titles = {key: kind.title for key, kind in offered.items()}
        self.fields.append(
            Field(f"{path}.{tag}", about, "choice", chosen.tag(), False, titles, expert, chosen.summary())
        )
        if chosen is Table:
            return self._table(value, path, expert)
        if chosen is Own:
            return self._function(value, path)
        base = default if isinstance(default, chosen) else None
        return {tag: chosen.tag(), **self._walk(chosen, base, value, f"{path}.", name, expert)}

    def _function(self, value: object, path: str) -> Json:
        """A saved result may name a function that this server lacks. It keeps that name, and only Run is refused."""
        name = value.get("function") if isinstance(value, dict) else None
        name = name[:MAX_FUNCTION_NAME] if isinstance(name, str) and name else next(iter(PLUGINS), Own().function)
        options = {name: f"{name} (not on this server)"} if name not in PLUGINS else {}
        options |= {each: each for each in PLUGINS}
        self.fields.append(Field(f"{path}.function", _FUNCTION, "choice", name, options=options, help=_FUNCTION.help))
        return {"name": Own.tag(), "function": name}

    def _table(self, value: object, path: str, expert: bool) -> Json:
        """One control stands for all of a table's lists. Until it has been given any, the element is isotropic."""
        given = value if isinstance(value, dict) else {}
        names = [name for name in Table.model_fields if name in given and name != "facing"]
        table = {name: given[name] for name in names} if given.get("gain_db") else None
        self.fields.append(Field(f"{path}.gain_db", _GAINS, "gains", table, expert=expert, help=_GAINS.help))
        if table and self._applies(key := "element.facing"):
            info = Table.model_fields["facing"]
            facing = given.get("facing", info.default)
            return {**table, "facing": self._value(info, info.default, facing, f"{path}.facing", key, expert)}
        return table or Isotropic().model_dump()


def _as_list(value: object) -> list[Any]:
    # Long enough to be refused by every list's own limit, and no longer.
    return value[:_LONGEST_LIST] if isinstance(value, list) else []


def _kind(info: FieldInfo, about: Param) -> str:
    types = {info.annotation, *get_args(info.annotation)}
    if about.options:
        return "choice"
    if get_origin(info.annotation) is list:
        (item,) = get_args(info.annotation)
        item = get_args(item)[0] if get_origin(item) is Annotated else item
        return "layout" if get_origin(item) is list else "integers" if item is int else "numbers"
    return next(
        name for cls, name in ((bool, "switch"), (int, "integer"), (float, "number"), (str, "text")) if cls in types
    )
