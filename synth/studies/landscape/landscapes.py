"""The landscapes: ordinary problems on a mirrored line, with all but two pairs of elements held still."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from synth.problems.problem import Problem
from synth.schema.types import Floats
from synth.spec import Spec, load_spec
from synth.studies.landscape.valleys import Survey, survey

#: No two elements come closer than this, in wavelengths.
_MIN_SPACING = 0.25


@dataclass(frozen=True)
class FreePair:
    """Two opposite elements, whose amplitude or distance from the centre is one gene."""

    name: str
    #: Counted from the ends of the line, which are pair 0.
    index: int
    low: float
    high: float


@dataclass(frozen=True)
class Landscape:
    """A point of the unit square gives each free pair a value in its range."""

    title: str
    description: str
    quantity: Literal["amplitude", "position"]
    #: Each pair's amplitude or distance from the centre, from the ends inwards. A free pair has None.
    held: tuple[float | None, ...]
    across: FreePair
    up: FreePair
    mainlobe_deg: float

    @cached_property
    def spec(self) -> Spec:
        """The spec of the whole problem, in which every pair is free."""
        placed = {"aperture": 2 * (self.held[0] or 0), "min_spacing": _MIN_SPACING}
        control = {"kind": self.quantity, "symmetric": True, **(placed if self.quantity == "position" else {})}
        goal = {"mainlobe_deg": self.mainlobe_deg}
        return load_spec({"array": {"n": 2 * len(self.held)}, "control": control, "goal": goal})

    @cached_property
    def problem(self) -> Problem:
        """The problem of `spec`, which is built once."""
        return self.spec.problem()

    def genes(self, points: Floats) -> Floats:
        """The whole problem's genes for these points of the unit square, with a row for each point."""
        values = np.tile(np.array(self.held, float), (len(points), 1))
        for pair, shares in zip((self.across, self.up), points.T, strict=True):
            values[:, pair.index] = pair.low + shares * (pair.high - pair.low)
        if self.quantity == "amplitude":
            return values
        # A position's gene is in proportion to the room that its gap has beyond the least.
        gaps = -np.diff(values, append=-values[:, -1:])
        room: Floats = np.maximum(gaps - _MIN_SPACING, 0) / values[:, :1]
        return room

    def costs(self, points: Floats) -> Floats:
        """The cost in dB of each of these points of the unit square, which are given one a row."""
        return self.problem.costs(self.genes(points)).astype(float)

    @cached_property
    def survey(self) -> Survey:
        """The map of the cost with its valleys, which is computed once."""
        return survey(self.costs)


# The two landscapes of positions were picked because their deepest valley lies off the edge, a dB below the next.
LANDSCAPES = {
    "one": Landscape(
        "One valley",
        "Six elements half a wavelength apart, with the inner pair at amplitude 1 and the other two pairs free.",
        "amplitude",
        held=(None, None, 1),
        across=FreePair("Outer pair's amplitude", 0, 0, 1),
        up=FreePair("Middle pair's amplitude", 1, 0, 1),
        mainlobe_deg=56,
    ),
    "several": Landscape(
        "Several valleys",
        "Eight equal elements over 10 λ, of which two pairs slide along the line.",
        "position",
        held=(5, None, 2.25, None),
        across=FreePair("Inner pair's position", 3, 0.25, 2),
        up=FreePair("Third pair's position", 1, 2.5, 4.75),
        mainlobe_deg=14,
    ),
    "many": Landscape(
        "Many valleys",
        "Six equal elements over 10 λ, of which two pairs slide along the line.",
        "position",
        held=(5, None, None),
        across=FreePair("Inner pair's position", 2, 0.25, 1.75),
        up=FreePair("Middle pair's position", 1, 2, 4.75),
        mainlobe_deg=14,
    ),
}
