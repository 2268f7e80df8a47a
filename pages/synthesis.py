"""Pick an array, a goal and an algorithm, press Run, and watch."""

import dash
from dash.development.base_component import Component

from synth.spec import Spec
from synth.web.forms import controls
from synth.web.forms.drafts import Draft
from synth.web.layout import parts, tray

dash.register_page(__name__, path="/", name="Synthesize", title="Array Synth", order=0)  # type: ignore[no-untyped-call]


def sidebar(draft: Draft) -> list[Component]:
    return [
        controls.section("Array", *controls.rows(draft.under("array", "control"))),
        controls.section("Goal", *controls.rows(draft.under("goal"))),
        controls.section("Search", *controls.rows(draft.under("algorithm", "evaluations", "seed", "target_cost"))),
    ]


layout = parts.workbench(
    "synthesis",
    "Synthesize a pattern",
    controls.form("synthesis", Spec, sidebar),
    parts.transport(
        *tray.buttons(),
        parts.export_menu(
            parts.action("explore", "Open in Explore"),
            parts.action("export", "Result (JSON)", value="result"),
            parts.action("export", "Python that repeats it", value="python"),
        ),
    ),
    parts.messages(),
    parts.slot("tiles", "tiles"),
    parts.summary(),
    parts.plots(
        parts.sky(),
        parts.plot(
            "pattern",
            "Pattern",
            parts.plane_picker(),
            parts.action("magnify-top", "Magnify the top", hidden=True),
            parts.action("overlay-optimum", "Show the optimum"),
        ),
        tray.panel(),
        parts.plot("polar", "Polar pattern"),
        parts.plot("genes", "Genes", parts.action("hide-population", "Hide the population")),
        parts.plot(
            "convergence",
            "Convergence",
            parts.action("population", "Show the population", title="Draw the search's members beside its best"),
        ),
        parts.plot("weights", "Weights"),
        parts.layout(),
    ),
)
