"""The shapes that a beam can be given, and how far a pattern strays from one."""

import math
from typing import Any, ClassVar, Literal

import numpy as np
from typing_extensions import override

from synth.schema.errors import InputError
from synth.schema.params import Variant, param
from synth.schema.text import FieldName, Text
from synth.schema.types import Floats

#: A cosecant grows without limit towards broadside, so it starts this far from it at least.
_NEAREST_DEG = 1.0


def _edge(default: float, label: str, help: str) -> Any:
    return param(default, label, help, (-90, 90), step=0.5, unit="°")


def _ripple() -> Any:
    help = "How far the top may stray from its shape, from peak to peak."
    return param(1.0, "Ripple", help, (0.01, 10), usual=(0.1, 3), step=0.1, unit="dB")


def _transition(default: float) -> Any:
    help = "The room left for the beam to fall, beyond each end. Sidelobes begin there."
    return param(default, "Transition", help, (0.1, 90), usual=(1, 30), step=0.5, unit="°")


class _Shape(Variant):
    kind: str
    from_deg: float
    to_deg: float
    ripple_db: float
    transition_deg: float

    @property
    def centre_deg(self) -> float:
        return (self.from_deg + self.to_deg) / 2

    @property
    def width_deg(self) -> float:
        """The width of the top and both transitions together."""
        return self.to_deg - self.from_deg + 2 * self.transition_deg

    @property
    def top(self) -> tuple[float, float]:
        """The two ends of the top, in u."""
        return _sine(self.from_deg), _sine(self.to_deg)

    @property
    def edges(self) -> tuple[float, float]:
        """Where the sidelobes begin, in u."""
        return _sine(self.from_deg - self.transition_deg), _sine(self.to_deg + self.transition_deg)

    def amplitude(self, u: Floats) -> Floats:
        """The wanted field on the top, at most 1."""
        raise NotImplementedError

    def check(self, holder: str) -> None:
        """Raise InputError if the angles make no shape. ``holder`` is this model's path, for the message."""
        if self.from_deg >= self.to_deg:
            start, end = FieldName(f"{holder}.from_deg"), FieldName(f"{holder}.to_deg")
            message = Text("{} is {:g}; it must be below {}, {:g}.", start, self.from_deg, end, self.to_deg)
            raise InputError(message, code="out_of_range", path=f"{holder}.from_deg")
        if self.edges == (-1, 1):
            message = Text(
                "The top and its transitions fill the whole view, which leaves no sidelobe region. "
                "Narrow the top, or reduce {}.",
                FieldName(f"{holder}.transition_deg"),
            )
            raise InputError(message, code="no_sidelobe_region", path=f"{holder}.transition_deg")


class Flat(_Shape):
    """The same level over a whole sector, as a base station gives."""

    title: ClassVar[str] = "Flat top"
    kind: Literal["flat"] = "flat"
    from_deg: float = _edge(-15.0, "From", "Where the top begins.")
    to_deg: float = _edge(15.0, "To", "Where the top ends.")
    ripple_db: float = _ripple()
    transition_deg: float = _transition(8.0)

    @override
    def amplitude(self, u: Floats) -> Floats:
        return np.ones_like(u)


class Cosecant(_Shape):
    """Power that falls as 1 / sin²θ, so that a radar sees an aircraft in level flight at one strength."""

    title: ClassVar[str] = "Cosecant squared"
    kind: Literal["cosecant"] = "cosecant"
    from_deg: float = _edge(10.0, "From", "Where the top begins.")
    to_deg: float = _edge(50.0, "To", "Where the top ends.")
    ripple_db: float = _ripple()
    transition_deg: float = _transition(9.0)

    @override
    def amplitude(self, u: Floats) -> Floats:
        nearest = min(map(abs, self.top))
        amplitude: Floats = nearest / np.maximum(np.abs(u), nearest)
        return amplitude

    @override
    def check(self, holder: str) -> None:
        super().check(holder)
        if self.from_deg < _NEAREST_DEG and self.to_deg > -_NEAREST_DEG:
            message = Text(
                "A cosecant is infinite at broadside, so {} and {} must lie on one side of it, at least {:g}° away.",
                FieldName(f"{holder}.from_deg"),
                FieldName(f"{holder}.to_deg"),
                _NEAREST_DEG,
            )
            raise InputError(message, code="out_of_range", path=f"{holder}.from_deg")


Shape = Flat | Cosecant


def _sine(angle_deg: float) -> float:
    return math.sin(math.radians(min(max(angle_deg, -90), 90)))
