"""What every record of a design offers a script."""

from typing import TYPE_CHECKING, Any

import numpy as np

from synth.arrays.design import weights_from
from synth.display.text import Readable
from synth.metrics.pattern import Pattern
from synth.schema.arguments import wrong_type
from synth.schema.errors import InputError
from synth.schema.types import Complexes, Floats

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from synth.display.panels import Panels

_MOST_DIRECTIONS = 10_000_000


class Designed(Readable):
    """A record that holds a design, and so has ``weights``, ``pattern`` and ``plot``."""

    def _excitation(self) -> tuple[list[float], list[float]]:
        """The amplitudes and the phases in degrees."""
        raise NotImplementedError

    def _pattern(self) -> Pattern:
        raise NotImplementedError

    def _pattern_and_axes(self) -> tuple[Pattern, Floats | None]:
        """The pattern, and the axes that its design was turned to, or None if it is in the record's own."""
        return self._pattern(), None

    def _panels(self) -> "Panels":
        raise NotImplementedError

    @property
    def weights(self) -> Complexes:
        """One complex weight an element, steering included. The largest magnitude is 1."""
        return weights_from(*self._excitation())

    def pattern(self, theta_deg: Any = None, phi_deg: Any = 0) -> Floats | float:
        """The level in dB, relative to the beam's peak, with the element's pattern and any coupling.

        ``theta_deg`` is from broadside, and may be negative. The angles are numbers or arrays, and broadcast together.
        Without ``theta_deg`` it is ``numpy.linspace(-90, 90, 1801)``. Nothing is given as lower than -200 dB.

        >>> import synth
        >>> result = synth.run({"goal": {"steer_deg": 20}, "algorithm": {"name": "optimum"}})
        >>> result.pattern([20, 60]).round() <= [0, -30]
        array([ True,  True])
        """
        theta = _radians("theta_deg", np.linspace(-90, 90, 1801) if theta_deg is None else theta_deg)
        directions = _towards(theta, _radians("phi_deg", phi_deg))
        pattern, axes = self._pattern_and_axes()
        if axes is not None:
            directions = directions @ axes.T
        power = pattern.design.power(directions) if directions.size else directions[..., 0]
        levels = pattern.levels_db(power)
        return levels if levels.ndim else float(levels)

    def plot(self, *names: str) -> "Figure":
        """A Plotly figure of the page's plots, or of those that are named, such as ``plot("pattern")``.

        A name that it does not have raises InputError, which lists those that it has.
        """
        from synth.display.panels import assemble  # Plotly is slow to import.

        return assemble(self._panels(), names, self._brief().title)


def _radians(name: str, degrees: Any) -> Floats:
    try:
        given = np.asarray(degrees)
    except ValueError:
        given = np.asarray(None)
    if given.dtype.kind not in "iuf" or not np.isfinite(given).all():
        raise wrong_type(name, degrees, "a finite number of degrees, or an array of them")
    angles: Floats = np.radians(given.astype(float))
    return angles


def _towards(theta: Floats, phi: Floats) -> Floats:
    try:
        both = np.broadcast(theta, phi)
    except ValueError:
        message = f"theta_deg has shape {theta.shape} and phi_deg {phi.shape}; they must broadcast together."
        raise InputError(message, code="wrong_length", path="phi_deg") from None
    if both.size > _MOST_DIRECTIONS:
        message = f"The angles make {both.size:,} directions; the limit is {_MOST_DIRECTIONS:,}."
        raise InputError(message, code="too_large", path="theta_deg")
    parts = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)
    return np.stack(np.broadcast_arrays(*parts), axis=-1)
