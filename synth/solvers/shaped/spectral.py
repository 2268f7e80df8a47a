"""An evenly spaced line's power pattern, which is linear in its weights' autocorrelation, and the way back."""

import numpy as np

from synth.schema.types import Complexes, Floats

#: The logarithm of a pattern with zeros has slowly falling harmonics, so it takes this many samples an element.
_SAMPLES_AN_ELEMENT = 2048
#: The power is raised to at least this share of its peak, which keeps its logarithm finite.
_LEAST_POWER = 1e-10


def power_rows(count: int, psi: Floats) -> Floats:
    """One row for each phase step psi. Its product with (r0, Re r, Im r) of the lags is |AF|² there."""
    angles = np.outer(psi, np.arange(1, count))
    return np.hstack([np.ones((len(psi), 1)), 2 * np.cos(angles), -2 * np.sin(angles)])


def weights_with_power(lags: Floats) -> Complexes:
    """Of the many weights with this power pattern, those of minimum phase, by the cepstrum (Kolmogorov, 1939)."""
    count = (len(lags) + 1) // 2
    size = 1 << (count * _SAMPLES_AN_ELEMENT - 1).bit_length()
    power = np.fft.irfft(np.append(lags[0], lags[1:count] + 1j * lags[count:]), size, norm="forward")
    cepstrum = np.fft.fft(np.log(power + max(-power.min(), 0) + _LEAST_POWER * power.max()) / 2, norm="forward")
    cepstrum[1 : size // 2] *= 2
    cepstrum[size // 2 + 1 :] = 0
    return np.fft.fft(np.exp(np.fft.ifft(cepstrum, norm="forward")), norm="forward")[:count]
