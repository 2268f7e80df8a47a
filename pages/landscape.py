"""Watch an algorithm search a cost that has two genes, and step through what it does to each member."""

import dash
from dash import html
from dash.development.base_component import Component

from synth.studies.landscape.setup import LandscapeSetup
from synth.web.forms import controls
from synth.web.forms.drafts import Draft
from synth.web.layout import parts

dash.register_page(__name__, path="/landscape", name="Landscape", title="Landscape · Array Synth", order=2.5)  # type: ignore[no-untyped-call]

#: In generations a second.
PACES = {"3": "Normal", "1": "Slow", "10": "Fast"}


def sidebar(draft: Draft) -> list[Component]:
    def algorithm(place: str) -> list[Component]:
        # The limit decides what a particle's step looks like, so here it is no expert's matter.
        return [controls.row(field, unfolded=field.path.endswith(".max_velocity")) for field in draft.under(place)]

    return [
        controls.section("Search", *controls.rows(draft.under("landscape", "population", "generations", "seed"))),
        controls.section("Algorithm", *algorithm("first")),
        controls.section("Second algorithm", *controls.rows(draft.under("side_by_side")), *algorithm("second")),
    ]


def search(name: str) -> html.Section:
    panel = parts.sheet(name, "Search")
    panel.children = [*panel.children, parts.slot(f"{name}-step", "step-sentence", role="status")]
    return panel


layout = parts.workbench(
    "landscape",
    "Watch a search on its landscape",
    controls.form("landscape", LandscapeSetup, sidebar),
    html.Div(
        [
            parts.action("run", "Run", icon="play-fill", primary=True, title="Play from the first generation (R)"),
            parts.action("next-seed", "Next seed", title="Run again from another first population"),
            html.Div(
                [
                    parts.action("back", "Step back", icon="chevron-bar-left", bare=True),
                    parts.action("pause", "Play", icon="play-fill", bare=True),
                    parts.action("step", "Step forward", icon="chevron-bar-right", bare=True, title="Next mark (→)"),
                    parts.slot("timeline", "timeline"),
                    parts.slot("status", "status"),
                ],
                className="playback",
            ),
            parts.picker("speed", "Pace", PACES),
            parts.picker("followed", "Follow", {}),
            parts.action("close-up", "Close-up", title="Magnify the step of the member that is followed"),
        ],
        className="toolbar",
    ),
    parts.messages(),
    parts.slot("description", "description"),
    html.Div(
        [
            search("first"),
            search("second"),
            parts.sheet("design", "Pattern"),
            parts.sheet("descent", "Best cost so far"),
        ],
        className="plots",
    ),
)
