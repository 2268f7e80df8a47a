"""What the sweep form offers: the numbers that matter to the problem in hand, and values to start each with."""

import math
from contextlib import suppress
from functools import reduce
from typing import Literal

from synth.arrays.geometry.planar import Rectangular
from synth.schema.errors import InputError
from synth.schema.params import Model, Param
from synth.schema.validation import parse
from synth.spec import Spec
from synth.studies.setup import StudySetup
from synth.studies.sweep import is_sweepable, point_of, sweepable
from synth.web.forms.drafts import Draft

_COUNTS = {"parameter": 5, "series": 3}
#: A slider's usual range is about this many steps of a suggested sweep.
_STEPS_IN_RANGE = 12


class SweepChoice(Model):
    """A page asks for values for one of the sweep's two fields, which its user has just chosen."""

    axis: Literal["parameter", "series"]
    draft: dict[str, object]


def offered(draft: Draft) -> dict[str, str]:
    """Return the label of each parameter that can be swept, by its path. Only those that have an effect are given."""
    fields = {field.path.removeprefix("spec."): field for field in draft.under("spec")}
    if "goal.mainlobe_deg" in fields and fields["goal.mainlobe_deg"].value is not None:
        # It only sizes an automatic region.
        del fields["goal.mainlobe_factor"]
    if "array.rings" in fields:
        # Radii and counts, where they are given, take the place of the numbers that they would follow from.
        given = [bool(fields[path].value) for path in ("array.radii", "array.counts")]
        if any(given):
            del fields["array.rings"]
        if all(given):
            del fields["array.spacing"]
    return {
        path: field.about.label
        for path, field in fields.items()
        if field.kind in ("number", "integer") and is_sweepable(path, field.about)
    }


def suggested_values(choice: SweepChoice) -> list[float]:
    """Return round values near the problem's own, each of which is valid with the sweep's other values."""
    data = Draft(StudySetup, choice.draft).data
    spec, sweep = parse(Spec, data["spec"]), data.get("sweep", {})
    path, known = str(sweep.get(choice.axis)), sweepable(spec)
    if path not in known:
        return []
    other, values = ("series", "series_values") if choice.axis == "parameter" else ("parameter", "values")
    partners: list[dict[str, float]] = [{}]
    if str(sweep.get(other)) in known.keys() - {path} and isinstance(sweep.get(values), list):
        numbers = [value for value in sweep[values] if isinstance(value, int | float) and abs(value) < 1e15]
        partners = [{sweep[other]: extreme(numbers)} for extreme in (min, max) if numbers] or partners

    def runs(value: float) -> bool:
        try:
            return all(point_of(spec, {path: value, **partner}) for partner in partners)
        except InputError:
            return False

    candidates, chosen = _nearest_first(known[path], _present_value(spec, path)), list[float]()
    for value in candidates:
        if len(chosen) < _COUNTS[choice.axis] and runs(value):
            chosen.append(value)
    # If the fault lies elsewhere, the preview will name it.
    return sorted(chosen if len(chosen) > 1 else candidates[: _COUNTS[choice.axis]])


def _present_value(spec: Spec, path: str) -> float | None:
    with suppress(InputError):
        spec = spec.filled()
    if path == "array.spacing_y" and isinstance(spec.array, Rectangular):
        return spec.array.row_spacing
    if path == "goal.steer_phi_deg":
        return spec.goal.planes_deg[0]
    value: object = reduce(getattr, path.split("."), spec)
    return value if isinstance(value, int | float) else None


def _nearest_first(about: Param, present: float | None) -> list[float]:
    assert about.usual
    low, high = about.usual
    centre = (low + high) / 2 if present is None else present
    # A value far outside the slider's range needs steps of its own size.
    rough = max((high - low) / _STEPS_IN_RANGE, abs(centre) / _STEPS_IN_RANGE, about.step)
    decade = 10.0 ** math.floor(math.log10(rough))
    stride = min((decade * digit for digit in (1, 2, 5, 10)), key=lambda step: abs(math.log(step / rough)))
    offsets = sorted(range(-_STEPS_IN_RANGE, _STEPS_IN_RANGE + 1), key=lambda offset: abs(offset - 0.1))
    values = [round((round(centre / stride) + offset) * stride, 9) for offset in offsets]
    return [value for value in values if not low <= centre <= high or low <= value <= high]
