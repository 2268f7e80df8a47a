"""A control's label, for a page's layout."""

from synth.web.messages.labels import LABELS


def label_of(path: str) -> str | None:
    """Return the label of the control for a spec's field, or None if there is no such field."""
    return LABELS.get(path)
