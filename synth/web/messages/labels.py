"""A page's words for the values in a message: a field is named by its label, and an option by its title.

A message is worded where it is put into a reply or a task's result, so the queue and its cache hold finished text.
"""

from collections.abc import Iterator
from itertools import pairwise

from synth.schema.params import Model, Param, described, nested_model
from synth.schema.text import FieldName, OptionName, Value
from synth.spec import Spec
from synth.studies.explore.exploration import Exploration
from synth.studies.landscape.setup import LandscapeSetup
from synth.studies.setup import StudySetup
from synth.web.files.exports import Export

#: What one item of a list is called. In any other list it is an "item".
_ITEMS = {
    "nulls": "null",
    "interferers": "interferer",
    "entries": "entry",
    "amplitudes": "element",
    "phases_deg": "element",
    "positions": "element",
}


def _declarations(model: type[Model], prefix: str = "") -> Iterator[tuple[str, Param]]:
    for name, info in model.model_fields.items():
        about, inner, path = described(info), nested_model(info), prefix + name
        if about:
            yield path, about
        if about and about.variants:
            titles = {variant.tag(): variant.title for variant in about.variants}
            yield f"{path}.{about.variants[0].tag_field()}", Param(about.label, "", options=titles)
            for variant in about.variants:
                yield from _declarations(variant, f"{path}.")
        elif inner:
            yield from _declarations(inner, f"{path}.")


def _steps(path: str) -> list[str]:
    """The names and indexes in a path: goal.nulls[0] has "goal", "nulls" and "0"."""
    return path.replace("[", ".").replace("]", "").split(".")


def _key(path: str) -> str:
    """The same for a field in whichever spec, entry or null it stands, since it has the same control."""
    names = [step for step in _steps(path) if not step.isdecimal()]
    return ".".join(names[names.index("algorithm") :] if "algorithm" in names else names).removeprefix("spec.")


_MODELS = (Spec, StudySetup, Exploration, Export, LandscapeSetup)
_DECLARED = [(_key(path), about) for model in _MODELS for path, about in _declarations(model)]
#: Each control's label, by its field's path.
LABELS = {key: about.label for key, about in _DECLARED}
_TITLES = {(key, option): title for key, about in _DECLARED for option, title in about.options.items()}


def labels_of(model: type[Model]) -> dict[str, str]:
    """Return the label of each of a model's fields, in all its variants, by a path that has no list indexes."""
    return {path: about.label for path, about in _declarations(model)}


def on_a_page(value: Value) -> str | None:
    """Return a page's words for a field or an option, or None if the page has no control for it."""
    if isinstance(value, FieldName) and (label := value.label or LABELS.get(_key(value.path))):
        return _placed(label, _steps(value.path))
    if isinstance(value, OptionName) and (title := _TITLES.get((_key(value.path), value.key))):
        return f"“{title}”"
    return None


def _placed(label: str, steps: list[str]) -> str:
    """The label, and which null, entry or element it belongs to."""
    for at, (name, index) in enumerate(pairwise(steps)):
        if index.isdecimal():
            number = int(index) + 1
            if name not in _ITEMS:
                return f"Item {number} of {label}"
            item = f"{_ITEMS[name]} {number}"
            is_whole_item = at + 2 == len(steps) and _ITEMS[name] != "element"
            return item.capitalize() if is_whole_item else f"{label} of {item}"
    return label
