"""Tapers that exist only in two dimensions. A radius here is a share of the aperture's."""

import numpy as np

from synth.schema.types import Floats


def circular_taylor(radii: Floats, sll_db: float, nbar: int) -> Floats:
    """The amplitude of Taylor's (1960) circular taper at each radius, not normalised.

    It moves the first nbar - 1 zeros of a uniform disc's pattern to give sidelobes at ``sll_db``.
    """
    from scipy.special import j0, jn_zeros

    uniform = jn_zeros(1, nbar) / np.pi
    zeros = np.hypot(np.arccosh(10 ** (-sll_db / 20)) / np.pi, np.arange(1, nbar + 1) - 0.5)
    modes = uniform[:-1]
    strengths = -moved_zeros(modes, zeros[:-1] * uniform[-1] / zeros[-1]) / j0(np.pi * modes)
    amplitudes: Floats = 1 + j0(np.pi * np.outer(radii, modes)) @ strengths
    return amplitudes


def circular_bayliss(radii: Floats, zeros: Floats) -> Floats:
    """The radial part of Bayliss's (1968) difference taper, from his first nbar zeros before they are stretched."""
    from scipy.special import j1, jnp_zeros

    uniform = jnp_zeros(1, len(zeros) + 1) / np.pi
    modes = uniform[:-1]
    strengths = modes**2 * moved_zeros(modes, zeros[:-1] * uniform[-1] / zeros[-1]) / j1(np.pi * modes)
    amplitudes: Floats = j1(np.pi * np.outer(radii, modes)) @ strengths
    return amplitudes


def tseng_cheng(n: int, sll_db: float) -> Floats:
    """The n x n weights whose pattern is T_(n-1)(x0 cos(psi_x / 2) cos(psi_y / 2)) (Tseng and Cheng, 1968).

    That is a trigonometric polynomial, so n x n samples of it give the weights by a discrete Fourier transform.
    """
    x0 = np.cosh(np.arccosh(10 ** (-sll_db / 20)) / (n - 1))
    places = np.arange(n) - (n - 1) / 2
    psi = 2 * np.pi * places / n
    pattern = np.polynomial.Chebyshev.basis(n - 1)(x0 * np.outer(np.cos(psi / 2), np.cos(psi / 2)))
    waves = np.cos(np.outer(places, psi))
    weights: Floats = waves @ pattern @ waves.T
    return weights


def moved_zeros(modes: Floats, zeros: Floats) -> Floats:
    """At each mode, the product over the new zeros divided by that over the other modes, which they replace."""
    moved = np.prod(1 - (modes[:, None] / zeros) ** 2, axis=1)
    ratios: Floats = moved / np.prod(1 - (modes[:, None] / modes) ** 2 + np.eye(len(modes)), axis=1)
    return ratios
