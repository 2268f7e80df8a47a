"""Lay plots out in one Plotly figure, in the pages' light theme."""

import re
from collections.abc import Callable, Sequence, Sized
from dataclasses import dataclass, field
from functools import cache
from html import escape
from typing import TypeAlias

from plotly.graph_objects import Figure
from plotly.subplots import make_subplots

from synth.paths import ASSETS
from synth.schema.errors import InputError
from synth.schema.types import Json
from synth.schema.validation import shown
from synth.spec import algorithm_styles

_ROW_HEIGHT = 350


@dataclass(frozen=True)
class Panel:
    """One plot of a figure: its title, and its traces and axes as Plotly's plain data."""

    title: str
    traces: list[Json]
    xaxis: Json = field(default_factory=dict)
    yaxis: Json = field(default_factory=dict)
    #: For the traces that have ``"secondary_y": True``.
    right: Json | None = None
    polar: Json | None = None
    #: Whether a unit is as long across as it is up.
    is_square: bool = False


#: By name. A panel is made only if it is asked for.
Panels: TypeAlias = dict[str, Callable[[], Panel]]


@cache
def colour(name: str) -> str:
    """Return the light theme's value of one of the pages' CSS variables, such as "ink" or "algorithm-de"."""
    if name.startswith("algorithm-"):
        value = algorithm_styles()[name.removeprefix("algorithm-")].colours.light
    else:
        # The light theme comes first in the stylesheet.
        found = re.search(rf"--{name}: ([^;]+);", (ASSETS / "css" / "theme.css").read_text(encoding="utf-8"))
        assert found, name
        value = found[1]
    return colour(value.removeprefix("var(--").removesuffix(")")) if value.startswith("var(") else value


def faded(hex_colour: str, opacity: float) -> str:
    """Return a colour of six hex digits as rgba(), with this opacity from 0 to 1."""
    red, green, blue = bytes.fromhex(hex_colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def plain(text: str) -> str:
    """Return text with its markup escaped. Plotly reads labels as HTML, and a user's label must stay text."""
    return escape(text, quote=False)


def line(x: Sized, y: object, name: str, color: str, width: float = 2.2, dash: str = "solid", **more: object) -> Json:
    """Return a Plotly trace of a line through these points, or of a marker if there is only one."""
    style = {"color": color, "width": width, "dash": dash}
    return {
        "type": "scatter",
        "mode": "markers" if len(x) == 1 else "lines",
        "x": x,
        "y": y,
        "name": plain(name),
        "line": style,
        **more,
    }


def assemble(available: Panels, names: Sequence[str], title: str) -> Figure:
    """Return one figure of the named panels in two columns, or of all if none is named.

    An unknown name raises InputError.
    """
    for name in names:
        if not isinstance(name, str) or name not in available:
            message = f"There is no plot {shown(name)}; allowed: {', '.join(available)}."
            raise InputError(message, code="unknown_option", path="names")
    panels = [available[name]() for name in dict.fromkeys(names or available)]
    columns = min(len(panels), 2)
    rows = -(-len(panels) // columns)
    cells: list[Json] = [{"type": "polar"} if each.polar else {"secondary_y": bool(each.right)} for each in panels]
    if len(cells) % columns:
        cells[-1]["colspan"] = columns
    figure = make_subplots(
        rows,
        columns,
        specs=[[*cells, None][row * columns : (row + 1) * columns] for row in range(rows)],
        subplot_titles=[f"<b>{plain(each.title)}</b>" for each in panels],
        horizontal_spacing=0.14,
        vertical_spacing=0.32 / rows,
    )
    for at, panel in enumerate(panels):
        _fill(figure, panel, at // columns + 1, at % columns + 1)
    figure.update_annotations(font_size=14, yshift=14)
    figure.update_layout(
        template="none",
        title={"text": plain(title), "x": 0.01, "y": 1, "yanchor": "top", "pad": {"t": 12}, "font": {"size": 14}},
        font={"family": "Inter, system-ui, sans-serif", "size": 12, "color": colour("ink")},
        paper_bgcolor=colour("panel"),
        plot_bgcolor=colour("panel"),
        legend={"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom"},
        margin={"l": 60, "r": 30, "t": 80, "b": 90},
        height=_ROW_HEIGHT * rows + 100,
    )
    return figure


def _fill(figure: Figure, panel: Panel, row: int, col: int) -> None:
    place, grid = {"row": row, "col": col}, {"gridcolor": colour("grid"), "linecolor": colour("grid")}
    for trace in map(dict, panel.traces):
        side = {"secondary_y": True} if trace.pop("secondary_y", False) else {}
        figure.add_trace(trace, **place, **side)
    if panel.polar:
        figure.update_polars(panel.polar, **place).update_polars(radialaxis=grid, angularaxis=grid, **place)
        return
    style = grid | {"zeroline": False, "title_font": {"size": 12, "color": colour("muted")}, "title_standoff": 6}
    figure.update_xaxes(style | panel.xaxis, **place)
    figure.update_yaxes(style | panel.yaxis, secondary_y=False, **place)
    if panel.right:
        figure.update_yaxes(style | panel.right, showgrid=False, secondary_y=True, **place)
    axes = figure.get_subplot(row, col)
    if panel.is_square:
        axes.xaxis.update(constrain="domain")
        axes.yaxis.update(constrain="domain", scaleanchor=axes.yaxis.anchor)
    # A colour bar belongs beside its own plot.
    low, high = axes.yaxis.domain
    bar = {"x": axes.xaxis.domain[1], "y": (low + high) / 2, "len": high - low, "thickness": 10, "outlinewidth": 0}
    figure.update_traces(colorbar=bar, selector={"type": "heatmap"}, **place)
    figure.update_traces(marker_colorbar=bar, selector=_has_bar, **place)


def _has_bar(trace: Json) -> bool:
    return bool(trace["type"] == "scatter" and trace["marker"]["showscale"])
