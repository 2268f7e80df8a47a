"""One thinned design, and what each swap (one group off, another on) would do to it.

The peak is softened to log(sum of exp(b |F_k|)) / b, which also rewards lowering the other lobes. To first order a
group moves |F_k| by the part of its field that is in phase with F_k, so it multiplies each term of the sum by a factor
of its own. The sums after all swaps are then one matrix product: S_ij = sum over k of w_k A_ik B_jk.
"""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from synth.problems.controls.thinning import ThinningEncoding
from synth.problems.problem import Problem
from synth.problems.terms.base import Mask, to_db
from synth.problems.terms.sidelobes import Sidelobes, has_fallen
from synth.schema.types import Bools, Floats, Ints, Numbers
from synth.solvers.thinning.element_fields import element_fields_of

#: Samples a lobe. A soft peak needs few, and the search checks its best designs on more.
_DENSITY = 5
#: b times the peak, which acts like the p of a p-norm. From 8 to 16 did equally well on grids and rings.
_SHARPNESS = 10
#: On a small array one group can double the peak, so b times its size stays below this.
_MOST_EXPONENT = 4
#: Swaps are ranked on the largest terms of the sum: at most this many, and none below exp(-_DEPTH) of the first.
_MOST_TERMS, _DEPTH = 400, 4
#: Of the groups that are on, and of those that are off, this many that do best alone are paired.
_PAIRED, _PAIRED_WITH_PENALTIES = 40, 96
#: Field samples that a move may spend on the penalties of the best pairs.
_PENALTY_SAMPLES = 20_000
#: With each move a sample at the peak counts as higher by this share of a group's field, and all such gains fade by
#: a share. Lobes that stay high come to weigh more, which leads out of local minima: it gave 0.3 dB at 16 x 16.
_EMPHASIS, _FADING = 0.1, 0.02
#: Penalties count for less with each move that meets every limit, and for more with each that does not. So the walk
#: can cross between designs that no single move joins, such as those with a difference pattern's halves in balance.
_TIGHTENING, _LEAST_STRICTNESS = 1.5, 1e-3
#: Of a fan, only every so many steps and rays are watched for a hidden sidelobe.
_FAN_STRIDE = 2
_DB_A_NEPER = 20 / np.log(10)


class Moves(NamedTuple):
    """Some moves: the group that each switches off, the one that it switches on, and its penalties in dB.

    A move that switches only one group has the number of groups in place of the other.
    """

    off: Ints
    on: Ints
    penalties: Floats


class Walk:
    """One design that changes a move at a time. Call ``start``, then ``ranked``, ``after`` and ``take`` for each."""

    def __init__(self, problem: Problem) -> None:
        encoding, cost, region = problem.encoding, problem.cost, problem.context.region
        assert isinstance(encoding, ThinningEncoding)
        self._encoding, self._beam_level, self._none = encoding, problem.context.beam_level, encoding.groups.count
        self._has_peak = isinstance(cost.objective, Sidelobes)
        rays = cost.objective.rays if isinstance(cost.objective, Sidelobes) else np.empty((2, 0, 3))
        rays, outside = rays[::_FAN_STRIDE, ::_FAN_STRIDE] if region.hemisphere else rays, region.samples(_DENSITY)
        parts = [self._beam_level.directions, *(term.directions for term in cost.held)]
        self._beam, *rows = (slice(*ends) for ends in pairwise([0, *accumulate(map(len, parts))]))
        self._held = dict(zip(cost.held, rows, strict=True))
        # The samples are the beam's and the held terms', and from here on the rays' and the sidelobe region's.
        self._first, self._ray_shape = sum(map(len, parts)), rays.shape[:2]
        lobes = np.concatenate([rays.reshape(-1, 3), outside[problem.context.needs_sampling(outside)]])
        self._element_fields = element_fields_of(encoding, np.concatenate([*parts, lobes]))
        near = element_fields_of(encoding, np.concatenate(parts)).rows(np.arange(self._none))
        self._near = np.vstack([near, 0 * near[:1]])
        self._signals = self._beam_level.signals(self._near[:, self._beam].T)
        self._sizes = np.append(encoding.groups.sizes, 0)
        self._size = float(self._sizes.max())
        self._scratch = np.empty((self._none + 2) * _MOST_TERMS, np.float32)
        self.samples = self._first + len(lobes)
        #: The field samples that ``ranked`` computes for the ranking, and for the penalties.
        self.ranked_samples = self._none * min(_MOST_TERMS, 2 * len(lobes))
        self.penalty_samples = _PENALTY_SAMPLES if self._held else 0

    def start(self, on: Bools) -> None:
        """Begin again from the design in which these groups are on."""
        self.on, self._field = on.copy(), self._element_fields.total(np.flatnonzero(on))
        self._emphasis = np.zeros(self.samples - self._first, np.float32)
        self._strictness = 1.0
        self._read()

    def ranked(self, free: Bools, count: int) -> Moves:
        """The most promising moves among the ``free`` groups that keep the fill within its limits."""
        terms, angles, weights = self._largest_terms()
        off, leaving = self._factors(np.flatnonzero(self.on & free), -1, terms, angles, weights)
        on, joining = self._factors(np.flatnonzero(~self.on & free), 1, terms, angles, weights)
        sums = ((leaving * weights) @ joining.T).ravel()
        counts = self._sizes[:-1] @ self.on - self._sizes[off, None] + self._sizes[on]
        if not self._has_peak:
            # The ranking says little of another objective, so every flip gets its turn.
            sums[((off == self._none)[:, None] | (on == self._none)).ravel()] = sums.min()
        # The last pair moves nothing.
        pairs = np.flatnonzero((counts >= self._encoding.fewest) & (counts <= self._encoding.most))[:-1]
        pairs = pairs[_lowest(sums[pairs], max(count, self.penalty_samples // self._first))]
        moves = Moves(off[pairs // len(on)], on[pairs % len(on)], np.zeros(len(pairs)))
        if not (self._held and pairs.size):
            return moves
        penalties = self._penalties(moves)
        kept = _lowest(
            np.log(sums[pairs]) * (_DB_A_NEPER / (self._b * self._peak)) + self._strictness * penalties, count
        )
        return Moves(moves.off[kept], moves.on[kept], penalties[kept])

    def after(self, moves: Moves) -> tuple[Floats, Floats]:
        """Return the peak and the soft peak after each move, in dB.

        The peak includes the full penalties, and the soft peak the share of them that counts at present.
        """
        fields = np.repeat(self._field[None], len(moves.on), axis=0)
        for field, off, on in zip(fields, moves.off.tolist(), moves.on.tolist(), strict=True):
            self._swap(field, off, on)
        beams = np.maximum(self._beam_level.estimate(fields.T), 1e-6)
        levels = np.abs(fields[:, self._first :])
        levels[:, : len(self._counts)] *= self._counts
        peaks = levels.max(axis=1) / beams
        levels *= (self._b * self._level / beams)[:, None]
        levels += self._emphasis
        highest = levels.max(axis=1)
        # This lower limit keeps the terms clear of subnormal numbers, which are very slow.
        np.maximum(levels - highest[:, None], -60, out=levels)
        soft = (highest + np.log(np.exp(levels, out=levels).sum(axis=1))) / (self._b * self._level)
        return to_db(peaks) + moves.penalties, to_db(soft) + self._strictness * moves.penalties

    def designs(self, moves: Moves) -> Floats:
        """Return the genes after each move: moves x groups."""
        genes, rows = np.repeat(np.append(self.on, 0.0)[None], len(moves.on), axis=0), np.arange(len(moves.on))
        genes[rows, moves.off], genes[rows, moves.on] = 0, 1
        return genes[:, :-1]

    def take(self, off: int, on: int, penalty: float) -> None:
        """Make one move. Its ``penalty`` decides whether penalties count for more or for less in the next."""
        factor = _TIGHTENING if penalty else 1 / _TIGHTENING
        self._strictness = min(max(self._strictness * factor, _LEAST_STRICTNESS), 1)
        self._swap(self._field, off, on)
        self.on[[group for group in (off, on) if group != self._none]] ^= True
        self._read()
        self._emphasis *= 1 - _FADING
        self._emphasis += _EMPHASIS * self._b * self._size * np.exp(self._b * (self._levels - self._peak))

    def _swap(self, field: Numbers, off: int, on: int) -> None:
        if off != self._none:
            field -= self._element_fields.row(off)
        if on != self._none:
            field += self._element_fields.row(on)

    def _read(self) -> None:
        levels = np.abs(self._field[self._first :])
        on_rays = levels[: self._ray_shape[0] * self._ray_shape[1]].reshape(self._ray_shape)
        # Inside the main-lobe region a ray counts from where it rises again.
        hidden = np.zeros(self._ray_shape, bool)
        if (rises := on_rays[1:] > on_rays[:-1]).any():
            hidden[1:] = np.logical_or.accumulate(rises & has_fallen(on_rays)[:-1])
        on_rays *= hidden
        self._counts, self._levels, self._peak = hidden.ravel(), levels, max(float(levels.max()), 1e-6)
        self._b = min(_SHARPNESS / self._peak, _MOST_EXPONENT / self._size)
        signals = self._beam_level.signals(self._field[self._beam, None])[:, 0]
        strongest = np.abs(signals).argmax()
        self._level = max(float(abs(signals[strongest])), 1e-6)
        self._to_beam = (self._signals[strongest] * signals[strongest].conj()).real / self._level

    def _largest_terms(self) -> tuple[Ints, Floats, Floats]:
        """Their samples, the field's phases there, and their sizes."""
        exponents = self._b * self._levels + self._emphasis
        # A group can raise a term by b times its size, so on a small array even the low ones matter.
        depth = _DEPTH + 2 * max(self._b * self._size - 1, 0)
        exponents[: len(self._counts)][~self._counts] = -np.inf
        terms = np.flatnonzero(exponents > exponents.max() - depth)
        terms = terms[_lowest(-exponents[terms], _MOST_TERMS)]
        weights = np.exp(exponents[terms] - exponents.max())
        return terms + self._first, np.angle(self._field[terms + self._first]), weights

    def _factors(self, groups: Ints, sign: int, terms: Ints, angles: Floats, weights: Floats) -> tuple[Ints, Floats]:
        """The best of these groups to switch on (1) or off (-1), then none, and what each multiplies the terms by."""
        factors = self._element_fields.along(groups, terms, angles, sign * self._b, self._scratch)
        np.exp(factors, out=factors)
        # The level is relative to the beam, so a stronger beam is as good as lower lobes.
        by_beam = np.exp((-sign * self._b * self._peak / self._level * self._to_beam[groups]).clip(-20, 20))
        kept = _lowest(factors @ weights * by_beam, _PAIRED_WITH_PENALTIES if self._held else _PAIRED)
        unchanged = np.ones(len(terms), np.float32)
        return np.append(groups[kept], self._none), np.vstack([factors[kept] * by_beam[kept, None], unchanged])

    def _penalties(self, moves: Moves) -> Floats:
        fields = (self._field[: self._first] - self._near[moves.off] + self._near[moves.on]).T
        beams, levels = np.maximum(self._beam_level.estimate(fields), 1e-6), np.abs(fields)
        # A mask reads only the field, which saves making the genes of every move.
        only_masks = all(isinstance(term, Mask) for term in self._held)
        genes = np.empty((len(beams), 0)) if only_masks else self.designs(moves)
        parts = [term.in_db(term.estimate(levels[rows], beams, genes)) for term, rows in self._held.items()]
        return sum(parts[1:], parts[0])


def _lowest(values: Floats, count: int) -> Ints:
    return np.argpartition(values, count)[:count] if len(values) > count else np.arange(len(values))
