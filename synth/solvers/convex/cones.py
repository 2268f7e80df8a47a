"""A cone programme in the words of pattern synthesis, solved by Clarabel or, if it is large, as a dense one.

The unknowns are a real vector z and the peak level t. A field is a complex matrix whose product with z
gives one value a row; rows that turn out real become smaller cones, which are much cheaper.
"""

from typing import NamedTuple

import clarabel
import numpy as np
from scipy import sparse

from synth.schema.types import Floats, Numbers
from synth.solvers.convex import interior

#: The bound allows for designs whose norm is this many times that of the one found.
_NORM_ALLOWANCE = 10
#: A proof that there is no design must rule out all up to this many times the least norm that makes a beam.
_NORM_RULED_OUT = 1e4
#: From this many entries of the matrix, the dense method is the faster.
_DENSE_FROM = 15_000
#: Clarabel reaches deeper levels, so up to this many it has a turn if the dense method's bound is not this close.
_SPARSE_UP_TO, _CLOSE = 1_000_000, 0.998


class Solution(NamedTuple):
    """The unknowns that a solve found, their peak level t, and a proved lower bound on t."""

    #: None if the solver found nothing usable.
    z: Floats | None
    level: float
    #: No z has a lower level. It is 0 if nothing was proved, and infinite if the constraints cannot all hold.
    bound: float


class Programme:
    """A cone programme that is built one set of constraints at a time, and then solved."""

    def __init__(self, beam: Floats) -> None:
        """Minimise t, with ``beam`` times z equal to 1."""
        self._unknowns, self._least_norm = len(beam), 1 / max(float(np.linalg.norm(beam)), 1e-300)
        self._beam = np.append(beam, 0)
        #: In each, h - G (z, t) lies in the cones.
        self._stacks: list[interior.Cones] = []

    def minimise_peak(self, fields: Numbers) -> None:
        """Require that the magnitude of each row of ``fields`` times z is at most t."""
        self._bound(fields, peak=1, constants=np.zeros(len(fields)))

    def minimise_highest(self, rows: Floats) -> None:
        """Require that each real row times z is at most t, with no limit on the negative side."""
        self._add(rows, -1, 0, 1)

    def cap(self, fields: Numbers, limits: Floats) -> None:
        """Require that the magnitude of each row of ``fields`` times z is at most its own constant limit."""
        # Scaling the rows up holds a deep null to a tolerance relative to its own depth.
        scales = np.minimum(1 / limits, 1e4)
        self._bound(fields * scales[:, None], peak=0, constants=limits * scales)

    def keep_below(self, fields: Numbers, limits: Floats) -> None:
        """Require that the magnitude of each row of ``fields`` times z is at most that row of ``limits`` times z."""
        self._add(np.stack([-limits, fields.real, fields.imag], axis=1).reshape(3 * len(fields), -1), 0, 0, 3)

    def cap_norm(self, matrix: Floats, most: float) -> None:
        """Require that the length of the matrix times z is at most ``most``."""
        rows = np.vstack([np.zeros(self._unknowns), matrix])
        self._add(rows, 0, most * (np.arange(len(rows)) == 0), len(rows))

    def keep_negative(self, rows: Floats) -> None:
        """Require that each row times z is at most 0."""
        if len(rows):
            self._add(rows, 0, 0, 1)

    def solve(self, tolerance: float = 1e-6) -> Solution:
        """Return the best z that was found, with a lower bound that has been checked by weak duality.

        A large programme is solved until the bound is within the share ``tolerance`` of the level.
        """
        by_size = [
            [stack for stack in self._stacks if stack.h.shape[1] == size]
            for size in sorted({h.shape[1] for _, h in self._stacks})
        ]
        self._stacks = [interior.Cones(*map(np.concatenate, zip(*same, strict=True))) for same in by_size]
        entries = sum(stack.g.size for stack in self._stacks)
        if entries < _DENSE_FROM:
            return self._judged(self._by_clarabel())
        found = self._judged(interior.minimise(self._objective, self._beam, self._stacks, tolerance))
        is_settled = found.bound >= (_CLOSE - tolerance) * found.level
        return found if is_settled or entries > _SPARSE_UP_TO else self._judged(self._by_clarabel())

    @property
    def _objective(self) -> Floats:
        objective: Floats = np.eye(1, self._unknowns + 1, self._unknowns)[0]
        return objective

    def _by_clarabel(self) -> interior.Point:
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.direct_solve_method = False, "qdldl"
        settings.tol_gap_abs, settings.tol_gap_rel, settings.tol_feas = 1e-12, 1e-6, 1e-10
        size, cones = self._unknowns + 1, [clarabel.ZeroConeT(1)]
        for count, each in (stack.h.shape for stack in self._stacks):
            cones += (
                [clarabel.NonnegativeConeT(count * each)] if each < 3 else [clarabel.SecondOrderConeT(each)] * count
            )
        matrix = sparse.csc_matrix(np.vstack([self._beam, *(_unfolded(g).reshape(-1, size) for g, _ in self._stacks)]))
        constants = np.concatenate([[1], *(_unfolded(h).ravel() for _, h in self._stacks)])
        solution = clarabel.DefaultSolver(
            sparse.csc_matrix((size, size)), self._objective, matrix, constants, cones, settings
        ).solve()
        parts = np.split(np.array(solution.z[1:]), np.cumsum([h.size for _, h in self._stacks]))
        duals = [_unfolded(part.reshape(h.shape)) for part, (_, h) in zip(parts, self._stacks, strict=False)]
        x = np.zeros(size) if "Infeasible" in str(solution.status) else np.array(solution.x)
        return interior.Point(x, solution.z[0], duals)

    def _judged(self, point: interior.Point) -> Solution:
        """The bound does not rest on a solver's word, but on weak duality, which is checked here.

        For any y in the dual cone and any feasible x, t >= -b.y - |A'y + c| |x| (Boyd and Vandenberghe, Convex
        Optimization, section 5.9). An interior-point solver keeps y in that cone even when it fails, and a poor
        y merely gives a poor bound.
        """
        x, y, duals = point
        if not all(np.abs(each).max() < 1e100 for each in (x, np.array(y), *duals)):
            return Solution(None, np.inf, 0)
        pairs = list(zip(duals, self._stacks, strict=True))
        value = -y - sum(float((dual * h).sum()) for dual, (_, h) in pairs)
        pushed = y * self._beam + sum(np.tensordot(dual, g, 2) for dual, (g, _) in pairs)
        # Without the objective the same inequality shows that there is no x at all.
        if value > np.linalg.norm(pushed) * _NORM_RULED_OUT * max(self._least_norm, 1e-3):
            return Solution(None, np.inf, np.inf)
        if not x[:-1].any():
            return Solution(None, np.inf, 0)
        doubt = (
            np.linalg.norm(pushed + self._objective) * _NORM_ALLOWANCE * max(float(np.linalg.norm(x)), self._least_norm)
        )
        return Solution(x[:-1], float(x[-1]), max(float(value - doubt), 0))

    def _bound(self, fields: Numbers, peak: float, constants: Floats) -> None:
        """|field| <= peak t + constant."""
        count = len(fields)
        if not count:
            return
        parts = [fields.real, fields.imag]
        for kept, dropped in (parts, parts[::-1]):
            if np.abs(dropped).max() <= 1e-10 * max(np.abs(kept).max(), 1):
                parts = [kept]
                break
        g, h = np.zeros((count, 1 + len(parts), self._unknowns + 1)), np.zeros((count, 1 + len(parts)))
        g[:, 0, -1], h[:, 0] = -peak, constants
        for row, part in enumerate(parts, start=1):
            g[:, row, :-1] = part
        self._stacks.append(interior.Cones(g, h))

    def _add(self, rows: Floats, on_peak: Floats | float, constants: Floats | float, size: int) -> None:
        """Rows that make cones of this size, one after another."""
        g = np.column_stack([rows, np.broadcast_to(on_peak, len(rows))]).reshape(-1, size, self._unknowns + 1)
        self._stacks.append(interior.Cones(g, np.broadcast_to(constants, len(rows)).astype(float).reshape(-1, size)))


def _unfolded(stack: Floats) -> Floats:
    """Cones of size 2 as pairs of inequalities, v0 + v1 >= 0 and v0 - v1 >= 0, which Clarabel solves faster.

    The map is its own transpose, so it also takes the pairs' dual variables back. Other sizes stay as they are.
    """
    if stack.shape[1] != 2:
        return stack
    return np.stack([stack[:, 0] + stack[:, 1], stack[:, 0] - stack[:, 1]], axis=1)
