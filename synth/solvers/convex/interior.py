"""A primal-dual interior-point method for cone programmes whose matrix is dense.

Every element radiates in every direction, so a sparse solver gains nothing, and on a few hundred unknowns it is
twenty times slower than one matrix product an iteration. This is Mehrotra's predictor and corrector with
Nesterov-Todd scaling, after Vandenberghe, "The CVXOPT linear and quadratic cone program solvers" (2010).

Minimise c.x, with a.x = 1 and s = h - G x in the cones. A cone's vector v has v0 >= |v1|, so one of size 1 is an
ordinary inequality. Cones of equal size are stacked down an array's first axis.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg

from synth.schema.types import Floats

_MOST_ITERATIONS = 60
#: It ends when the duality gap and the residuals together are this share of the objective.
_TOLERANCE = 1e-6
#: Once they are this small, rounding may keep them from falling further, so it ends after so many tries.
_ROUNDING, _PATIENCE = 1e-4, 3
#: A step goes this share of the way to the cones' boundary.
_STEP_SHARE = 0.99
#: Dual variables this large have diverged, as they do when the constraints cannot all hold.
_DIVERGED = 1e12


class Cones(NamedTuple):
    """A stack of constraints of one size. In each, h - G x must lie in the cone."""

    #: Cones x size x unknowns, and cones x size.
    g: Floats
    h: Floats


class Point(NamedTuple):
    """The primal variables x, with the dual variables that belong to them."""

    x: Floats
    #: The dual variables of the equality and of each stack of cones. The latter lie inside their cones.
    y: float
    z: list[Floats]


def minimise(c: Floats, a: Floats, stacks: Sequence[Cones]) -> Point:
    """Return the best point reached. The caller must check it, since it may be far from optimal."""
    x = a / (a @ a)
    slacks = [_inside(h - g @ x) for g, h in stacks]
    count = sum(len(slack) for slack in slacks)
    point = Point(x, 0.0, [_inverse(slack) / count for slack in slacks])
    best, least_doubt, stale = point, np.inf, 0
    for _ in range(_MOST_ITERATIONS):
        newton = _Newton(c, a, stacks, point, slacks)
        if abs(point.y) > _DIVERGED:
            return point
        stale += 1
        if newton.doubt < least_doubt:
            best, least_doubt, stale = point, newton.doubt, 0
        if least_doubt < _TOLERANCE * abs(c @ best.x) or (stale >= _PATIENCE and least_doubt < _ROUNDING):
            break
        try:
            with np.errstate(all="raise", under="ignore"):
                point, slacks = newton.step(count)
        except (linalg.LinAlgError, FloatingPointError):
            break
    return best if least_doubt < _ROUNDING else point


class _Newton:
    """One iteration's linear system."""

    def __init__(self, c: Floats, a: Floats, stacks: Sequence[Cones], point: Point, slacks: list[Floats]) -> None:
        self._a: Floats = a
        self._stacks, self._point, self._slacks = stacks, point, slacks
        x, y, z = point
        self._dual: Floats = c + y * a + sum(np.tensordot(own, g, 2) for own, (g, _) in zip(z, stacks, strict=True))
        self._primal = [g @ x + slack - h for slack, (g, h) in zip(slacks, stacks, strict=True)]
        self._gap = sum(float((slack * own).sum()) for slack, own in zip(slacks, z, strict=True))
        #: About how far the objective may be from its least value.
        self.doubt = self._gap + 10 * float(np.linalg.norm(self._dual) * np.linalg.norm(x))
        self.doubt += max(float(np.abs(each).max()) for each in self._primal)

    def step(self, count: int) -> tuple[Point, list[Floats]]:
        (x, y, z), slacks = self._point, self._slacks
        scalings = [_Scaling(slack, own) for slack, own in zip(slacks, z, strict=True)]
        middles = [scaling.apply(own) for scaling, own in zip(scalings, z, strict=True)]
        rows = [scaling.undo(g).reshape(-1, len(x)) for scaling, (g, _) in zip(scalings, self._stacks, strict=True)]
        residuals = [scaling.undo(each) for scaling, each in zip(scalings, self._primal, strict=True)]
        normal: Floats = sum(part.T @ part for part in rows) + np.outer(self._a, self._a)
        factor = linalg.cho_factor(normal + 1e-15 * np.diag(normal.diagonal()), check_finite=False)
        towards_a: Floats = linalg.cho_solve(factor, self._a)

        def solve(targets: Sequence[Floats]) -> tuple[Floats, float, list[Floats], list[Floats], float]:
            """The steps of x, y, and the scaled s and z, whose sum is the target; and how far they can be taken."""
            pushes: list[Floats] = [target + residual for target, residual in zip(targets, residuals, strict=True)]
            dx, dy, dz = np.zeros_like(x), 0.0, pushes
            # The normal equations square the condition number, which a second pass makes good.
            for _ in range(2):
                error = self._dual + dy * self._a + sum(own.ravel() @ part for own, part in zip(dz, rows, strict=True))
                free = linalg.cho_solve(factor, -error)
                shortfall = 1 - float(self._a @ (x + dx))
                pull = float((self._a @ free - shortfall) / (self._a @ towards_a))
                dx, dy = dx + free - pull * towards_a, dy + pull + shortfall
                dz = [push + (part @ dx).reshape(push.shape) for push, part in zip(pushes, rows, strict=True)]
            ds: list[Floats] = [target - own for target, own in zip(targets, dz, strict=True)]
            excess = max(_excess(middle, each) for both in (ds, dz) for middle, each in zip(middles, both, strict=True))
            return dx, dy, ds, dz, 1 / max(excess, 1e-9)

        _, _, ds, dz, reach = solve([-middle for middle in middles])
        centre = (1 - min(reach, 1)) ** 3 * self._gap / count
        targets = [
            _divide(centre * np.eye(1, middle.shape[1]) - _product(first, second), middle) - middle
            for middle, first, second in zip(middles, ds, dz, strict=True)
        ]
        dx, dy, ds, dz, reach = solve(targets)
        length = min(_STEP_SHARE * reach, 1)
        z = [own + length * scaling.undo(step) for own, scaling, step in zip(z, scalings, dz, strict=True)]
        slacks = [own + length * scaling.apply(step) for own, scaling, step in zip(slacks, scalings, ds, strict=True)]
        if min(float((each[:, 0] - np.linalg.norm(each[:, 1:], axis=1)).min()) for each in (*z, *slacks)) <= 0:
            raise FloatingPointError
        return Point(x + length * dx, y + length * dy, z), slacks


class _Scaling:
    """The matrices W, one a cone, for which W z is the inverse of W times s."""

    def __init__(self, s: Floats, z: Floats) -> None:
        size_s, size_z = _size(s), _size(z)
        s, z = s / size_s, z / size_z
        self._w = (s + _reflected(z)) / np.sqrt(2 + 2 * (s * z).sum(axis=1, keepdims=True))
        self._scale = np.sqrt(size_s / size_z)

    def apply(self, v: Floats) -> Floats:
        return _rotate(self._w, self._scale, v)

    def undo(self, v: Floats) -> Floats:
        return _rotate(_reflected(self._w), 1 / self._scale, v)


def _rotate(w: Floats, scale: Floats, v: Floats) -> Floats:
    """A hyperbolic rotation by w, times a scale. ``v`` may have a third axis, as a stack of G has."""
    if v.ndim == 3:
        w, scale = w[..., None], scale[..., None]
    if v.shape[1] == 1:
        return scale * v
    along = (w[:, 1:] * v[:, 1:]).sum(axis=1, keepdims=True)
    rest = v[:, 1:] + w[:, 1:] * (v[:, :1] + along / (1 + w[:, :1]))
    rotated: Floats = scale * np.concatenate([w[:, :1] * v[:, :1] + along, rest], axis=1)
    return rotated


def _reflected(v: Floats) -> Floats:
    return np.concatenate([v[:, :1], -v[:, 1:]], axis=1)


def _size(v: Floats) -> Floats:
    """The root of v0² - |v1|², as a column."""
    rest = np.linalg.norm(v[:, 1:], axis=1, keepdims=True)
    size: Floats = np.sqrt((v[:, :1] - rest) * (v[:, :1] + rest))
    return size


def _inverse(v: Floats) -> Floats:
    return _reflected(v) / _size(v) ** 2


def _inside(v: Floats) -> Floats:
    """The same vectors, moved well into their cones."""
    moved = v.copy()
    moved[:, 0] = np.maximum(v[:, 0], 1.5 * np.linalg.norm(v[:, 1:], axis=1)) + np.abs(v).max(axis=1) + 0.1
    return moved


def _product(u: Floats, v: Floats) -> Floats:
    """The cones' own product, (u.v, u0 v1 + v0 u1)."""
    return np.concatenate([(u * v).sum(axis=1, keepdims=True), u[:, :1] * v[:, 1:] + v[:, :1] * u[:, 1:]], axis=1)


def _divide(product: Floats, u: Floats) -> Floats:
    """The v whose product with u this is."""
    first = (_reflected(u) * product).sum(axis=1, keepdims=True) / _size(u) ** 2
    return np.concatenate([first, (product[:, 1:] - first * u[:, 1:]) / u[:, :1]], axis=1)


def _excess(v: Floats, step: Floats) -> float:
    """One over the longest multiple of the step that keeps every v in its cone."""
    if v.shape[1] == 1:
        return float((-step / v).max())
    size = _size(v)
    seen = _rotate(_reflected(v) / size, 1 / size, step)
    return float((np.linalg.norm(seen[:, 1:], axis=1) - seen[:, 0]).max())
