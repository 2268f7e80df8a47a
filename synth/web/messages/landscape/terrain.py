"""A landscape as a page draws it: the cost at every sample, the valleys, and the array that a point stands for."""

from typing import Literal

import numpy as np
from typing_extensions import TypedDict

from synth.schema.errors import InputError
from synth.schema.validation import shown
from synth.studies.landscape.landscapes import LANDSCAPES, FreePair, Landscape
from synth.web.messages.landscape.marks import listed


class GeneAxis(TypedDict):
    """One side of the map: the quantity that its gene sets, and the range of that."""

    name: str
    unit: str
    low: float
    high: float
    #: The two elements that it sets.
    elements: list[int]


class LineDesign(TypedDict):
    """A line's elements: their x in wavelengths, and their amplitudes."""

    positions: list[float]
    amplitudes: list[float]


class Valley(TypedDict):
    """A valley's local minimum: its place in the unit square, "floor", and its cost in dB."""

    floor: list[float]
    cost: float


class Terrain(TypedDict):
    """A landscape's map. The costs are in dB."""

    name: str
    title: str
    description: str
    quantity: Literal["amplitude", "position"]
    axes: list[GeneAxis]
    #: A row for each step up, and a column for each step across.
    costs: list[list[float]]
    #: The deepest first.
    valleys: list[Valley]
    #: The lines that enclose the deepest valley, each as its two ends. A verdict counts the members inside them.
    border: list[list[list[float]]]
    #: The designs at (0, 0), (1, 0) and (0, 1). Every other point's follows from them in proportion.
    corners: list[LineDesign]
    mainlobe_deg: float


def terrain(name: object) -> Terrain:
    """The map of the landscape with this name. Any other value raises InputError."""
    if not isinstance(name, str) or name not in LANDSCAPES:
        message = f"There is no landscape called {shown(name)}."
        raise InputError(message, code="unknown_option", path="landscape")
    landscape = LANDSCAPES[name]
    survey, corners = landscape.survey, landscape.genes(np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]))
    minima = zip(listed(survey.minima), survey.minimum_costs.round(5).tolist(), strict=True)
    cost = f"The cost is the highest sidelobe, counting all beyond ±{landscape.mainlobe_deg / 2:g}°."
    return {
        "name": name,
        "title": landscape.title,
        "description": f"{landscape.description} {cost}",
        "quantity": landscape.quantity,
        "axes": [_axis(landscape, pair) for pair in (landscape.across, landscape.up)],
        "costs": survey.costs.round(2).tolist(),
        "valleys": [{"floor": point, "cost": cost} for point, cost in minima],
        "border": [listed(line) for line in survey.border_of(0)],
        "corners": [
            {"positions": design.array.positions[:, 0].tolist(), "amplitudes": np.abs(design.weights).tolist()}
            for design in map(landscape.problem.design, corners)
        ],
        "mainlobe_deg": landscape.mainlobe_deg,
    }


def _axis(landscape: Landscape, pair: FreePair) -> GeneAxis:
    return {
        "name": pair.name,
        "unit": "λ" if landscape.quantity == "position" else "",
        "low": pair.low,
        "high": pair.high,
        "elements": [pair.index, 2 * len(landscape.held) - 1 - pair.index],
    }
