"""The base classes of terms. The cost, every solver and the verdict read a goal only through its terms."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar, Literal, Self, TypeAlias

import numpy as np
from typing_extensions import override

from synth.arrays.design import NOISE_POWER
from synth.metrics.cuts import Cut, arc_of
from synth.problems.context import GoalContext, Measurement
from synth.problems.symmetries import is_same
from synth.schema.errors import Notice
from synth.schema.types import Floats

#: One term is minimised. Those that must hold add a penalty when they do not. The rest cost nothing, because the
#: control meets them by construction or another term pays for them, but the verdict still looks at them.
Role: TypeAlias = Literal["minimise", "hold", "report"]

#: Figures are exact to this, so a smaller penalty is none.
TOLERANCE_DB = 0.01
# NumPy would convert plain numbers again on every call, which takes as long as the arithmetic on a population.
_NOISE, _TWENTY = np.array(NOISE_POWER**0.5, np.float32), np.array(20, np.float32)


def to_db(amplitudes: Floats) -> Floats:
    """Return 20 log10 of amplitude ratios, but nothing below the rounding noise of -200 dB."""
    levels: Floats = np.log10(np.maximum(amplitudes, _NOISE)) * _TWENTY
    return levels


class Term(ABC):
    """A term measures one property of a design, such as the sidelobe level.

    It has a fast estimate for the search, from samples of the field, and an exact value for the result.
    """

    #: The code of its notices, and the path of the spec's field that asks for it.
    code: ClassVar[str]
    path: str
    role: Role = "hold"
    #: The directions in which the search samples the field for it (M x 3).
    directions: Floats = np.empty((0, 3))
    #: The largest norm of the weights that it allows at a beam level of 1, if that is what it bounds.
    max_norm: float | None = None
    #: Whether its levels lie so far below the beam that they need double precision.
    is_deep: bool = False
    #: What a reader of any result should know about it.
    note: str = ""

    @classmethod
    @abstractmethod
    def of(cls, context: GoalContext) -> Sequence[Self]:
        """Return the terms of this kind that a goal asks for: often one, or none."""

    @abstractmethod
    def estimate(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        """Return the term's value for each of P candidates, from samples.

        ``levels`` is the field's magnitude in the term's M directions (M x P), ``beam`` is each candidate's beam level
        (P), and ``population`` has the genes, one row a candidate.
        """

    def least_db(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        """Return for each candidate a value that ``exact_db`` cannot be below. The arguments are those of ``estimate``.

        The enumeration of a thinning rules designs out by this. The default rules none out.
        """
        return np.full_like(beam, -np.inf if self.role == "minimise" else 0)

    def keeps(self, symmetry: Floats, terms: Sequence["Term"]) -> bool:
        """Return whether the term asks the same of a design as of the design's image under this 3 x 3 matrix.

        It is enough if another of the goal's ``terms`` asks it of the image, as with nulls on either side of the
        beam. Solvers use only the symmetries that every term keeps. The default keeps none, which is always safe.
        """
        return False

    @abstractmethod
    def measure(self, measured: Measurement) -> float:
        """Return the term's exact value for one design, in the same unit as ``estimate``."""

    def in_db(self, values: Floats) -> Floats:
        """Return each value as a part of the cost in dB: the level that is minimised, or else the penalty.

        By default a value is an amplitude ratio, and a limit holds, with a penalty of 0, while it is at most 1.
        """
        return to_db(values if self.role == "minimise" else np.maximum(values, 1))

    def exact_db(self, measured: Measurement) -> float:
        """Return the term's exact part of a design's cost in dB. A penalty within the tolerance counts as 0."""
        level = float(self.in_db(np.array([self.measure(measured)]))[0])
        return level if self.role == "minimise" or level > TOLERANCE_DB else 0.0

    def misses(self, measured: Measurement) -> list[Notice]:
        """Return the verdict's notices about this term. By default there is one if it has a penalty."""
        if self.role == "minimise" or not self.exact_db(measured):
            return []
        return [self.notice(self.complaint(measured))]

    def complaint(self, measured: Measurement) -> str:
        """Return a clause that says how the design misses the term, for the verdict."""
        return f"the {self.code.replace('_', ' ')} limit is missed by {self.exact_db(measured):.2f} dB"

    def notice(self, text: str, code: str = "") -> Notice:
        """Return a notice with this text, the term's path, and the term's code unless another is given."""
        return Notice(code=code or self.code, path=self.path, text=text)

    @property
    def is_convex(self) -> bool:
        """Whether the convex solver can impose it, as a mask or as a bound on the norm of the weights."""
        return self.max_norm is not None


class Mask(Term):
    """A limit on the pattern: the field is at most ``limit`` times the beam's level, in a set of directions.

    Its value is the largest ratio of the field to that limit. This is convex in the weights and smooth in phases and
    positions, so every solver can take it. Solvers impose the limit itself, so a subclass must measure nothing else.
    """

    #: An amplitude relative to the beam's level: one for all directions, or a column (M x 1) with one for each.
    limit: Floats | float = 1.0
    #: The penalty for each dB over the limit.
    steepness: float = 1.0
    #: The search aims this many times lower, if peaks can lie between its samples.
    margin: float = 1.0

    @override
    def estimate(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        ratios: Floats
        if isinstance(self.limit, float):
            ratios = levels.max(axis=0) * (self.margin / self.limit) / beam
        else:
            ratios = (levels * (self.margin / self.limit)).max(axis=0) / beam
        return ratios

    @override
    def least_db(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        return self.in_db(self.estimate(levels, beam, population) / self.margin)

    def peaks(self, measured: Measurement) -> tuple[Floats, Floats]:
        """Return the directions (K x 3) in which a design may come closest to the limit, and its power in each."""
        return self.directions, measured.design.power(self.directions)

    @override
    def measure(self, measured: Measurement) -> float:
        return float((np.sqrt(self.peaks(measured)[1])[:, None] / self.limit).max(initial=0)) / measured.beam_level

    @override
    def in_db(self, values: Floats) -> Floats:
        return self.steepness * super().in_db(values)

    def outline(self) -> Floats:
        """Return the directions (K x 3) that the convex solver starts from. It adds the peaks that are too high."""
        return self.directions

    @property
    @override
    def is_convex(self) -> bool:
        return True


class Sector(Mask):
    """A mask with one level over a range of angles in a cut, by default the beam's. A width of 0 is one direction."""

    limit: float
    is_deep = True

    def __init__(
        self, context: GoalContext, centre_deg: float, width_deg: float, level_db: float, cut: Cut | None = None
    ) -> None:
        self.context, self.level_db, self.limit = context, level_db, 10 ** (level_db / 20)
        self.cut, self.span = arc_of(cut or context.beam.cut, centre_deg, width_deg)
        self.directions = self._samples(20)
        if width_deg:
            # Between 20 samples a ripple's peak is missed by at most 0.027 dB.
            self.margin = 10 ** (0.03 / 20)

    @override
    def keeps(self, symmetry: Floats, terms: Sequence[Term]) -> bool:
        image = self._arc @ symmetry.T
        same_kind = [term for term in terms if type(term) is type(self)]
        alike = [term for term in same_kind if (term.limit, term.role) == (self.limit, self.role)]
        return any(is_same(image, other._arc) or is_same(image[::-1], other._arc) for other in alike)

    @override
    def outline(self) -> Floats:
        return self._samples(4)

    @override
    def peaks(self, measured: Measurement) -> tuple[Floats, Floats]:
        if len(self.directions) == 1:
            return super().peaks(measured)
        # A deep sector's ripples may be narrower than a lobe, so its own fine samples count too.
        t, power = measured.pattern.trace_in(self.cut).peaks([self.span])
        directions = np.concatenate([self.cut.directions(t), self.directions])
        return directions, np.concatenate([power, measured.design.power(self.directions)])

    @override
    def misses(self, measured: Measurement) -> list[Notice]:
        """The verdict judges the depth that the figures report, which is relative to the beam's peak.

        The penalty is relative to the beam's level instead, so the two differ a little if the peak is off the aim.
        """
        is_met = self.role == "minimise" or self._depth_db(measured) <= self.level_db + TOLERANCE_DB
        return [] if is_met else [self.notice(self.complaint(measured))]

    def shortfall(self, measured: Measurement) -> str:
        """Return the level reached and the one wanted in words, as in "reaches -41.2 dB, not -60 dB"."""
        reached = self._depth_db(measured)
        digits = 1 if reached - self.level_db > 0.1 else 2
        return f"reaches {reached:.{digits}f} dB, not {self.level_db:g} dB"

    def _depth_db(self, measured: Measurement) -> float:
        return measured.pattern.level_db(measured.pattern.highest_power((self.cut, self.span)))

    @cached_property
    def _arc(self) -> Floats:
        """Five directions from one end of the sector to the other, which no other arc has."""
        return self.cut.directions(np.linspace(*self.span, 5))

    @cached_property
    def _lobes(self) -> float:
        return (self.span[1] - self.span[0]) * self.cut.aperture(self.context.array)

    def _samples(self, a_ripple: int) -> Floats:
        low, high = self.span
        # A deep sector holds a few more ripples than lobes, and they crowd towards its ends, as a Chebyshev
        # polynomial's do.
        count = int(min(a_ripple * (1.6 * self._lobes + 4), max(12 * self._lobes, 256))) if high > low else 1
        return self.cut.directions(low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, count))) / 2)
