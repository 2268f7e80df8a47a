"""The method-of-moments hybrid: a few numbers shape a desired pattern, and Z w = V gives its weights.

With a the angle from broadside, D(a) = (|AF_uniform(a)| + h)^n inside a window and 0 outside,
Z_mn = pi J0(2 pi (x_m - x_n)), and V_m is the integral of D(a) cos(2 pi x_m sin a).
"""

from typing import ClassVar, Literal, Self

import numpy as np
from typing_extensions import override

from synth.arrays.geometry.base import Geometry, Linear
from synth.arrays.response import AntennaArray, row_blocks
from synth.metrics.cuts import Beam
from synth.optimizers.base import Space
from synth.problems.controls.encoding import BaseControl, Encoding
from synth.problems.controls.position import MovingEncoding
from synth.problems.goal import Goal
from synth.schema.errors import InputError
from synth.schema.params import param
from synth.schema.text import Text
from synth.schema.types import Floats, Numbers

_PEDESTAL, _EXPONENT, _WINDOW_FACTOR, _SPACING = (3, 15), (1, 2), (0.6, 1.4), (0.5, 0.95)
_MOST_WITH_FREE_SPACING = 200
_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(48)
#: Z is nearly singular below half-wave spacing; this much on its diagonal keeps the weights finite.
_RIDGE = 1e-6


class Moments(BaseControl):
    """Search a few shape parameters; the method of moments turns them into weights."""

    title: ClassVar[str] = "Method of moments"
    kind: Literal["mom"] = "mom"
    window_deg: float | None = param(
        None,
        "Window",
        "Full width of the desired beam. Empty is 1.45 times the uniform array's first-null width.",
        (0.001, 180),
        usual=(1, 60),
        step=0.25,
        unit="°",
    )
    search_window: bool = param(True, "Search the window", "Let the window vary from 0.6 to 1.4 times its value.")
    search_spacing: bool = param(False, "Search the spacing", "Let the spacing vary from 0.5 to 0.95 wavelengths.")
    prefers_symmetry: ClassVar[bool] = True
    region_factor: ClassVar[float] = 1.9

    @override
    def filled(self, geometry: Geometry) -> Self:
        assert isinstance(geometry, Linear)
        control = super().filled(geometry)
        if self.search_spacing and geometry.count > _MOST_WITH_FREE_SPACING:
            raise InputError(
                Text(
                    "{control.search_spacing} solves a system for every candidate, "
                    "so {array.n} may be at most {}, not {}.",
                    _MOST_WITH_FREE_SPACING,
                    geometry.count,
                ),
                code="too_large",
                path="array.n",
            )
        first_nulls = 2 * np.degrees(np.arcsin(min(1, 1 / (geometry.count * geometry.spacing))))
        window = self.window_deg or float(f"{min(1.45 * first_nulls, 180):.4g}")
        return control.model_copy(update={"window_deg": window})

    @override
    def encoding(self, geometry: Geometry, goal: Goal) -> Encoding:
        assert isinstance(geometry, Linear)
        return MomentsEncoding(geometry, goal.beam(), self)


def impedance(n: int, spacing: Floats) -> Floats:
    """Return the matrix Z of the module's formula for each spacing: spacings x n x n."""
    from scipy.special import j0

    lags = np.arange(n)
    by_lag = np.pi * j0(2 * np.pi * np.outer(spacing, lags)) + _RIDGE * (lags == 0)
    matrices: Floats = by_lag[:, np.abs(lags[:, None] - lags)]
    return matrices


def voltages(n: int, spacing: Floats, h: Floats, exponent: Floats, window_deg: Floats) -> Floats:
    """Return each candidate's V: candidates x n. D is even, so half the window is integrated and doubled."""
    half = np.radians(np.minimum(window_deg, 180))[:, None] / 2
    radians = 2 * np.pi * spacing[:, None] * np.sin(half * (_NODES + 1) / 2)
    cosines = np.cos(radians[:, :, None] * (np.arange((n + 1) // 2) - (n - 1) / 2))
    uniform = np.abs(2 * cosines.sum(axis=2) - n % 2)
    desired = (uniform + h[:, None]) ** exponent[:, None]
    left = np.einsum("pq,pqm->pm", desired * half * _NODE_WEIGHTS, cosines)
    return np.concatenate([left, left[:, : n // 2][:, ::-1]], axis=1)


class MomentsEncoding(MovingEncoding):
    """The genes are h and the exponent n, and then the window and the spacing if those are searched."""

    makes_reference = False

    def __init__(self, geometry: Linear, beam: Beam, control: Moments) -> None:
        super().__init__(geometry, beam, symmetric=True)
        assert control.window_deg
        self.fixed, self._n = not control.search_spacing, geometry.count
        self._held = {"window_deg": control.window_deg, "spacing": geometry.spacing}
        self._ranges: dict[str, tuple[float, float]] = {"h": _PEDESTAL, "exponent": _EXPONENT}
        if control.search_window:
            low, high = (factor * control.window_deg for factor in _WINDOW_FACTOR)
            self._ranges["window_deg"] = (low, min(high, 180))
        if control.search_spacing:
            self._ranges["spacing"] = _SPACING
        else:
            self._inverse = np.linalg.inv(impedance(geometry.count, np.array([geometry.spacing]))[0])
        self.space = Space(len(self._ranges))

    @override
    def widest(self) -> AntennaArray:
        return self.array if self.fixed else self.geometry.model_copy(update={"spacing": _SPACING[1]}).build()

    def _values(self, population: Floats) -> dict[str, Floats]:
        values: dict[str, Floats] = {name: np.full(len(population), held) for name, held in self._held.items()}
        for genes, (name, (low, high)) in zip(population.T, self._ranges.items(), strict=True):
            values[name] = low + (high - low) * genes
        return values

    @override
    def coefficients(self, population: Floats) -> Numbers:
        size = self._n * (_NODES.size if self.fixed else max(self._n, _NODES.size))
        blocks = row_blocks(len(population), size)
        return np.concatenate([self._solve(population[rows]) for rows in blocks])[:, self.groups.first]

    def _solve(self, population: Floats) -> Floats:
        values = self._values(population)
        right = voltages(self._n, **values)
        if self.fixed:
            return right @ self._inverse
        return np.linalg.solve(impedance(self._n, values["spacing"]), right[..., None])[..., 0]

    @override
    def places(self, population: Floats) -> Floats:
        return np.outer(self._values(population)["spacing"], np.arange(self._n) - (self._n - 1) / 2)

    @override
    def settings(self, x: Floats) -> dict[str, float]:
        return {name: float(value[0]) for name, value in self._values(x[None]).items()}
