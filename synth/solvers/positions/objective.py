"""The position objective: the p-norm of the sidelobes' power, a smooth stand-in for the cost, with its gradient.

The variables are the square roots of the genes. A gap's share of the room is then a square, which needs no bounds.
"""

import numpy as np

from synth.arrays.fields.scans import geometric_rows
from synth.arrays.response import phasors
from synth.problems.controls.position import PositionEncoding
from synth.problems.problem import Problem
from synth.problems.terms.base import Mask
from synth.problems.terms.sidelobes import has_fallen
from synth.schema.types import Complexes, Floats

#: A penalty leaves a little excess, so it starts from this share of a deep mask's limit.
_DEEP_SHARE = 0.9
#: Powers further below the peak than this would soon be subnormal numbers, which are very slow.
_LEAST_LOG = -200


def genes_of(roots: Floats) -> Floats:
    """Return the genes that these variables stand for: their squares, scaled so that the largest is 1."""
    genes: Floats = roots**2 / (roots**2).max()
    return genes


class PositionObjective:
    """The function that L-BFGS minimises. Call ``aim`` before each descent."""

    def __init__(self, problem: Problem, density: int) -> None:
        """``density`` is the number of samples a lobe."""
        encoding, region, beam = problem.encoding, problem.context.region, problem.beam
        assert isinstance(encoding, PositionEncoding)
        self._encoding, self._beam_level, array = encoding, problem.context.beam_level, encoding.array
        self._signs, self._aim = beam.signs(array) + 0j, beam.t
        # Real weights give the same |AF| on both sides of the beam, so one scan of distances from it serves both.
        far = 1 + abs(beam.t)
        low, high = (end if abs(end) < 1 else end * np.inf for end in region.edges)
        edge = max(min(beam.t - low, high - beam.t, far), 1 / (density * array.extent))
        # The main lobe's skirt is steep, so the nearer edge is a sample, unless it is within a step of the beam.
        self._step = edge / np.ceil(density * array.extent * edge)
        self._side = int(np.ceil(np.sqrt(far / self._step + 1)))
        self._distances = self._step * np.arange(self._side**2)
        u = beam.t + np.outer([1, -1], self._distances)
        # The first sample past the horizon stands for the horizon.
        gains = array.common_field(beam.cut.directions(u.clip(-1, 1))) * (np.abs(u) < 1 + self._step)
        inner = (u > low + 1e-12) & (u < high - 1e-12)
        self._gains, self._outer_gains = gains.max(axis=0) ** 2, (gains * ~inner).max(axis=0) ** 2
        self._lobe = int((inner & (np.abs(u) <= 1)).sum(axis=1).max()) + 1
        masks = [term for term in problem.cost.held if isinstance(term, Mask)]
        self._directions = np.concatenate([np.empty((0, 3)), *(mask.directions for mask in masks)])
        self._limits, self._weights = np.zeros((2, 0))
        for mask in masks:
            rows = np.ones(len(mask.directions))
            self._limits = np.append(self._limits, rows * np.ravel(mask.limit) * (_DEEP_SHARE if mask.is_deep else 1))
            self._weights = np.append(self._weights, rows * len(array) / len(rows))
        self._mask_gains = array.common_field(self._directions)
        self.samples, self.mask_samples, self.evaluations = self._side**2, len(self._directions), 0

    def aim(self, roots: Floats) -> None:
        """Choose the signal that is the beam's level. A twin lobe's top is flat, so the choice holds for a while."""
        directions, x = self._beam_level.directions, self._places(roots)
        gains, offsets = self._encoding.array.common_field(directions), directions[:, 0] - self._aim
        mixes = self._beam_level.signals(np.diag(gains + 0j))
        mix = mixes[np.abs(mixes @ (phasors(np.outer(offsets, x)) @ self._signs)).argmax()]
        self._mix, self._beam_offsets = mix[mix != 0], offsets[mix != 0]

    def __call__(self, roots: Floats, p: float) -> tuple[float, Floats]:
        """The logarithm of the norm over the beam's power, plus the masks' penalties, and its gradient."""
        self.evaluations += 1
        x = self._places(roots)
        fields = phasors(np.outer(self._beam_offsets, x)) * self._signs
        signal = self._mix @ fields.sum(axis=1)
        beam = max(abs(signal), 1e-12)
        log_beam_slopes = _slopes(self._mix * signal.conjugate(), self._beam_offsets, fields) / beam**2
        value, slopes = self._log_norm(x, p)
        value, slopes = value - 2 * np.log(beam), slopes - 2 * log_beam_slopes
        if self.mask_samples:
            offsets = self._directions[:, 0] - self._aim
            fields = phasors(np.outer(offsets, x)) * self._signs
            field = fields.sum(axis=1)
            levels = np.abs(field) * self._mask_gains / beam
            excess = np.maximum(levels - self._limits, 0)
            # The penalty stiffens as p rises, so that early stages can still move freely.
            pulls = 2 * p**2 * self._weights * excess
            value += pulls @ excess / 2
            slopes += _slopes(pulls * levels / (field + 1e-300), offsets, fields) - pulls @ levels * log_beam_slopes
        # A gap moves every element beyond it, and takes its room from all the other gaps.
        by_gap, shares = np.cumsum(slopes[:0:-1])[::-1], roots[self._encoding.gene_of_gap] ** 2
        by_share = (by_gap - by_gap @ shares / shares.sum()) * (self._encoding.slack / shares.sum())
        return float(value), 2 * roots * np.bincount(self._encoding.gene_of_gap, by_share)

    def _places(self, roots: Floats) -> Floats:
        x: Floats = self._encoding.places(roots[None] ** 2)[0]
        return x

    def _log_norm(self, x: Floats, p: float) -> tuple[float, Floats]:
        side = self._side
        coarse = geometric_rows(self._signs, phasors(side * self._step * x), side)
        fine = geometric_rows(1, phasors(self._step * x), side)
        field = (coarse @ fine.T).ravel()
        power, gains = field.real**2 + field.imag**2, self._outer_gains
        # A sidelobe inside the main-lobe region counts too, from where the pattern rises again.
        lobe = np.sqrt(power[: self._lobe])
        if (rises := (lobe[1:] > lobe[:-1]) & has_fallen(lobe)[:-1]).any():
            gains = np.concatenate([gains[: rises.argmax() + 1], self._gains[rises.argmax() + 1 :]])
        power *= gains
        peak = max(float(power.max()), 1e-300)
        power /= peak
        weights = np.exp(np.maximum((p - 1) * np.log(power + 1e-300), _LEAST_LOG))
        total = max(float(weights @ power), 1)
        # The gradient is the same product transposed: a sum over the samples for each element.
        pulls = (weights * gains * self._distances * field.conj()).reshape(side, side)
        slopes = ((pulls @ fine) * coarse).sum(axis=0).imag * (-4 * np.pi / (total * peak))
        return float(np.log(peak) + np.log(total) / p), slopes


def _slopes(pulls: Complexes, offsets: Floats, fields: Complexes) -> Floats:
    """The gradient of Re(pulls . field) in the elements' x, where the field sums each row of ``fields``."""
    slopes: Floats = -2 * np.pi * ((pulls * offsets) @ fields).imag
    return slopes
