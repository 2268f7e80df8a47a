"""The curves that the server samples hold every peak and minimum at its true level."""

import io

import numpy as np
import pytest

from tests import oracle


def line(amplitudes):
    count = len(amplitudes)
    return {"positions": [[n / 2, 0] for n in range(count)], "amplitudes": amplitudes, "phases_deg": [0] * count}


def exported(call, weights, **more):
    text = call("export", form="pattern", weights=weights, peak=sum(weights["amplitudes"]), **more)["text"]
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1).T


@pytest.mark.parametrize("count", [17, 1999])
def test_the_pattern_file_has_every_null_of_a_uniform_line(call, count):
    theta, level = exported(call, line([1] * count), element={"kind": "dipole", "axis": "y"})
    orders = np.arange(1, (count + 1) // 2)
    assert np.all(np.diff(theta) > 0)
    assert theta[(level < -170) & (theta > 0)] == pytest.approx(np.degrees(np.arcsin(2 * orders / count)), abs=1e-6)


def test_the_pattern_file_has_a_rings_filled_minima_and_peaks_in_its_own_plane(call):
    around = np.arange(11) * 2 * np.pi / 11
    positions, amplitudes = 1.3 * np.c_[np.cos(around), np.sin(around)], np.linspace(0.4, 1, 11)
    weights = {"positions": positions.tolist(), "amplitudes": amplitudes.tolist(), "phases_deg": [0] * 11}
    _, level = exported(call, weights, phi_deg=None)
    truth = oracle.db(oracle.field_around(positions, amplitudes, np.linspace(0, 360, 360_001)) / amplitudes.sum())
    assert oracle.turning_levels(level) == pytest.approx(oracle.turning_levels(truth), abs=2e-3)


def test_the_error_band_is_equally_deep_at_every_null(call):
    band = call("preview", page="explore", draft={"array": {"n": 17}, "hardware": {"phase_error_deg": 0.1}})["band"]
    nulls = np.degrees(np.arcsin(2 * np.arange(1, 9) / 17))
    # At a null only the errors remain: the power is about exponential, with a mean of variance / N.
    expected = 10 * np.log10(-np.log(0.05) * np.radians(0.1) ** 2 / 17)
    assert np.interp(nulls, band["angles"], band["high"]) == pytest.approx(expected, abs=2)
