"""The tray of kept designs, which Synthesize, Explore and Compare share."""

from dash import html
from dash.development.base_component import Component

from synth.web.layout import parts


def buttons(*, is_main_action: bool = False) -> list[Component]:
    """Return the toolbar's buttons that keep a design and that open the tray."""
    keep = parts.action(
        "keep",
        "Keep",
        icon="bookmark-plus",
        primary=is_main_action,
        title="Keep this design to compare others with (K)",
    )
    opener = parts.action("tray", "Designs", icon="collection", title="The kept designs and the recent runs")
    opener.children = [
        *opener.children,
        html.Span(className="count", **parts.aria(hidden="true"), **parts.data(slot="kept-count")),
    ]
    return [keep, opener]


def panel() -> html.Section:
    """Return the tray itself."""
    return parts.card(
        "tray",
        "Kept designs",
        parts.slot("tray", "scroll", tabIndex="0"),
        parts.action("open-result", "Open a saved result…"),
        parts.action("tray", "Close the tray", icon="x-lg", bare=True),
    )
