"""Pieces that the pages are built from. The scripts find them by their `data-` attributes."""

from collections.abc import Sequence
from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component


def data(**values: str) -> dict[str, Any]:
    """Return the values as `data-` attributes, to pass to a component with ``**``."""
    return {f"data-{name}": value for name, value in values.items()}


def aria(**values: str) -> dict[str, Any]:
    """Return the values as `aria-` attributes, to pass to a component with ``**``."""
    return {f"aria-{name}": value for name, value in values.items()}


def action(
    name: str,
    label: str,
    *,
    icon: str = "",
    primary: bool = False,
    bare: bool = False,
    title: str = "",
    value: str = "",
    hidden: bool = False,
) -> html.Button:
    """A button that the page's script handles. A ``bare`` one shows only its icon."""
    text = html.Span(label, className="visually-hidden" if bare else "label")
    return html.Button(
        [html.Span(className=f"icon icon-{icon}"), text] if icon else text,
        type="button",
        hidden=hidden,
        title=title or (label if bare else None),
        className=f"btn btn-sm {'btn-primary' if primary else 'btn-quiet'}",
        **data(action=name, value=value),
    )


def slot(name: str, class_name: str = "", **attributes: Any) -> html.Div:
    """An empty element that the page's script fills."""
    return html.Div(className=class_name, **data(slot=name), **attributes)


def picker(name: str, label: str, options: dict[str, str]) -> html.Label:
    """A choice that only changes what is shown."""
    choices = [html.Option(text, value=value) for value, text in options.items()]
    select = html.Select(choices, className="form-select form-select-sm", **data(slot=name))
    return html.Label([html.Span(label), select], className=f"picker picker-{name}")


def card(
    name: str, title: str, body: Component | Sequence[Component], *tools: Component, number: int | None = None
) -> html.Section:
    """Return a panel with a title, and with its tools beside the title."""
    header = html.Div([html.H2(title, **data(slot=f"{name}-title")), *tools], className="card-head")
    content = [body] if isinstance(body, Component) else list(body)
    return html.Section(
        [header, *content],
        className=f"panel panel-{name}",
        **data(panel=name),
        **(data(card=str(number)) if number else {}),
    )


def plot(name: str, title: str, *tools: Component) -> html.Section:
    """Return a panel for a Plotly plot, with the tools that save and enlarge it."""
    return card(name, title, slot(name, "plot"), *tools, *_plot_tools(name))


def _plot_tools(name: str) -> list[Component]:
    """What every plot offers: saving it, and enlarging it to fill the window."""
    saves = [
        action("save-plot", kind.upper(), value=f"{name}.{kind}", title=f"Save as {kind.upper()}")
        for kind in ("svg", "png")
    ]
    return [html.Span(saves, className="saves"), enlarge()]


def enlarge() -> html.Button:
    """Return the button that makes a panel fill the window."""
    return action("enlarge", "Enlarge", icon="arrows-angle-expand", bare=True, title="Fill the window, or go back")


def menu(label: str, *items: Component, icon: str = "") -> html.Details:
    """Return a button that opens a list of these items."""
    summary = html.Summary(
        [html.Span(className=f"icon icon-{icon}"), html.Span(label, className="label")],
        className="btn btn-sm btn-quiet",
    )
    return html.Details([summary, html.Div(items, className="menu-items")], className="menu")


def slider(name: str, label: str, highest: int) -> html.Label:
    """Return a labelled slider over the whole numbers from 0 to ``highest``."""
    control = dbc.Input(id=name, type="range", min=0, max=highest, step=1, value=0, class_name="slider")
    return html.Label([html.Span(label, **data(slot=f"{name}-label")), control], className=f"picker picker-{name}")


def plane_picker() -> html.Span:
    """Which cut the pattern plots show. Beside a map the cut turns about the beam, and a ring has a choice."""
    options = {"beam": "The beam's cut", "phi": "Any plane φ", "azimuth": "The ring's plane"}
    controls = [picker("cut", "Show", options), slider("phi", "φ", 180), slider("turn", "Turn", 180)]
    return html.Span(controls, className="plane-picker")


def sky(*, with_lobes: bool = False) -> html.Section:
    """The u-v map, or in its place the 3D pattern or the grating-lobe diagram."""
    views = {"map": ("Map", "The pattern over u and v"), "surface": ("3D", "The pattern as a surface")}
    if with_lobes:
        views["lobes"] = ("Grating lobes", "Where the beam's repeats lie, in view and beyond it")
    buttons = [action("sky-view", label, title=title, value=view) for view, (label, title) in views.items()]
    chooser = html.Span(buttons, className="views", role="group", **aria(label="Show the sky as"))
    return card("sky", "Whole sky", [slot("map", "plot sheet"), slot("sky", "plot")], chooser, *_plot_tools("sky"))


def sheet(name: str, title: str) -> html.Section:
    """A plot that its script draws by hand."""
    return card(name, title, slot(name, "plot sheet"), *_plot_tools(name))


def layout() -> html.Section:
    """Return the panel that shows where the elements are."""
    return sheet("layout", "Layout")


def transport(*extras: Component) -> html.Div:
    """Return the bar with Run, Stop and the controls of the playback."""
    paces = {"5": "5 s", "0": "Instant", "2": "2 s", "15": "15 s", "40": "40 s"}
    return html.Div(
        [
            action("run", "Run", icon="play-fill", primary=True, title="Run (R)"),
            action("stop", "Stop", icon="stop-fill", title="Stop and keep the best so far (S)"),
            html.Div(
                [
                    action("back", "Step back", icon="chevron-bar-left", bare=True),
                    action("pause", "Pause", icon="pause-fill", bare=True),
                    action("step", "Step forward", icon="chevron-bar-right", bare=True),
                    slider("scrubber", "Generation", 1000),
                    picker("pace", "Pace", paces),
                ],
                className="playback",
            ),
            progress(),
            *extras,
        ],
        className="toolbar",
    )


def progress() -> html.Div:
    """Return a job's status line and its progress bar."""
    bar = html.Progress(max=1, value="0", **data(slot="progress"), **aria(label="Progress"))
    return html.Div([slot("status", "status"), bar], className="progress-block")


def messages() -> html.Div:
    """Return the two banners, for an error and for a notice."""
    return html.Div(
        [slot("error", "banner", role="alert"), slot("notice", "banner notice", role="status")], className="messages"
    )


def summary() -> html.Div:
    """Return the one sentence on what is displayed, and beside it the mark that all other notes wait behind."""
    notes = menu("Notes", slot("other-tiles", "tiles"), slot("notes"), icon="info-circle")
    return html.Div([slot("verdict", "verdict", role="status"), notes], className="summary")


def plots(*panels: Component) -> html.Div:
    """Return the grid of a page's plots, with the badge that marks them while they are old."""
    return html.Div([*panels, slot("age", "age")], className="plots")


def export_menu(*first: Component) -> html.Details:
    """Return the menu that saves a design as a file, with these items first."""
    forms = {
        "weights": "Weights (CSV)",
        "pattern": "Pattern (CSV)",
        "hfss": "Weights for HFSS",
        "cst": "Weights for CST",
    }
    frequency = dbc.Input(id="export-ghz", type="text", inputMode="decimal", value="10", size="sm")
    return menu(
        "Export",
        *first,
        *(action("export", label, value=form) for form, label in forms.items()),
        html.Label([html.Span("CST frequency, GHz"), frequency], className="picker"),
        icon="download",
    )


def workbench(page: str, title: str, sidebar: Sequence[Component], *stage: Component) -> html.Div:
    """Return a page with its controls on the left and its results on the right.

    The stores ``<page>-setup`` and ``<page>-result`` follow what it shows, for any Dash callback to read.
    """
    footer = html.Div(
        [
            action("expert", "Expert settings", icon="sliders"),
            action("reset", "Reset", title="Back to the defaults, with nothing drawn over them"),
            action("undo", "Undo", icon="arrow-counterclockwise", title="Undo the last edit (Ctrl-Z)"),
            action("redo", "Redo", icon="arrow-clockwise", bare=True, title="Redo (Ctrl-Shift-Z)"),
        ],
        className="sidebar-foot",
    )
    polar = action("polar", "Polar plot", title="Show the pattern as a polar plot")
    heading = html.Div([slot("setup-name", "setup-name"), polar], className="lecture-head")
    return html.Div(
        [
            html.H1(title, className="visually-hidden"),
            dcc.Store(id=f"{page}-setup"),
            dcc.Store(id=f"{page}-result"),
            html.Div([heading, *stage], className="stage"),
            html.Section(
                [html.Div(sidebar, className="sidebar-body"), footer], className="sidebar", **aria(label="Controls")
            ),
        ],
        id=f"{page}-page",
        className=f"workbench {page}",
        **data(page=page),
    )
