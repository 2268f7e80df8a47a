"""A flat layout's weights laid on a rectangular lattice, so that the array factor is a sum along x and then along y.

Where the elements stand on such a lattice that is exact. Any other layout takes a non-uniform FFT: spread each
weight over the cells round it, transform those, and divide by the spreading kernel's own transform.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np

from synth.arrays.response import AntennaArray, phasors
from synth.schema.types import Complexes, Floats, Ints, Numbers

if TYPE_CHECKING:
    from scipy.sparse import csr_array

#: Each element is spread over this many cells a side, on a lattice this much finer than half a wavelength.
#: Together they keep the error near that of single precision.
_KERNEL_CELLS, OVERSAMPLING = 8, 1.5
#: The best shape for such a Kaiser-Bessel kernel (Beatty, Nishimura and Pauly, 2005).
_KERNEL_BETA = np.pi * np.sqrt((_KERNEL_CELLS * (1 - 0.5 / OVERSAMPLING)) ** 2 - 0.8)
_SPREAD_PITCH = 0.5 / OVERSAMPLING
#: A layout's own lattice is used only if it is not much finer than that, since the work grows with it.
_FINEST_PITCH = 0.24


@dataclass(frozen=True, eq=False)
class Gridding:
    """The lattice that an array's weights are laid on. It ``is_exact`` if the elements stand on its points."""

    array: AntennaArray
    #: The lattice's steps along x and y.
    pitch: Floats
    is_exact: bool

    @classmethod
    def spread(cls, array: AntennaArray) -> Self:
        """The gridding for a non-uniform FFT, which suits any flat layout."""
        return cls(array, np.full(2, _SPREAD_PITCH), is_exact=False)

    @classmethod
    def of(cls, array: AntennaArray) -> Self:
        """The exact gridding on the layout's own lattice if it has one that is not too fine, and otherwise `spread`."""
        along_x, along_y = (array.period_along(axis) for axis in np.eye(3)[:2])
        if along_x and along_y and max(along_x, along_y) <= 1 / _FINEST_PITCH:
            return cls(array, 1 / np.array([along_x, along_y]), is_exact=True)
        return cls.spread(array)

    @property
    def is_dense(self) -> bool:
        """Whether it is the layout's own lattice, and a fair share of its cells hold elements."""
        cells = np.ptp(self.array.positions[:, :2], axis=0) / self.pitch + 1
        return self.is_exact and bool(cells.prod() < 16 * len(self.array))

    def lay(self, weights: Numbers) -> Numbers:
        """The weights on the lattice: shape (elements, ...) gives (cells along x, cells along y, ...)."""
        laid: Numbers = (self._matrix @ weights).reshape(*self._shape, *weights.shape[1:])
        return laid

    def places(self, axis: int) -> Floats:
        """The cells' distances in wavelengths from the middle of the lattice, along x (axis 0) or y (1)."""
        count = self._shape[axis]
        places: Floats = (np.arange(count) - (count - 1) / 2) * self.pitch[axis]
        return places

    def autocorrelation(self, weights: Complexes) -> tuple[Floats, Floats]:
        """Every offset on an exact lattice, in wavelengths, and the real part of the weights' autocorrelation at each.

        The shapes are (rows, columns, 3) and (rows, columns).
        """
        lattice = self.lay(weights)
        shape = 2 * np.array(lattice.shape) - 1
        lags = np.fft.ifft2(np.abs(np.fft.fft2(lattice, shape.tolist(), (0, 1))) ** 2).real
        steps = [np.fft.fftfreq(size, 1 / size) * pitch for size, pitch in zip(shape, self.pitch, strict=True)]
        return np.stack([*np.meshgrid(*steps, indexing="ij"), np.zeros(shape)], axis=-1), lags

    def correction(self, axis: int, u: Floats) -> Complexes:
        """The factor that turns a sum over the cells' `places` into the array factor, along u (axis 0) or v (1)."""
        shift = phasors((self._corner[axis] - self.places(axis)[0]) * u)
        if self.is_exact:
            return shift
        root = np.sqrt(_KERNEL_BETA**2 - (np.pi * _KERNEL_CELLS * _SPREAD_PITCH * u) ** 2)
        corrected: Complexes = shift * root / (_KERNEL_CELLS * np.sinh(root))
        return corrected

    @cached_property
    def _corner(self) -> Floats:
        corner: Floats = self.array.positions[:, :2].min(axis=0)
        return corner if self.is_exact else corner - self.pitch * _KERNEL_CELLS / 2

    @cached_property
    def _shape(self) -> list[int]:
        return [int(cells.max()) + 1 for cells in self._cells[0]]

    @cached_property
    def _cells(self) -> tuple[Ints, Floats]:
        """The cells that each element reaches and its share in each, both as axis x element x cell."""
        places = ((self.array.positions[:, :2] - self._corner) / self.pitch).T[..., None]
        if self.is_exact:
            return np.rint(places).astype(int), np.ones_like(places)
        cells = np.ceil(places - _KERNEL_CELLS / 2 - 1e-9).astype(int) + np.arange(_KERNEL_CELLS)
        return cells, np.i0(_KERNEL_BETA * np.sqrt(np.maximum(1 - (2 * (cells - places) / _KERNEL_CELLS) ** 2, 0)))

    @cached_property
    def _matrix(self) -> "csr_array[np.float32]":
        from scipy.sparse import csr_array

        (along_x, along_y), (share_x, share_y) = self._cells
        cells = along_x[:, :, None] * self._shape[1] + along_y[:, None, :]
        shares = (share_x[:, :, None] * share_y[:, None, :]).astype(np.float32)
        elements = np.repeat(np.arange(len(self.array)), cells[0].size)
        shape = self._shape[0] * self._shape[1], len(self.array)
        return csr_array((shares.ravel(), (cells.ravel(), elements)), shape=shape)
