"""A cone programme in the words of pattern synthesis, solved by Clarabel.

The unknowns are a real vector z and the peak level t. A field is a complex matrix whose product with z
gives one value a row; rows that turn out real become linear constraints, which are much cheaper.
"""

from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from synth.errors import InputError
from synth.types import Complexes, Floats


class Programme:
    def __init__(self, unknowns: int) -> None:
        self._unknowns = unknowns
        # Clarabel's form: constants - rows @ (z, t) lies in the cones.
        self._rows: list[Floats] = []
        self._constants: list[Floats] = []
        self._cones: list[Any] = []

    def fix(self, field: Complexes) -> None:
        """Make the real part of one value equal 1."""
        self._add(field.real[None], 0, 1, [clarabel.ZeroConeT(1)])

    def minimise_peak(self, fields: Complexes) -> None:
        self._bound(fields, peak=1, constant=0)

    def cap(self, fields: Complexes, level: float) -> None:
        # Scaling the rows up holds a deep null to a tolerance relative to its own depth.
        scale = min(1 / level, 1e4)
        self._bound(fields * scale, peak=0, constant=level * scale)

    def cap_norm(self, scales: Floats, most: float) -> None:
        rows = np.vstack([np.zeros(self._unknowns), np.diag(scales)])
        self._add(rows, 0, most * (np.arange(len(rows)) == 0), [clarabel.SecondOrderConeT(len(rows))])

    def keep_positive(self) -> None:
        self._add(-np.eye(self._unknowns), 0, 0, [clarabel.NonnegativeConeT(self._unknowns)])

    def keep_falling(self, fields: Complexes) -> None:
        """Make each value a little smaller than the one before it, and the last no less than zero."""
        steps = np.vstack([fields.real[1:] - 0.9999 * fields.real[:-1], -fields.real[-1:]])
        self._add(steps, 0, 0, [clarabel.NonnegativeConeT(len(steps))])

    def solve(self) -> tuple[Floats, float] | None:
        """z and t at the optimum, or None if the constraints cannot all hold."""
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.direct_solve_method = False, "qdldl"
        settings.tol_gap_abs, settings.tol_gap_rel, settings.tol_feas = 1e-11, 1e-6, 1e-10
        size = self._unknowns + 1
        matrix = sparse.csc_matrix(np.vstack(self._rows))
        objective, constants = np.eye(1, size, size - 1)[0], np.concatenate(self._constants)
        solution = clarabel.DefaultSolver(
            sparse.csc_matrix((size, size)), objective, matrix, constants, self._cones, settings
        ).solve()
        if "PrimalInfeasible" in str(solution.status):
            return None
        found = np.array(solution.x)
        if not np.isfinite(found).all() or not found[:-1].any():
            raise InputError("The convex solver lost its precision on this goal; try shallower or fewer nulls.")
        return found[:-1], float(found[-1])

    def _bound(self, fields: Complexes, peak: float, constant: float) -> None:
        """|field| <= peak t + constant."""
        count = len(fields)
        if np.abs(fields.imag).max() <= 1e-10 * max(np.abs(fields).max(), 1):
            rows = np.vstack([fields.real, -fields.real])
            self._add(rows, -peak, constant, [clarabel.NonnegativeConeT(2 * count)])
            return
        rows = np.stack([np.zeros_like(fields.real), fields.real, fields.imag], axis=1).reshape(3 * count, -1)
        first = np.arange(3 * count) % 3 == 0
        self._add(rows, -peak * first, constant * first, [clarabel.SecondOrderConeT(3)] * count)

    def _add(self, rows: Floats, on_peak: Floats | float, constants: Floats | float, cones: list[Any]) -> None:
        self._rows.append(np.column_stack([rows, np.broadcast_to(on_peak, len(rows))]))
        self._constants.append(np.broadcast_to(constants, len(rows)).astype(float))
        self._cones += cones
