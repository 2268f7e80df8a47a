"""What a page shows, as plain data. `write_stored` records it from a release, and the tests read it again."""

import re

from playwright.sync_api import expect

_NAMED_CURVES = """plot => Object.fromEntries(
    (plot.data ?? []).filter((trace) => trace.name && trace.y?.length).map((trace) => [trace.name, [...trace.y]])
)"""

#: What the controls of earlier releases are called now.
_RENAMED = {"Steering": "Steer [θφ]"}


def _control(tab, label):
    return tab.control(re.compile(f"^{_RENAMED.get(label, re.escape(label))}$"))


def _tile_text(tab, name):
    """A tile may be among the notes, and one with no value is not shown."""
    return " ".join(tab.tile(name).all_text_contents())


def numbers_in(text):
    return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", text.replace("−", "-").replace(",", ""))]


def read_screen(tab, tiles=(), texts=(), plots=(), controls=()):
    """The numbers in these tiles, slots and plots, and the values of the controls that have these labels.

    Words are left out, since a release may reword them.
    """
    for plot in plots:
        expect(tab.slot(plot)).not_to_have_attribute("aria-busy", "true")
    return {
        "tiles": {name: numbers_in(_tile_text(tab, name)) for name in tiles},
        "texts": {name: numbers_in(tab.slot(name).inner_text()) for name in texts},
        "plots": {name: tab.slot(name).evaluate(_NAMED_CURVES) for name in plots},
        "controls": {label: _control(tab, label).input_value() for label in controls},
    }


def paper_optima(tab):
    """The levels of the optima that the first paper's picture has so far, by the number of their case."""
    points = tab.trace("levels-1", "Optimum") or {"x": [], "y": []}
    return {str(case): level for level, case in zip(points["x"], points["y"], strict=True) if level is not None}
