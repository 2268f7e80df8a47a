"""A primal-dual interior-point method for cone programmes whose matrix is dense.

Every element radiates in every direction, so a sparse solver gains nothing, and on a few hundred unknowns it is
twenty times slower than one matrix product an iteration. This is Mehrotra's predictor and corrector with
Nesterov-Todd scaling, after Vandenberghe, "The CVXOPT linear and quadratic cone program solvers" (2010).

Minimise c.x, with a.x = 1 and s = h - G x in the cones. A cone's vector v has v0 >= |v1|, so one of size 1 is an
ordinary inequality. Cones of equal size are stacked. Within this module a stack's vectors are the columns of an array,
since NumPy adds long rows far faster than short ones.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg

from synth.schema.types import Floats

_MOST_ITERATIONS = 60
#: Once the duality gap and the residuals are this small, rounding may keep them from falling further, so it ends
#: after so many tries.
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


def minimise(c: Floats, a: Floats, stacks: Sequence[Cones], tolerance: float) -> Point:
    """Return the best point reached. The caller must check it, since it may be far from optimal.

    It ends when the duality gap and the residuals together are the share ``tolerance`` of the objective.
    """
    x, matrices = a / (a @ a), [_Matrix(stack) for stack in stacks]
    slacks = [_inside(g.h - g.times(x)) for g in matrices]
    count = sum(slack.shape[1] for slack in slacks)
    point = Point(x, 0.0, [_inverse(slack) / count for slack in slacks])
    best, least_doubt, stale = point, np.inf, 0
    for _ in range(_MOST_ITERATIONS):
        newton = _Newton(c, a, matrices, point, slacks)
        if abs(point.y) > _DIVERGED:
            least_doubt = np.inf
            break
        stale += 1
        if newton.doubt < least_doubt:
            best, least_doubt, stale = point, newton.doubt, 0
        if newton.doubt < tolerance * abs(c @ point.x) or (stale >= _PATIENCE and least_doubt < _ROUNDING):
            break
        try:
            with np.errstate(all="raise", under="ignore"):
                point, slacks = newton.step(count)
        except (linalg.LinAlgError, FloatingPointError):
            break
    last = best if least_doubt < _ROUNDING else point
    return last._replace(z=[own.T for own in last.z])


class _Matrix:
    """One stack's G and h.

    Where a cone limits a field's magnitude, its first row holds the peak level alone. So the first rows are kept apart
    from the rest, without their columns of zeros.
    """

    def __init__(self, stack: Cones) -> None:
        self.h: Floats = np.ascontiguousarray(stack.h.T)
        self._columns = np.flatnonzero(stack.g[:, 0].any(axis=0))
        self._first: Floats = np.ascontiguousarray(stack.g[:, 0, self._columns])
        self._rest: Floats = np.ascontiguousarray(stack.g[:, 1:])
        self._flat: Floats = self._rest.reshape(-1, stack.g.shape[2])

    def times(self, x: Floats) -> Floats:
        """Return G x, with a column for each cone."""
        product = np.empty_like(self.h)
        product[0] = self._first @ x[self._columns]
        product[1:] = (self._flat @ x).reshape(self._rest.shape[:2]).T
        return product

    def transposed_times(self, z: Floats) -> Floats:
        """Return G' z, for a z with a column for each cone."""
        product: Floats = z[1:].T.ravel() @ self._flat
        product[self._columns] += z[0] @ self._first
        return product

    def add_normal(self, normal: Floats, scaling: "_Scaling") -> None:
        """Add G' W⁻² G to ``normal``. This takes most of an iteration's time.

        W⁻² is written as T' T with a block triangular T, which leaves the first rows as sparse as they are.
        """
        w, scale = scaling.w, scaling.scale
        stretch = np.sqrt(2 * w[0] ** 2 - 1)
        first = self._first / (stretch * scale)[:, None]
        normal[np.ix_(self._columns, self._columns)] += first.T @ first
        if len(w) == 1:
            return
        along = w[1:].T[:, :, None]
        blocks = np.eye(len(w) - 1) + 2 * along * along.swapaxes(1, 2) / (1 + stretch)[:, None, None]
        blocks /= scale[:, None, None]
        rest = blocks * self._rest if len(w) == 2 else blocks @ self._rest
        rest[:, :, self._columns] -= along * (2 * w[0, :, None] * first)[:, None]
        rest = rest.reshape(self._flat.shape)
        normal += rest.T @ rest


class _Newton:
    """One iteration's linear system."""

    def __init__(self, c: Floats, a: Floats, matrices: Sequence[_Matrix], point: Point, slacks: list[Floats]) -> None:
        self._a: Floats = a
        self._matrices, self._point, self._slacks = matrices, point, slacks
        x, y, z = point
        self._dual: Floats = c + y * a + sum(g.transposed_times(own) for own, g in zip(z, matrices, strict=True))
        self._primal = [g.times(x) + slack - g.h for slack, g in zip(slacks, matrices, strict=True)]
        self._gap = sum(float((slack * own).sum()) for slack, own in zip(slacks, z, strict=True))
        #: About how far the objective may be from its least value.
        self.doubt = self._gap + 10 * float(np.linalg.norm(self._dual) * np.linalg.norm(x))
        self.doubt += max(float(np.abs(each).max()) for each in self._primal)

    def step(self, count: int) -> tuple[Point, list[Floats]]:
        (x, y, z), slacks = self._point, self._slacks
        scalings = [_Scaling(slack, own) for slack, own in zip(slacks, z, strict=True)]
        scaled = list(zip(self._matrices, scalings, strict=True))
        middles = [scaling.apply(own) for scaling, own in zip(scalings, z, strict=True)]
        residuals = [scaling.undo(each) for scaling, each in zip(scalings, self._primal, strict=True)]
        normal: Floats = np.outer(self._a, self._a)
        for g, scaling in scaled:
            g.add_normal(normal, scaling)
        normal[np.diag_indices(len(x))] *= 1 + 1e-15
        factor = linalg.cho_factor(normal.T, overwrite_a=True, check_finite=False)
        towards_a: Floats = linalg.cho_solve(factor, self._a, check_finite=False)

        def solve(targets: Sequence[Floats], passes: int) -> tuple[Floats, float, list[Floats], list[Floats], float]:
            """The steps of x, y, and the scaled s and z, whose sum is the target; and how far they can be taken."""
            dz: list[Floats] = [target + residual for target, residual in zip(targets, residuals, strict=True)]
            dx, dy = np.zeros_like(x), 0.0
            for _ in range(passes):
                pushed = sum(g.transposed_times(w.undo(own)) for own, (g, w) in zip(dz, scaled, strict=True))
                free = linalg.cho_solve(factor, -(self._dual + dy * self._a + pushed), check_finite=False)
                shortfall = 1 - float(self._a @ (x + dx))
                pull = float((self._a @ free - shortfall) / (self._a @ towards_a))
                change = free - pull * towards_a
                dx, dy = dx + change, dy + pull + shortfall
                dz = [own + w.undo(g.times(change)) for own, (g, w) in zip(dz, scaled, strict=True)]
            ds: list[Floats] = [target - own for target, own in zip(targets, dz, strict=True)]
            excess = max(_excess(middle, each) for both in (ds, dz) for middle, each in zip(middles, both, strict=True))
            return dx, dy, ds, dz, 1 / max(excess, 1e-9)

        _, _, ds, dz, reach = solve([-middle for middle in middles], passes=1)
        centre = (1 - min(reach, 1)) ** 3 * self._gap / count
        targets = [
            _divide(centre * np.eye(len(middle), 1) - _product(first, second), middle) - middle
            for middle, first, second in zip(middles, ds, dz, strict=True)
        ]
        # The normal equations square the condition number, which grows towards the end. A second pass makes that good.
        dx, dy, ds, dz, reach = solve(targets, passes=1 if self._gap > _ROUNDING else 2)
        length = min(_STEP_SHARE * reach, 1)
        z = [own + length * scaling.undo(step) for own, scaling, step in zip(z, scalings, dz, strict=True)]
        slacks = [own + length * scaling.apply(step) for own, scaling, step in zip(slacks, scalings, ds, strict=True)]
        if not all((each[0] > _length(each[1:])).all() for each in (*z, *slacks)):
            raise FloatingPointError
        return Point(x + length * dx, y + length * dy, z), slacks


class _Scaling:
    """The matrices W, one a cone, for which W z is the inverse of W times s: a rotation by ``w`` times ``scale``."""

    def __init__(self, s: Floats, z: Floats) -> None:
        size_s, size_z = _size(s), _size(z)
        s, z = s / size_s, z / size_z
        self.w: Floats = (s + _reflected(z)) / np.sqrt(2 + 2 * _dot(s, z))
        self.scale: Floats = np.sqrt(size_s / size_z)
        self._back = _reflected(self.w)

    def apply(self, v: Floats) -> Floats:
        return _rotate(self.w, v) * self.scale

    def undo(self, v: Floats) -> Floats:
        return _rotate(self._back, v) / self.scale


def _rotate(w: Floats, v: Floats) -> Floats:
    """A hyperbolic rotation by w."""
    if len(v) == 1:
        return v
    first = _dot(w, v)
    rotated: Floats = v + w * ((v[0] + first) / (1 + w[0]))
    rotated[0] = first
    return rotated


def _dot(u: Floats, v: Floats) -> Floats:
    products: Floats = np.add.reduce(u * v)
    return products


def _length(v: Floats) -> Floats:
    return np.sqrt(_dot(v, v))


def _reflected(v: Floats) -> Floats:
    return np.concatenate([v[:1], -v[1:]])


def _size(v: Floats) -> Floats:
    """The root of v0² - |v1|² for each cone."""
    rest = _length(v[1:])
    size: Floats = np.sqrt((v[0] - rest) * (v[0] + rest))
    return size


def _inverse(v: Floats) -> Floats:
    return _reflected(v) / _size(v) ** 2


def _inside(v: Floats) -> Floats:
    """The same vectors, moved well into their cones."""
    moved = v.copy()
    moved[0] = np.maximum(v[0], 1.5 * _length(v[1:])) + np.abs(v).max(axis=0) + 0.1
    return moved


def _product(u: Floats, v: Floats) -> Floats:
    """The cones' own product, (u.v, u0 v1 + v0 u1)."""
    return np.concatenate([_dot(u, v)[None], u[0] * v[1:] + v[0] * u[1:]])


def _divide(product: Floats, u: Floats) -> Floats:
    """The v whose product with u this is."""
    first = _dot(_reflected(u), product) / _size(u) ** 2
    return np.concatenate([first[None], (product[1:] - first * u[1:]) / u[0]])


def _excess(v: Floats, step: Floats) -> float:
    """One over the longest multiple of the step that keeps every v in its cone."""
    if len(v) == 1:
        return float((-step / v).max())
    size = _size(v)
    seen = _rotate(_reflected(v) / size, step) / size
    return float((_length(seen[1:]) - seen[0]).max())
