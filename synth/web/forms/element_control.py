"""The control for the user's own element pattern."""

from dash import html
from dash.development.base_component import Component

from synth.arrays.elements.patterns import Table
from synth.files.element_patterns import summary_of
from synth.schema.errors import InputError
from synth.schema.validation import parse
from synth.web.forms.drafts import Field
from synth.web.layout import corrections
from synth.web.layout.paste_dialog import paste_dialog, summary_row

_CORRECTIONS = ("columns", "gain_unit", "angle_unit", "angles_from", "frequency_hz", "decimal")


def summary(field: Field) -> list[Component]:
    """Return the form's row for a table of gains: its label, a button that opens the dialog, and a summary."""
    return summary_row("element", field.about.label, _in_words(field.value))


def _in_words(table: object) -> str:
    if not table:
        return "No table of angle and gain yet. Until there is one, the elements are isotropic."
    try:
        return summary_of(parse(Table, table))
    except InputError:
        return "This table makes no pattern."  # The page's banner says why.


def dialog() -> html.Dialog:
    """Return the dialog that reads an element's pattern from a file or from pasted text."""
    return paste_dialog(
        "element",
        title="Your own element pattern",
        help="Give the gain against the angle θ from broadside, in one cut or over θ and φ. "
        "A file may be CSV, text, Excel, .mat, .npz or MSI Planet, or come from HFSS, CST, FEKO or NEC.",
        prompt="Or paste angles and gains",
        example="angle, gain (dB)\n0, 6.5\n30, 5.1\n60, 0.4\n90, -9",
        options=corrections.controls("element", "theta,phi,gain", _CORRECTIONS),
    )
