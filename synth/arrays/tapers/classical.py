"""Classical amplitude tapers. SciPy's windows are imported late: they take a second to load."""

import math
import warnings
from typing import Any, ClassVar, Literal

import numpy as np
from typing_extensions import override

from synth.arrays.directions import heading
from synth.arrays.geometry.base import Outline
from synth.arrays.response import AntennaArray
from synth.arrays.tapers.apertures import circular_bayliss, circular_taylor, moved_zeros, tseng_cheng
from synth.schema.errors import InputError
from synth.schema.params import Variant, param
from synth.schema.types import Floats, Ints

#: A window is turned about its centre from this many samples.
_PROFILE_SAMPLES = 257
_HIGHEST_NBAR = 30


def _level(lowest: int, highest: int) -> Any:
    help = "The sidelobe level that the taper is designed for."
    return param(-30.0, "Design level", help, (lowest, highest), usual=(max(lowest, -60), highest), unit="dB")


def _window(name: str, n: int, *arguments: float) -> Floats:
    from scipy.signal import windows

    with warnings.catch_warnings():
        # chebwin's warning below 45 dB is about spectral analysis, not arrays.
        warnings.simplefilter("ignore", UserWarning)
        window: Floats = getattr(windows, name)(n, *arguments)
    return window


class _Taper(Variant):
    def samples(self, n: int) -> Floats:
        """The taper's amplitudes for n evenly spaced elements on a line, on any scale."""
        raise NotImplementedError

    def across(self, x: Floats) -> Floats:
        """The taper laid over elements at these places on one axis, scaled so that the largest is 1."""
        return self._scaled(np.interp(x, np.linspace(x.min(), x.max(), len(x)), self.samples(len(x))))

    def over(self, array: AntennaArray, outline: Outline, split_deg: float) -> Floats:
        """The amplitude of each element of a layout, scaled so that the largest is 1.

        A difference pattern changes sign along the azimuth ``split_deg``.
        """
        positions = array.positions
        if array.is_collinear and not array.lies_along_x:
            return self.across(positions @ (positions[0] - positions[-1]))
        if outline == "line" or array.is_collinear:
            return self.across(positions @ heading(0 if outline != "line" else split_deg))
        if outline == "rectangle":
            columns, rows = (np.unique(positions[:, axis].round(6), return_inverse=True)[1] for axis in (0, 1))
            return self._scaled(self._on_grid(columns, rows, split_deg))
        distances = np.hypot(positions[:, 0], positions[:, 1])
        # The disc with the same mean square radius, which for even rings ends half a spacing beyond the last.
        radii = distances / max(np.sqrt(2 * (distances**2).mean()), distances.max())
        cosines = positions @ heading(split_deg) / np.maximum(distances, 1e-300)
        return self._scaled(self._on_disc(radii, cosines))

    def _on_grid(self, columns: Ints, rows: Ints, split_deg: float) -> Floats:
        """Separable: the pattern is that of a row times that of a column."""
        return self.samples(int(columns.max()) + 1)[columns] * self.samples(int(rows.max()) + 1)[rows]

    def _on_disc(self, radii: Floats, cosines: Floats) -> Floats:
        """A line's taper, turned about the centre."""
        return _turned(self.samples(_PROFILE_SAMPLES), radii)

    def _scaled(self, amplitudes: Floats) -> Floats:
        if np.abs(amplitudes).max() < 1e-12:
            message = f"A {self.title} taper switches all {len(amplitudes)} elements off; add elements."
            raise InputError(message, code="no_beam", path="array.n")
        return amplitudes / float(np.abs(amplitudes).max())


def _turned(samples: Floats, radii: Floats) -> Floats:
    amplitudes: Floats = np.interp(radii, np.linspace(-1, 1, len(samples)), samples)
    return amplitudes


def _rings_in(radii: Floats) -> int:
    """How many elements a disc has from its centre to its rim."""
    return max(round(math.sqrt(len(radii) / math.pi)), 1)


class Uniform(_Taper):
    """All elements equal: the highest directivity, with sidelobes near −13 dB."""

    title: ClassVar[str] = "Uniform"
    name: Literal["uniform"] = "uniform"

    @override
    def samples(self, n: int) -> Floats:
        return np.ones(n)


class Binomial(_Taper):
    """A row of Pascal's triangle: no sidelobes up to half-wave spacing, and a very wide beam."""

    title: ClassVar[str] = "Binomial"
    name: Literal["binomial"] = "binomial"

    @override
    def samples(self, n: int) -> Floats:
        largest = math.comb(n - 1, n // 2)
        return np.array([math.comb(n - 1, k) / largest for k in range(n)])

    def _on_disc(self, radii: Floats, cosines: Floats) -> Floats:
        return _turned(self.samples(2 * _rings_in(radii) + 1), radii)


class Chebyshev(_Taper):
    """Equal sidelobes, and the narrowest beam that their level allows (Dolph, 1946)."""

    title: ClassVar[str] = "Dolph-Chebyshev"
    name: Literal["chebyshev"] = "chebyshev"
    sll_db: float = _level(-150, -5)

    @override
    def samples(self, n: int) -> Floats:
        return _window("chebwin", n, -self.sll_db)

    def _on_disc(self, radii: Floats, cosines: Floats) -> Floats:
        """A disc has no exact form. Taylor's, with as many equal sidelobes as its rings can hold, is the nearest."""
        return circular_taylor(radii, self.sll_db, min(max(round(0.6 * _rings_in(radii)), 2), _HIGHEST_NBAR))


class TsengCheng(_Taper):
    """Chebyshev's equal sidelobes in every plane of a square grid, as rings (Tseng and Cheng, 1968)."""

    title: ClassVar[str] = "Tseng-Cheng"
    name: Literal["tseng_cheng"] = "tseng_cheng"
    sll_db: float = _level(-150, -5)

    @override
    def over(self, array: AntennaArray, outline: Outline, split_deg: float) -> Floats:
        sides = [len(np.unique(array.positions[:, axis].round(6))) for axis in (0, 1)]
        if outline != "rectangle" or not sides[0] == sides[1] == math.sqrt(len(array)):
            message = "The Tseng-Cheng taper needs a full square grid, with as many elements along y as along x."
            raise InputError(message, code="does_not_apply", path="array.kind")
        return super().over(array, outline, split_deg)

    def _on_grid(self, columns: Ints, rows: Ints, split_deg: float) -> Floats:
        return tseng_cheng(int(rows.max()) + 1, self.sll_db)[columns, rows]


class Taylor(_Taper):
    """A few nearly equal sidelobes, then falling ones (Taylor, 1955)."""

    title: ClassVar[str] = "Taylor"
    name: Literal["taylor"] = "taylor"
    sll_db: float = _level(-100, -14)
    nbar: int = param(
        4, "n-bar", "One more than the sidelobes held at the level; too few miss it.", (2, _HIGHEST_NBAR), usual=(2, 12)
    )

    @override
    def samples(self, n: int) -> Floats:
        return _window("taylor", n, self.nbar, -self.sll_db)

    def _on_disc(self, radii: Floats, cosines: Floats) -> Floats:
        return circular_taylor(radii, self.sll_db, self.nbar)


#: Bayliss's fits, in rising powers of the level in dB, for A and for the first four zeros.
_BAYLISS = np.array(
    [
        [0.30387530, -0.05042922, -0.00027989, -0.00000343, -0.00000002],
        [0.98583020, -0.03338850, 0.00014064, 0.00000190, 0.00000001],
        [2.00337487, -0.01141548, 0.00041590, 0.00000373, 0.00000001],
        [3.00636321, -0.00683394, 0.00029281, 0.00000161, 0.0],
        [4.00518423, -0.00501795, 0.00021735, 0.00000088, 0.0],
    ]
)


class Bayliss(_Taper):
    """Taylor's idea for a difference pattern (Bayliss, 1968)."""

    title: ClassVar[str] = "Bayliss"
    name: Literal["bayliss"] = "bayliss"
    sll_db: float = _level(-40, -15)
    nbar: int = param(5, "n-bar", "One more than the sidelobes held at the level.", (4, _HIGHEST_NBAR), usual=(4, 12))

    def samples(self, n: int) -> Floats:
        """The n amplitudes of Bayliss's (1968) taper, without signs: the beam turns one half by 180 degrees."""
        a, zeros = self._zeros()
        modes = np.arange(self.nbar) + 0.5
        stretched = zeros[:-1] * (self.nbar + 0.5) / np.hypot(a, self.nbar)
        strengths = (-1.0) ** np.arange(self.nbar) * modes**2 * moved_zeros(modes, stretched)
        from_centre = np.abs(np.arange(n) - (n - 1) / 2) / n
        samples: Floats = np.sin(2 * np.pi * np.outer(from_centre, modes)) @ strengths
        return samples

    def _on_grid(self, columns: Ints, rows: Ints, split_deg: float) -> Floats:
        """Bayliss's taper across the split and Taylor's along it, or the mix of two such that a slanted split needs."""
        even = Taylor(sll_db=self.sll_db, nbar=self.nbar)
        odd, (along_x, along_y, _) = [], heading(split_deg)
        for own, other in ((columns, rows), (rows, columns)):
            halves = np.sign(own - own.max() / 2) * self.samples(int(own.max()) + 1)[own]
            odd.append(halves * even.samples(int(other.max()) + 1)[other])
        amplitudes: Floats = np.abs(along_x * odd[0] + along_y * odd[1])
        return amplitudes

    def _on_disc(self, radii: Floats, cosines: Floats) -> Floats:
        return np.abs(circular_bayliss(radii, self._zeros()[1]) * cosines)

    def _zeros(self) -> tuple[float, Floats]:
        """A, and the first nbar zeros before they are stretched."""
        a, *first_zeros = _BAYLISS @ self.sll_db ** np.arange(5)
        return a, np.array([*first_zeros, *np.hypot(a, np.arange(5, self.nbar + 1))])[: self.nbar]


class Hamming(_Taper):
    """A raised cosine whose pedestal cancels the first sidelobe."""

    title: ClassVar[str] = "Hamming"
    name: Literal["hamming"] = "hamming"

    @override
    def samples(self, n: int) -> Floats:
        return _window("hamming", n)


class Hann(_Taper):
    """A raised cosine that reaches zero at the end elements; its sidelobes fall fast."""

    title: ClassVar[str] = "Hann"
    name: Literal["hann"] = "hann"

    @override
    def samples(self, n: int) -> Floats:
        return _window("hann", n)


class Kaiser(_Taper):
    """Nearly the most power in the main lobe that its width allows."""

    title: ClassVar[str] = "Kaiser"
    name: Literal["kaiser"] = "kaiser"
    beta: float = param(4.0, "Kaiser β", "0 is uniform; more lowers the sidelobes.", (0, 20), usual=(0, 10), step=0.1)

    @override
    def samples(self, n: int) -> Floats:
        return _window("kaiser", n, self.beta)


Taper = Uniform | Binomial | Chebyshev | TsengCheng | Taylor | Bayliss | Hamming | Hann | Kaiser
