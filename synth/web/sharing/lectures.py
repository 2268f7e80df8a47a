"""Check a lecture, write it as a link's token and as a file, and read either back.

A refusal here is a clause that says why, for `refusals_after` to complete.
"""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager

from synth.files import MAX_FILE_BYTES
from synth.schema.errors import InputError
from synth.schema.params import Model
from synth.schema.text import Text
from synth.schema.types import Json
from synth.schema.validation import json_from, parse, shown
from synth.studies.papers.cases import PAPERS
from synth.web.forms import step_choices
from synth.web.forms.setups import MODELS, settle
from synth.web.lessons import LESSONS
from synth.web.messages.declared import PAGE_NAMES
from synth.web.messages.labels import labels_of
from synth.web.messages.lectures import MAX_STEP_TEXT, MAX_STEPS, MAX_TITLE, Lecture, Page, SavedLecture, Step
from synth.web.sharing import differences, tokens

_FORMAT = "array-synth-lecture"
_CARDS = {"learn": len(LESSONS), "papers": len(PAPERS)}
#: A comparison of eight algorithms has about a hundred.
_MOST_CONTROLS = 200
_LONGEST_NAME = 40


class _GivenStep(Model):
    page: Page
    setup: Json | None = None
    card: int | None = None
    text: str = ""
    controls: list[str] | None = None


class _Title(Model):
    title: str


def checked(given: object) -> Lecture:
    """Return a lecture with every set-up whole and valid. Those given may be differences from the frozen defaults."""
    if not isinstance(given, dict) or not isinstance(given.get("steps"), list):
        raise InputError("it is not a lecture, since it has no list of steps.", code="not_a_lecture")
    if unknown := [key for key in given if key not in ("title", "steps")]:
        raise InputError(f"a lecture has a title and steps, but no {shown(unknown[0])}.", code="unknown_field")
    title, count = parse(_Title, {"title": given.get("title", "")}).title, len(given["steps"])
    _check_text("its title", title, MAX_TITLE)
    if not count:
        raise InputError("it has no steps.", code="wrong_length", path="steps")
    if count > MAX_STEPS:
        raise InputError(f"it has {count:,} steps; at most {MAX_STEPS} are allowed.", code="too_large", path="steps")
    steps = []
    for index, step in enumerate(given["steps"]):
        with refusals_after(f"in step {index + 1},", f"steps[{index}]"):
            steps.append(_checked_step(step))
    return {"title": title, "steps": steps}


def saved(lecture: Lecture) -> SavedLecture:
    """Return a checked lecture as a token and as a file. One too large to be opened again raises InputError."""
    title, steps = lecture["title"], [_shortened(step) for step in lecture["steps"]]
    text = _file_text(title, steps)
    if (size := len(text.encode())) > tokens.MAX_BYTES:
        largest = max(range(len(steps)), key=lambda index: len(json.dumps(steps[index])))
        message = f"it takes {size:,} bytes; the limit is {tokens.MAX_BYTES:,}. Step {largest + 1} is the largest."
        raise InputError(message, code="too_large", path=f"steps[{largest}]")
    words = "-".join(["lecture", *re.findall(r"[^\W_]+", title.lower())])
    name = f"{words[:_LONGEST_NAME].rstrip('-')}.json"
    return {"token": tokens.pack({"title": title, "steps": steps}), "name": name, "text": text}


def from_token(token: str) -> Lecture:
    """Return the lecture in a link's token, or raise InputError."""
    version, given = tokens.unpack(token)
    _check_version(version)
    return checked(given)


def from_file(content: bytes) -> Lecture:
    """Return the lecture in a file, which may be in any Unicode encoding, or raise InputError."""
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than {MAX_FILE_BYTES // 2**20} MB.", code="too_large")
    given = json_from(content, "the file")
    if given.pop("format", None) != _FORMAT:
        raise InputError(f'the file is not a lecture, since its "format" is not "{_FORMAT}".', code="not_a_lecture")
    _check_version(given.pop("version", None))
    return checked(given)


@contextmanager
def refusals_after(opening: str, path: str = "") -> Iterator[None]:
    """Raise any InputError again with these words before its message, and this path before its own."""
    try:
        yield
    except InputError as error:
        whole_path = ".".join(filter(None, [path, error.path]))
        raise InputError(Text("{} {}", opening, error.text), code=error.code, path=whole_path) from None


def _check_version(version: object) -> None:
    if isinstance(version, int):
        tokens.refuse_if_newer(version)
    if version != differences.VERSION:
        message = f"its version is {shown(version)}, but a lecture's is {differences.VERSION}."
        raise InputError(message, code="not_a_lecture", path="version")


def _check_text(name: str, text: str, limit: int) -> None:
    if len(text) > limit:
        raise InputError(f"{name} has {len(text):,} characters; at most {limit} are allowed.", code="wrong_length")
    # JSON can spell half of a surrogate pair, which no file can hold.
    if broken := re.search(r"[\ud800-\udfff]", text):
        raise InputError(f"character {broken.start() + 1} of {name} is not valid Unicode.", code="wrong_type")


def _checked_step(given: object) -> Step:
    if not isinstance(given, dict):
        raise InputError(f"there is {shown(given)} in place of an object with a page.", code="wrong_type")
    step = parse(_GivenStep, given)
    page, name = step.page, PAGE_NAMES[step.page]
    _check_text("the text", step.text, MAX_STEP_TEXT)
    if step.card is not None and not 1 <= step.card <= _CARDS.get(page, 0):
        cards = f"cards 1 to {_CARDS[page]}" if page in _CARDS else "no cards"
        raise InputError(f"the card is {shown(step.card)}, but {name} has {cards}.", code="out_of_range", path="card")
    if page not in MODELS:
        if step.setup or step.controls:
            raise InputError(f"{name} can have neither a set-up nor controls.", code="does_not_apply")
        return {"page": page, "setup": None, "card": step.card, "text": step.text, "controls": None}
    # A form passes over an unknown field or option, so the model itself has to refuse those first.
    valid = parse(MODELS[page], differences.completed(page, step.setup or {}))
    setup = settle(page, valid.model_dump(mode="json")).model_dump(mode="json")
    controls = None if step.controls is None else _checked_controls(page, setup, step.controls)
    return {"page": page, "setup": setup, "card": None, "text": step.text, "controls": controls}


def _checked_controls(page: str, setup: Json, paths: list[str]) -> list[str]:
    """The paths, each once. One may be of a control that appears only after another choice is made."""
    if len(paths) > _MOST_CONTROLS:
        message = f"there are {len(paths):,} controls; at most {_MOST_CONTROLS} are allowed."
        raise InputError(message, code="too_large", path="controls")
    declared, in_form = labels_of(MODELS[page]), {control["path"] for control in step_choices.offered(page, setup)}
    for path in paths:
        if path not in in_form and re.sub(r"\.[0-9]{1,2}\.", ".", path, count=1) not in declared:
            message = f"{PAGE_NAMES[page]} has no control called {shown(path)}."
            raise InputError(message, code="unknown_field", path="controls")
    return list(dict.fromkeys(paths))


def _shortened(step: Step) -> Json:
    """The step as it is stored: with its set-up as differences, and without what it does not have."""
    setup = differences.from_defaults(step["page"], step["setup"]) if step["setup"] else None
    fields = {"page": step["page"], "card": step["card"], "text": step["text"] or None, "setup": setup or None}
    return {key: value for key, value in (fields | {"controls": step["controls"]}).items() if value is not None}


def _file_text(title: str, steps: list[Json]) -> str:
    """JSON with one line for each field of a step. Indenting it all would give every weight a line of its own."""

    def lines(record: Json, indent: str) -> str:
        return ",\n".join(f'{indent}"{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in record.items())

    head = lines({"format": _FORMAT, "version": differences.VERSION, "title": title}, " " * 2)
    body = ",\n".join(f"    {{\n{lines(step, ' ' * 6)}\n    }}" for step in steps)
    return f'{{\n{head},\n  "steps": [\n{body}\n  ]\n}}\n'
