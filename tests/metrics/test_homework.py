"""Grating lobes, nulls, the second beamwidth, the phase steps and the largest spacing, against closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from synth.arrays.design import Design
from synth.metrics.cuts import Beam, Elevation
from synth.metrics.pattern import Pattern
from tests import oracle


def steered(positions, theta, phi=0, amplitudes=1):
    weights = amplitudes * np.exp(-2j * np.pi * positions @ oracle.towards(theta, phi)[:2])
    return Pattern(Design.at(positions, weights), Beam(Elevation(phi), theta)).metrics()


def grid(nx, ny, spacing):
    return spacing * np.array([[x, y] for x in range(nx) for y in range(ny)], float)


@given(st.integers(3, 40), st.integers(25, 160), st.integers(-70, 70))
def test_a_uniform_line_has_the_textbooks_nulls_grating_lobes_and_phase_step(n, hundredths, theta):
    spacing, sine = hundredths / 100, np.sin(np.radians(theta))
    metrics = steered(grid(n, 1, spacing), theta)
    orders = np.arange(-4 * n, 4 * n + 1)
    sines = sine + orders / (n * spacing)

    def assert_found(angles, wanted):
        """The very edge of the view is left out, where a level that is nearly a null or a peak counts as one."""
        found = np.sin(np.radians(angles))
        assert found[np.abs(found) < 0.9871] == pytest.approx(wanted[np.abs(wanted) < 0.9871], abs=5e-5)

    assert_found(metrics.nulls_deg, sines[orders % n != 0])
    assert_found(metrics.grating_lobes_deg, sines[(orders % n == 0) & (orders != 0)])
    step = np.exp(1j * np.radians(metrics.phase_step_x_deg))
    assert step == pytest.approx(np.exp(-2j * np.pi * spacing * sine), abs=1e-6)
    assert metrics.largest_spacing == pytest.approx(1 / (1 + abs(sine)))


@pytest.mark.parametrize(("shape", "theta", "phi"), [((10, 1), 45, 0), ((8, 8), 40, 25), ((6, 9), -30, 70)])
def test_a_grating_lobe_comes_into_view_at_the_largest_spacing(shape, theta, phi):
    largest = steered(grid(*shape, 0.4), theta, phi).largest_spacing
    counts = [len(steered(grid(*shape, share * largest), theta, phi).grating_lobes_deg) for share in (0.99, 1.01)]
    assert counts == [0, 1]


def test_a_second_beam_on_a_half_wave_line_is_no_grating_lobe():
    positions = grid(12, 1, 0.5)
    weights = np.exp(-2j * np.pi * np.outer(positions[:, 0], np.sin(np.radians([10, 50])))).sum(axis=1)
    metrics = Pattern(Design.at(positions, weights), Beam()).metrics()
    assert (metrics.grating_lobes_deg, metrics.phase_step_x_deg) == ([], None)
    assert metrics.sll_db == pytest.approx(0, abs=0.01)


def test_a_grid_has_both_half_power_widths_and_both_phase_steps():
    metrics = steered(grid(12, 6, 0.25), 15, 90)
    found = metrics.hpbw_deg, metrics.hpbw_across_deg, metrics.phase_step_x_deg, metrics.phase_step_y_deg
    assert found == pytest.approx((36.19, 17.03, 0, -23.29), abs=0.01)


def test_the_nulls_of_a_binomial_line_are_at_the_horizon():
    assert steered(grid(5, 1, 0.5), 0, amplitudes=np.array([1, 4, 6, 4, 1])).nulls_deg == [-90, 90]
