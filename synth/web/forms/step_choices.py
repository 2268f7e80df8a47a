"""The controls from which a lecturer chooses those that a step shows."""

import re
from collections import Counter

from synth.web.forms.controls import ESSENTIAL
from synth.web.forms.drafts import Draft, Field
from synth.web.forms.setups import model_of
from synth.web.messages.lectures import StepControl

_KINDS = ("number", "integer", "choice", "switch", "numbers", "integers")
_ITEMS = {"entries": "Entry", "interferers": "Interferer"}
_PLACES = {"first": "First", "second": "Second"}


def offered(page: str, setup: object) -> list[StepControl]:
    """Return each number, choice, switch and list of numbers in the page's form for this set-up, with its own label."""
    draft = Draft(model_of(page), setup)
    fields = [field for field in draft.fields if _is_offered(field, draft)]
    counts = Counter(field.about.label for field in fields)
    return [
        {
            "path": field.path,
            "label": _label(field, is_repeated=counts[field.about.label] > 1),
            "is_usual": bool(ESSENTIAL.fullmatch(field.path)),
        }
        for field in fields
    ]


def _is_offered(field: Field, draft: Draft) -> bool:
    if field.kind not in _KINDS and field.path not in ("sweep.parameter", "sweep.series"):
        return False
    # A comparison runs its entries, so its form leaves the spec's own algorithm out.
    if draft.data.get("mode") == "compare" and field.path.startswith("spec.algorithm."):
        return False
    # Given weights bring their own positions, so only the element is left of the array.
    if draft.data.get("weights") and field.path.startswith("array.") and not field.path.startswith("array.element."):
        return False
    # Nulls and zeros are edited in a table or on a plot.
    return not {"nulls", "placed"} & set(field.path.split("."))


def _label(field: Field, *, is_repeated: bool) -> str:
    """The field's label, after the entry, the interferer or the one of two algorithms that it belongs to."""
    label, place = field.about.label, field.path.partition(".")[0]
    if item := re.search(r"(entries|interferers)\.(\d+)\.", field.path):
        return f"{_ITEMS[item[1]]} {int(item[2]) + 1}: {label}"
    return f"{_PLACES[place]}: {label}" if is_repeated and place in _PLACES else label
