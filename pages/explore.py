"""Drag a slider and the pattern follows: tapers, textbook methods, given weights, and what hardware does to them."""

import dash
from dash import html
from dash.development.base_component import Component

from synth.arrays.hardware import Hardware
from synth.studies.explore.exploration import Exploration
from synth.studies.explore.methods import ByTaper
from synth.web.forms import controls, textbook_controls
from synth.web.forms.drafts import Draft
from synth.web.layout import parts, tray, weights_dialog

dash.register_page(__name__, path="/explore", name="Explore", title="Explore · Array Synth", order=1)  # type: ignore[no-untyped-call]


def sidebar(draft: Draft) -> list[Component]:
    is_real = draft.data["hardware"] != Hardware().model_dump()
    hardware = controls.fold("Hardware", controls.rows(draft.under("hardware")), is_in_use=is_real)
    folds = [hardware, *textbook_controls.rare_switches(draft)]
    element = [controls.row(field, unfolded=True) for field in controls.with_coupling(draft.under("array.element"))]
    onward = parts.action("synthesize-layout", "Synthesize this layout", icon="play-fill")
    if draft.data["weights"]:
        given = html.Div(
            [parts.slot("given"), parts.action("drop-weights", _way_back(draft))], className="given essential"
        )
        reading = controls.section("Read the pattern as", *textbook_controls.beam_rows(draft))
        return [controls.section("Given weights", given, onward, *element), reading, *folds]
    shape = [field for field in draft.under("array") if not field.path.startswith("array.element")]
    is_own = draft.data["array"]["kind"] == "custom"
    beam = controls.section("Beam", *textbook_controls.beam_rows(draft))
    return [
        controls.section("Array", *controls.rows(shape), *[onward] * is_own, *element),
        beam,
        *textbook_controls.interferers(draft),
        *folds,
    ]


def _way_back(draft: Draft) -> str:
    """Dropping the given weights brings back the method that the draft still holds."""
    for method in Draft(Exploration, {**draft.given, "weights": None}).under("method.name"):
        if method.value != ByTaper.tag():
            return f"Back to {method.options[method.value]}"
    return "Back to a taper"


layout = parts.workbench(
    "explore",
    "Explore patterns",
    controls.form("explore", Exploration, sidebar),
    html.Div(
        [
            *tray.buttons(is_main_action=True),
            html.Span(className="gap"),
            parts.action("import", "Import", icon="upload"),
            parts.export_menu(),
        ],
        className="toolbar",
    ),
    parts.messages(),
    parts.slot("tiles", "tiles"),
    parts.summary(),
    parts.plots(
        parts.plot(
            "pattern", "Pattern", parts.plane_picker(), parts.action("magnify-top", "Magnify the top", hidden=True)
        ),
        tray.panel(),
        parts.sheet("zeros", "Zeros of the array polynomial"),
        parts.plot("polar", "Polar pattern"),
        parts.plot("scan", "Active impedance", parts.picker("scanned", "Of element", {})),
        parts.plot("impedances", "All elements"),
        parts.plot("weights", "Weights"),
        parts.layout(),
        parts.sky(with_lobes=True),
        parts.card(
            "table", "Edit the weights", parts.slot("weight-table", "scroll", tabIndex="0"), parts.slot("table-pages")
        ),
    ),
    weights_dialog.dialog(),
)
