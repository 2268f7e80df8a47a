"""An array and its response, from which every field in the package is computed.

The response of element n in the direction u is g(u) exp(+j 2 pi r_n . u), with r in wavelengths and g the
element pattern (Balanis, Antenna Theory, chapter 6). The field of a design is the response times its weights.
With coupling those are source voltages, and the response includes the currents that each one drives in all.
Elements that face outward each have a g of their own, so their field is not an array factor times one pattern.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from synth.arrays.elements import coupling, outward
from synth.arrays.elements.patterns import Dipole, Element, Isotropic, Table, faces_outward, is_coupled
from synth.schema.types import Complexes, Floats, Ints, Numbers

#: The most array entries that one step holds at a time.
BLOCK = 1 << 21
#: Positions closer than this, in wavelengths, are the same.
_SAME_PLACE = 1e-9
#: Below this share of the largest voltage, a source is off.
_SOURCE_OFF = 1e-9


def phasors(cycles: Numbers) -> Complexes:
    """exp(j 2 pi cycles), in the precision that it is given."""
    if cycles.dtype != np.float32:
        return np.exp(2j * np.pi * cycles)
    # NumPy's single-precision sine and cosine are ten times as fast as its complex exponential.
    waves = np.empty(cycles.shape, np.complex64)
    waves.real, waves.imag = np.cos(2 * np.pi * cycles), np.sin(2 * np.pi * cycles)
    return waves


def in_space(positions: Sequence[Sequence[float]]) -> Floats:
    """N x 3, from positions that each may leave out z."""
    return np.array([[*position, 0][:3] for position in positions], float).reshape(len(positions), 3)


def row_blocks(rows: int, row_size: int) -> list[slice]:
    """Slices that cover the rows, each about BLOCK entries large."""
    height = max(1, BLOCK // max(row_size, 1))
    return [slice(start, start + height) for start in range(0, max(rows, 1), height)]


@dataclass(frozen=True, eq=False)
class AntennaArray:
    """Elements at N x 3 positions. The properties declare the shortcuts that its layout allows."""

    positions: Floats
    element: Element = field(default_factory=Isotropic)
    #: Where the origin of the positions lies in the user's own coordinates.
    origin: Floats = field(default_factory=lambda: np.zeros(3))

    @classmethod
    def centred(cls, positions: Floats, element: Element) -> Self:
        """The array with its origin moved to the mean of these positions.

        Phases are taken from the origin, and symmetries and a difference pattern's halves lie round it.
        """
        centre = np.where(np.ptp(positions, axis=0) > _SAME_PLACE, positions.mean(axis=0).round(12), positions[0])
        offsets = positions - centre
        return cls(offsets * (np.ptp(offsets, axis=0) > _SAME_PLACE), element, centre)

    def __len__(self) -> int:
        return len(self.positions)

    def response(self, directions: Floats) -> Complexes:
        """The field of each element (N columns) in each direction (M rows) when its weight is 1."""
        response = self.factor_terms(directions)
        if not (self.is_isotropic or self.faces_outward):
            response *= self.element.field(directions)[..., None]
        return response @ self.currents if self.is_coupled else response

    def factor_terms(self, directions: Floats, precision: type[np.floating] = np.float64) -> Complexes:
        """Each element's term of the array factor, M x N: its response to a unit current, less `common_field`."""
        directions = directions.astype(precision, copy=False)
        terms = phasors(directions @ self.positions.T.astype(precision, copy=False))
        if self.faces_outward:
            terms *= self._facings.fields(self.element, directions)
        return terms

    def common_field(self, directions: Floats) -> Floats:
        """The amplitude that multiplies the array factor in each direction. Shape (..., 3) gives shape (...).

        It is the element's pattern. Outward elements have none in common, so theirs are in the factor, and this is 1.
        """
        return np.ones(directions.shape[:-1]) if self.faces_outward else self.element.field(directions)

    def element_fields(self, directions: Floats) -> Floats:
        """Each element's own amplitude in each direction. Shape (..., 3) gives shape (..., N)."""
        if self.faces_outward:
            return self._facings.fields(self.element, directions)
        return np.broadcast_to(self.element.field(directions)[..., None], (*directions.shape[:-1], len(self)))

    @cached_property
    def _facings(self) -> outward.Facings:
        self.check_elements()
        return outward.Facings.of(self.positions + self.origin)

    def steering(self, direction: Floats) -> Complexes:
        """The N unit weights that make every element's field add up in a direction. M directions give M x N."""
        return self.isotropic.response(direction).conj()

    @property
    def is_isotropic(self) -> bool:
        """Whether the element is isotropic, so that the field is the array factor."""
        return isinstance(self.element, Isotropic) and not self.element.baffled

    @property
    def is_isotropic_in_front(self) -> bool:
        """Whether the field is the array factor in front of the array, whatever it is behind."""
        return isinstance(self.element, Isotropic)

    @property
    def faces_outward(self) -> bool:
        """Whether each element looks away from the z axis."""
        return faces_outward(self.element)

    @property
    def has_alike_responses(self) -> bool:
        """Whether the elements' responses differ only by the phases of their positions.

        Only then does a pair of opposite elements have a real field. Coupling and outward elements each spoil that.
        """
        return not (self.is_coupled or self.faces_outward)

    @property
    def work_per_direction(self) -> int:
        """The time that the array factor takes in one direction, counted in phasors of single precision."""
        if not self.faces_outward:
            return len(self)
        return len(self) * (20 if isinstance(self.element, Table) else 3)

    @property
    def is_coupled(self) -> bool:
        """Whether the elements are coupled dipoles, so that weights are source voltages."""
        return is_coupled(self.element)

    def check_elements(self) -> None:
        """Raise InputError if coupled dipoles or outward elements do not suit the layout, or are too many."""
        if self.faces_outward:
            outward.check_layout(self.positions + self.origin, self.extent, self.is_collinear)
        if is_coupled(self.element):
            coupling.check_wires(self.positions, "xyz".index(self.element.axis))

    @cached_property
    def impedances(self) -> Complexes:
        """The N x N matrix of a dipole array's own and mutual impedances, in ohms."""
        assert isinstance(self.element, Dipole)
        self.check_elements()
        return coupling.impedances(self.positions, "xyz".index(self.element.axis))

    @cached_property
    def currents(self) -> Complexes:
        """The N x N matrix that takes a coupled array's voltages to its currents."""
        return coupling.currents_for_voltages(self.impedances)

    def active_impedances(self, voltages: Complexes) -> Complexes:
        """The impedance in ohms that each coupled dipole presents to its source while all are driven.

        ``voltages`` has a row for each element, and may have a column for each of several excitations. The result has
        the same shape. It is (Z I)_n / I_n (Balanis, Antenna Theory, chapter 8), or NaN for a source that is off: that
        element is only a load, and the ratio would be minus the source's own impedance.
        """
        currents = self.currents @ voltages
        is_driven = (np.abs(voltages) > _SOURCE_OFF * np.abs(voltages).max(axis=0)) & (currents != 0)
        ohms = np.full(currents.shape, complex(np.nan, np.nan))
        np.divide(self.impedances @ currents, currents, out=ohms, where=is_driven)
        return ohms

    @cached_property
    def uncoupled(self) -> "AntennaArray":
        """The same dipoles without coupling, whose weights are their currents."""
        return replace(self, element=self.element.model_copy(update={"coupled": False}))

    @property
    def isotropic(self) -> "AntennaArray":
        """The same layout without the element pattern."""
        return self if self.is_isotropic else AntennaArray(self.positions)

    @cached_property
    def extent(self) -> float:
        """The diameter in wavelengths of a sphere that holds the array. A lobe is about 1 / extent wide in u."""
        return 2 * float(np.sqrt(((self.positions - self.positions.mean(axis=0)) ** 2).sum(axis=1).max()))

    @cached_property
    def mutual_powers(self) -> Floats:
        """The N x N matrix P for which weights w radiate w* P w. Every design on this array shares it."""
        assert not isinstance(self.element, Table)
        assert not self.faces_outward
        powers = np.empty((len(self), len(self)))
        for rows in row_blocks(len(self), 8 * len(self)):
            block = self.element.mutual_power(self.positions[rows, None] - self.positions[rows.start :])
            powers[rows, rows.start :], powers[rows.start :, rows] = block, block.T
        return powers

    def length_along(self, axis: Floats) -> float:
        """The array's length in wavelengths, measured along this unit vector."""
        places = self.positions @ axis
        return float(places.max() - places.min())

    def period_along(self, axis: Floats) -> float | None:
        """The step in u along this axis after which the array factor repeats, if the elements lie on a lattice."""
        places = np.sort(self.positions @ axis)
        gaps = np.diff(places)
        if not (self.is_flat and gaps.max(initial=0) > _SAME_PLACE):
            return None
        for parts in (1, 2, 3):
            step = gaps[gaps > _SAME_PLACE].min() / parts
            if np.abs(gaps / step - np.rint(gaps / step)).max() < 1e-6:
                return float(1 / step)
        return None

    @cached_property
    def is_collinear(self) -> bool:
        """Whether the elements lie in a line. The array factor is then the same all round it."""
        return self.dimensions <= 1

    @cached_property
    def dimensions(self) -> int:
        """1 if the elements lie in a line, 2 if in a plane, however that is turned, and else 3."""
        spreads = np.linalg.svd(self.positions - self.positions.mean(axis=0), compute_uv=False)
        return int((spreads > 1e-6 * spreads[0]).sum())

    @cached_property
    def is_flat(self) -> bool:
        """Whether the elements lie in the xy plane and face one way. The phases are then linear in (u, v)."""
        return not (self.faces_outward or self.positions[:, 2].any())

    @cached_property
    def lies_along_x(self) -> bool:
        """Whether the elements lie in a line along x. The array factor then depends on u alone."""
        return bool(np.abs(self.positions[:, 1:] - self.positions[0, 1:]).max() <= _SAME_PLACE)

    @cached_property
    def spacing(self) -> float | None:
        """The spacing in wavelengths if the elements are evenly spaced and in order along x, and otherwise None."""
        gaps = np.diff(self.positions[:, 0])
        if gaps.size and self.lies_along_x and gaps[0] > 0 and gaps.max() - gaps.min() < _SAME_PLACE:
            return float(gaps.mean())
        return None

    @cached_property
    def opposites(self) -> Ints | None:
        """For each element, the index of the one opposite it through the centre, or None unless all have one."""
        index = np.arange(len(self))
        for partner in (index[::-1], (index + len(self) // 2) % len(self)):
            if np.abs(self.positions[partner] + self.positions).max() <= _SAME_PLACE:
                return partner
        # Only a layout in no particular order needs the search.
        return self.images(-np.eye(3)) if np.abs(self.positions.mean(axis=0)).max() <= _SAME_PLACE else None

    def images(self, symmetry: Floats) -> Ints | None:
        """For each element, the index of the one that this matrix takes it to, or None if it is no symmetry."""
        from scipy.spatial import KDTree

        distances, images = KDTree(self.positions).query(self.positions @ symmetry.T)
        return np.asarray(images) if np.max(distances) <= 2 * _SAME_PLACE else None

    @property
    def can_be_superdirective(self) -> bool:
        """Whether huge weights could hide their power in the invisible region.

        Only an even line that is spaced half a wavelength or more has no such region.
        """
        return self.spacing is None or self.spacing < 0.5 - _SAME_PLACE
