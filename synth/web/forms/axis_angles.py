"""Angles from the array's axis, on Explore's form and in its refusals. A draft's own stay from broadside."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from synth.schema.errors import InputError, Notice
from synth.schema.text import FieldName, Text
from synth.studies.explore.exploration import Exploration
from synth.web.forms.drafts import Draft, Field

_FROM, _TO = "beam.shape.from_deg", "beam.shape.to_deg"
_DIRECTIONS = ("beam.steer_deg", _FROM, _TO)
_RANGE = "from 0 to 180°, measured from the axis"


def is_chosen(draft: Draft) -> bool:
    """Return whether the form measures its angles from the array's axis."""
    return draft.data.get("angles_from") == "axis"


def is_direction(path: str) -> bool:
    """Return whether the field is a direction. A width, such as the transition, is the same from either side."""
    return path in _DIRECTIONS or (path.startswith("method.interferers") and path.endswith(".angle_deg"))


def turned(fields: list[Field]) -> list[Field]:
    """Return the fields with angles from the axis. Those run the other way, so a top's two ends change places."""
    by_path = {field.path: field for field in fields}
    shown = []
    for place in fields:
        field = by_path[{_FROM: _TO, _TO: _FROM}.get(place.path, place.path)]
        if is_direction(field.path):
            is_number = isinstance(field.value, int | float) and abs(field.value) < 1e9
            field = replace(
                field,
                about=replace(place.about, limits=(0, 180), usual=(0, 180)),
                value=round(90 - field.value, 9) if is_number else field.value,
                help="The beam's angle from the axis." if field.path == "beam.steer_deg" else place.help,
            )
        shown.append(field)
    return shown


@contextmanager
def in_refusals(page: object, values: object) -> Iterator[None]:
    """Replace a refusal that quotes an angle from broadside with one from the axis, chosen by its code and path."""
    try:
        yield
    except InputError as error:
        if page != "explore" or not is_chosen(draft := Draft(Exploration, values)):
            raise
        notices = [notice.model_copy(update={"text": _from_the_axis(notice, draft)}) for notice in error.notices]
        raise InputError.of(*notices) from None


def _from_the_axis(notice: Notice, draft: Draft) -> str:
    if notice.code == "silent_element":
        return Text("The element does not radiate where the beam is aimed; aim elsewhere or change {array.element}.")
    if notice.code == "no_beam" or not is_direction(notice.path):
        return notice.text
    if notice.path in (_FROM, _TO):
        is_cosecant = draft.data["beam"]["shape"]["kind"] == "cosecant"
        more = " A cosecant is infinite at 90°, so both must lie on one side of that, at least 1° away." * is_cosecant
        return Text("{beam.shape.from_deg} must be below {beam.shape.to_deg}, and both {}.{}", _RANGE, more)
    more = " A difference pattern also needs room for a lobe on each side." * (notice.path == "beam.steer_deg")
    return Text("{} must be {}.{}", FieldName(notice.path), _RANGE, more)
