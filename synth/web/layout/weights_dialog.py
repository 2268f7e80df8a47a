"""The dialog that imports weights into Explore."""

from dash import html

from synth.web.layout import corrections
from synth.web.layout.paste_dialog import paste_dialog

_CORRECTIONS = (
    "columns",
    "spacing",
    "frequency_hz",
    "wave_speed",
    "length_unit",
    "amplitude_unit",
    "phase_unit",
    "phase_bits",
    "conjugate",
    "decimal",
    "half",
    "shared_centre",
)


def dialog() -> html.Dialog:
    """Return the dialog, with the controls that correct how a file of weights is read."""
    return paste_dialog(
        "import",
        title="Import weights",
        help="CSV, Excel, HFSS, CST, MATLAB, NumPy, Acoular's XML, a saved result or positions alone.",
        prompt="Or paste here",
        example="w = [0.4, 0.8, 1, 0.8, 0.4]",
        options=corrections.controls("import", "skip,amplitude", _CORRECTIONS),
    )
