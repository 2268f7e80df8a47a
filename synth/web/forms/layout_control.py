"""The control for the user's own layout."""

from dash import html
from dash.development.base_component import Component

from synth.arrays.geometry.planar import Custom
from synth.files.layouts import summary_of
from synth.schema.errors import InputError
from synth.schema.validation import parse
from synth.web.forms.drafts import Field
from synth.web.layout import corrections
from synth.web.layout.paste_dialog import paste_dialog, summary_row

_CORRECTIONS = ("frequency_hz", "wave_speed", "columns", "length_unit", "decimal")


def summary(field: Field) -> list[Component]:
    """Return the form's row for a layout: its label, a button that opens the dialog, and a summary."""
    return summary_row("layout", field.about.label, _in_words(field.value))


def _in_words(positions: object) -> str:
    if not positions:
        return "No layout yet. Give each element's x and y, and its z if it has one."
    try:
        return summary_of(parse(Custom, {"positions": positions}).build())
    except InputError:
        return "These positions make no array."  # The page's banner says why.


def dialog() -> html.Dialog:
    """Return the dialog that reads a layout from a file or from pasted text."""
    return paste_dialog(
        "layout",
        title="Your own layout",
        help="Give x, y and any z, in wavelengths or in metres with a frequency. "
        "A file may be CSV, text, Excel, JSON, MATLAB, NumPy, Acoular's XML, a weight file or a saved result.",
        prompt="Or paste positions, one element a line",
        example="x, y\n0, 0\n0.5, 0\n0.25, 0.43",
        options=corrections.controls("layout", "skip,x,y,z", _CORRECTIONS),
    )
