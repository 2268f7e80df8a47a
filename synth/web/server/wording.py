"""A message names a field by its path, as Python and the command line need. A page needs the control's label.

Everything that is said to a page passes through `for_page` as it leaves the server, so a message is written
once, and one that a job stored is reworded too.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar, cast

from synth.schema.params import Model, Param, described, nested_model
from synth.spec import Spec
from synth.studies.explore.exploration import Exploration
from synth.studies.landscape.setup import LandscapeSetup
from synth.studies.setup import StudySetup
from synth.web.files.exports import Export

Message = TypeVar("Message", bound=Mapping[str, object])

#: The keys of a message that hold sentences, beside a notice's `text`.
_PROSE = frozenset({"error", "message", "summary", "notes", "missed", "no_optimum", "reason"})
#: These hold no sentences, and most of a message's bulk.
_DATA = frozenset({"frames", "shot", "reference", "spec", "setup", "series"})
#: What one item of a list is called. In any other list it is an "item".
_ITEMS = {
    "nulls": "null",
    "interferers": "interferer",
    "entries": "entry",
    "amplitudes": "element",
    "phases_deg": "element",
    "positions": "element",
}

_HOLDER = re.compile(r"^(spec\.|(lineup\.)?entries\.(?=algorithm))")
_INDEX = re.compile(r"(\w+)\[(\d+)\]")
_PATH = re.compile(r"(?<![\w.'\"])[a-z]\w*(?:\.[a-z]\w*|\[\d+\])*")
_QUOTED = re.compile(r"'([\w/-]+)'")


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


def _key(path: str) -> str:
    """A field is the same control in whichever spec, entry or null it stands."""
    return _HOLDER.sub("", re.sub(r"\[\d+\]", "", path))


#: Variants may declare one path each in their own way.
_CONTROLS: dict[str, list[Param]] = {}
for _model in (Spec, StudySetup, Exploration, Export, LandscapeSetup):
    for _path, _about in _declarations(_model):
        _CONTROLS.setdefault(_key(_path), []).append(_about)


def label_of(path: str) -> str | None:
    declared = _CONTROLS.get(_key(path))
    return declared[0].label if declared else None


def with_labels(text: str, about: Sequence[str] = ()) -> str:
    """``about`` has the paths that the text concerns, whose options it may quote without naming them."""
    paths, pieces, done = [*about], [], 0
    for found in _PATH.finditer(text):
        path = found[0]
        labels = [declared.label for declared in _CONTROLS.get(_key(path), [])]
        given = next((label for label in labels if text.startswith(f" ({label})", found.end())), None)
        # "seed" and "array" are also plain words.
        if found.start() < done or not labels or (path.isalpha() and not given):
            continue
        paths.append(path)
        pieces += [text[done : found.start()], _placed(given or labels[0], path)]
        done = found.end() + (len(f" ({given})") if given else 0)
    options = {
        option: f"“{title}”"
        for path in paths
        for declared in _CONTROLS.get(_key(path), [])
        for option, title in declared.options.items()
    }
    return _QUOTED.sub(lambda word: options.get(word[1], word[0]), "".join([*pieces, text[done:]]))


def _placed(label: str, path: str) -> str:
    """The label, and which null, entry or element it belongs to."""
    found = _INDEX.search(path)
    if not found:
        return label
    name, number = found[1], int(found[2]) + 1
    if name not in _ITEMS:
        return f"Item {number} of {label}"
    is_whole_item = found.end() == len(path) and _ITEMS[name] != "element"
    return f"{_ITEMS[name].capitalize()} {number}" if is_whole_item else f"{label} of {_ITEMS[name]} {number}"


def for_page(message: Message) -> Message:
    """A copy of a reply or a job's status, with labels in all its sentences."""
    return cast(Message, _reworded(message))


def _reworded(value: Any) -> Any:
    if isinstance(value, list) and value and isinstance(value[0], Mapping):
        return [_reworded(item) for item in value]
    if not isinstance(value, Mapping):
        return value
    if {"code", "path", "text"} <= value.keys():
        return {**value, "text": with_labels(value["text"], [value["path"]])}
    about = [notice["path"] for notice in value.get("notices", ())]
    return {
        key: item if key in _DATA else _sentences(item, about) if key in _PROSE else _reworded(item)
        for key, item in value.items()
    }


def _sentences(value: object, about: Sequence[str]) -> object:
    if isinstance(value, list):
        return [_sentences(item, about) for item in value]
    return with_labels(value, about) if isinstance(value, str) else _reworded(value)
