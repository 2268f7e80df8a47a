"""The convex programme of a shaped beam's mask.

A lower limit on |field| is not convex in the weights. It becomes linear in two ways:

- In the power pattern of an evenly spaced line (Wu, Boyd and Vandenberghe, 1996). That loses nothing if the weights
  are complex and free, and spectral factorisation finds them afterwards.
- With the field's phase on the top held fixed. That loses nothing if the field is real, as for mirrored amplitudes.
  Otherwise it only improves the design that the phase came from.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from synth.arrays.design import Design
from synth.problems.beam_level import ShapedLevel
from synth.problems.problem import Problem
from synth.problems.terms.base import Mask
from synth.problems.terms.shape import Ripple
from synth.schema.types import Bools, Complexes, Floats, Numbers
from synth.solvers.shaped import spectral

if TYPE_CHECKING:
    from synth.solvers.convex.cones import Solution

#: Samples a lobe that a solution is checked on, and one in this many of them is imposed from the start.
_FINE, _STRIDE = 128, 24
_MOST_ROUNDS = 12
#: A constraint is added when it is broken by this share.
_BROKEN = 8e-4
#: A design is solved for a ripple and limits that are tighter by this share, so that it truly meets them.
_MARGIN = 2e-3
#: Spectral factorisation cannot resolve deeper levels than this, in dB. A deeper null is left to the polish.
DEEPEST_DB = -85.0


@dataclass
class _Limits:
    """Constraints on rows times z, and which of them are imposed so far. They may be upper or lower limits."""

    rows: Numbers
    limits: Floats
    imposed: Bools

    @classmethod
    def of(cls, rows: Numbers, limits: Floats | float, stride: int = _STRIDE) -> "_Limits":
        imposed = np.arange(len(rows)) % stride == 0
        imposed[-1:] = True
        return cls(rows, np.broadcast_to(limits, len(rows)), imposed)

    def impose(self, excess: Floats) -> bool:
        """Add the worst point of each stretch in which the excess is positive."""
        around = np.pad(excess, 1, constant_values=-np.inf)
        new = (excess > 0) & (excess >= around[:-2]) & (excess >= around[2:]) & ~self.imposed
        self.imposed |= new
        return bool(new.any())


class Form(NamedTuple):
    """Real unknowns z, in which either the field or its power is linear."""

    rows: Callable[[Floats], Numbers]
    design: Callable[[Floats], Design]
    #: 2 for the power.
    exponent: int
    #: Rows whose products with z are never negative.
    positive: Floats


class MaskProgramme:
    """Minimise the sidelobes. The last unknown is the height of the mask's upper edge."""

    def __init__(self, problem: Problem, form: Form, phases_of: Design | None = None) -> None:
        level = ShapedLevel(problem.context.region, _FINE)
        self.problem, self.form, self.level = problem, form, level
        #: The ripple that is allowed on the top.
        self.ripple_db = min(term.shape.ripple_db for term in problem.cost.held if isinstance(term, Ripple))
        rows = form.rows(level.directions)
        if phases_of:
            rows = rows * np.exp(-1j * np.angle(phases_of.field(level.directions)))[:, None]
        #: About how high the sidelobes are.
        self._scale = 10 ** (-30 * form.exponent / 20)
        self._beam_rows, edge = rows, level.upper_edge**form.exponent
        self._upper, self._lower = _Limits.of(rows, edge), _Limits.of(rows[level.on_top].real, edge[level.on_top])
        self._sidelobes = _Limits.of(form.rows(problem.context.region.samples(_FINE)), 1.0)
        self._positive = _Limits.of(form.positive, 1.0, _STRIDE if form.exponent == 2 else 1)
        deepest = 10 ** (DEEPEST_DB / 20) if form.exponent == 2 else 0
        self._masks = [
            (
                _Limits.of(form.rows(mask.directions), np.maximum(np.ravel(mask.limit), deepest) ** form.exponent, 4),
                mask.margin,
            )
            for mask in problem.cost.held
            if isinstance(mask, Mask)
        ]

    def solve(self, place: int | None, *, tight: bool = False) -> "Solution":
        """Return the solution with the level 1 at the beam's sample ``place``, or at the top of the mask if None.

        With ``tight`` the limits are a little stricter, so that the design meets them between the samples too.
        """
        before = 0.0
        for _ in range(_MOST_ROUNDS):
            found = self._round(place, 1.0, tight)
            if found.z is None or not self._tighten(found.z, found.level, tight):
                break
            # Only the last design has to meet the mask; for the others the level is enough.
            if not tight and found.level < before * (1 + 2 * _MARGIN):
                break
            before = found.level
        return found

    def bound_near(self, place: int, lobes: float) -> float:
        """A level in dB that no design goes below whose peak is within this many lobe widths of a place.

        Near its peak a pattern falls no faster than a cosine (Bernstein's inequality).
        """
        loosened = float(np.cos(np.pi * lobes)) ** -self.form.exponent
        return self.decibels(self._round(place, loosened, tight=False).bound / loosened)

    def peak_of(self, z: Floats) -> tuple[int, float]:
        """The highest of the beam's samples, and its level in dB."""
        levels = np.abs(self._beam_rows @ z[:-1])
        return int(levels.argmax()), self.decibels(float(levels.max()))

    def _round(self, place: int | None, peak: float, tight: bool) -> "Solution":
        from synth.solvers.convex.cones import Programme, Solution  # slow to import, and a search never needs it

        exponent, scale, change = self.form.exponent, self._scale, self._change_of_unknowns()

        def padded(limits: _Limits) -> Numbers:
            return np.pad(limits.rows[limits.imposed], ((0, 0), (0, 1))) @ change

        height = change[-1:]
        programme = Programme(height[0] if place is None else np.append(self._beam_rows[place].real, 0) @ change)
        upper_edge = self._upper.limits[self._upper.imposed, None] * height
        if exponent == 2:
            # A power is never negative, so it needs limits on one side only.
            programme.minimise_highest(padded(self._sidelobes).real / scale)
            programme.keep_negative(padded(self._upper).real - upper_edge)
        else:
            programme.minimise_peak(padded(self._sidelobes) / scale)
            programme.keep_below(padded(self._upper), upper_edge)
        ripple = self._lower_edge(tight)
        programme.keep_negative(ripple * self._lower.limits[self._lower.imposed, None] * height - padded(self._lower))
        positive = padded(self._positive)
        programme.keep_negative(-positive / np.linalg.norm(positive, axis=1, keepdims=True))
        for mask, margin in self._masks:
            most = peak / (margin * (1 + _MARGIN)) ** exponent if tight else peak
            programme.cap(padded(mask) / mask.limits[mask.imposed, None], np.full(mask.imposed.sum(), most))
        for norm in (term.max_norm for term in self.problem.cost.held if term.max_norm):
            most = norm**exponent * peak * (1 - _MARGIN * tight)
            if exponent == 1:
                sizes = np.sqrt(self.problem.encoding.groups.sizes)
                programme.cap_norm(np.resize(sizes, len(change) - 1)[:, None] * change[:-1], most)
            elif not self.problem.encoding.array.is_coupled:
                # The first lag is the square of the weights' norm.
                programme.cap(change[:1] / most, np.ones(1))
        z, level, bound = programme.solve()
        if z is not None and peak == 1:
            self._scale = float(np.clip(level * scale, 10 ** (DEEPEST_DB * exponent / 20), 1))
        return Solution(None if z is None else change @ z, level * scale, bound * scale)

    def _lower_edge(self, tight: bool) -> float:
        """As a share of the upper edge."""
        return float(10 ** (-self.ripple_db * (1 - _MARGIN * tight) * self.form.exponent / 20))

    def _change_of_unknowns(self) -> Floats:
        """The matrix from new unknowns to z, such that each limit is of order 1 in them.

        Sidelobes of -60 dB are a millionth of the beam in power, which would otherwise drown in rounding.
        """
        scaled = [self._sidelobes.rows[self._sidelobes.imposed] / self._scale, self._upper.rows[self._upper.imposed]]
        scaled += [mask.rows[mask.imposed] / mask.limits[mask.imposed, None] for mask, _ in self._masks]
        rows = np.vstack([*scaled, np.eye(self._beam_rows.shape[1])])
        change = np.eye(rows.shape[1] + 1)
        change[:-1, :-1] = np.linalg.inv(np.linalg.qr(np.vstack([rows.real, rows.imag]), mode="r"))
        return change

    def _tighten(self, z: Floats, level: float, tight: bool) -> bool:
        z, height, slack = z[:-1], z[-1], (1 + _BROKEN) ** self.form.exponent
        ripple = self._lower_edge(tight)
        # The top's limits are a fraction of a dB apart, so they are held more closely.
        close = _BROKEN / 2 * (1 - ripple) * height
        capped = [(self._sidelobes, level * slack), (self._upper, height + close)]
        capped += [(mask, 1.0) for mask, _ in self._masks]
        changes = [each.impose(np.abs(each.rows @ z) - scale * each.limits) for each, scale in capped]
        changes.append(self._lower.impose((ripple * height - close) * self._lower.limits - self._lower.rows @ z))
        least = min([level, *(mask.limits.min() for mask, _ in self._masks)])
        changes.append(self._positive.impose(-self._positive.rows @ z - _BROKEN * least))
        return any(changes)

    def decibels(self, level: float) -> float:
        """Return one of the programme's levels in dB, whether its form is the field or the power."""
        return 20 / self.form.exponent * float(np.log10(max(level, 1e-30)))


def power_form(problem: Problem) -> Form:
    """Return the form whose unknowns are the autocorrelation of the currents, in which the power is linear."""
    array, count = problem.encoding.array, len(problem.encoding.array)
    step = 2 * np.pi * (array.spacing or 0)

    def rows(directions: Floats) -> Floats:
        return spectral.power_rows(count, step * directions[:, 0]) * array.common_field(directions)[:, None] ** 2

    def design(lags: Floats) -> Design:
        currents = spectral.weights_with_power(lags)
        return Design(array, np.linalg.solve(array.currents, currents) if array.is_coupled else currents)

    return Form(rows, design, 2, spectral.power_rows(count, np.linspace(0, 2 * np.pi, _FINE * count)))


def field_form(problem: Problem) -> Form:
    """Return the form whose unknowns are the weights, as real and imaginary parts if they are complex."""
    encoding = problem.encoding
    count = encoding.groups.count

    def rows(directions: Floats) -> Complexes:
        basis = encoding.groups.basis(encoding.unit, directions)
        return basis if encoding.real else np.hstack([basis, 1j * basis])

    def design(z: Floats) -> Design:
        return encoding.design_with(
            (z if encoding.signed else z.clip(0)) if encoding.real else z[:count] + 1j * z[count:]
        )

    unknowns = count if encoding.real else 2 * count
    return Form(rows, design, 1, np.eye(unknowns)[: count * (encoding.real and not encoding.signed)])
