"""Every shortcut gives what the definition gives."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from synth.arrays.design import Design
from synth.arrays.directions import in_view
from synth.arrays.elements.patterns import Cosine, Dipole, Isotropic
from synth.arrays.fields.sampler import fft_step, fixed_sampler
from synth.arrays.geometry.base import Circular, Elliptical, Linear
from synth.arrays.geometry.symmetry import Groups
from synth.arrays.response import AntennaArray
from synth.metrics.chart import Chart
from synth.metrics.cuts import Beam, Circle, Elevation
from synth.metrics.pattern import Pattern


def scattered(seed, height, size=3.0):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(2, 30))
    positions = rng.uniform(-1, 1, (count, 3)) * [size, size / 2, height]
    return Design(AntennaArray(positions), rng.standard_normal(count) + 1j * rng.standard_normal(count))


def by_definition(design, directions):
    places = design.array.positions
    return sum(w * np.exp(2j * np.pi * directions @ r) for w, r in zip(design.weights, places, strict=True))


@given(st.integers(0, 999), st.sampled_from([0, 0.7]), st.floats(-180, 180))
def test_cuts_and_scans_of_any_layout_follow_the_definition(seed, height, phi):
    design = scattered(seed, height)
    for cut in (Elevation(phi), Circle(), Circle(25, phi, 40)):
        t, factor = cut.sample(design)
        directions = cut.directions(t)
        assert np.linalg.norm(directions, axis=1) == pytest.approx(1)
        assert np.abs(np.abs(factor) - np.abs(by_definition(design, directions))).max() < 1e-9
    start, step = np.array([0.1, -0.3]), np.array([0.004, 0.007])
    chart = Chart(design.array)
    line = chart.directions(start + np.arange(77)[:, None] * step)
    assert chart.points(line[5]) == pytest.approx(start + 5 * step)
    assert chart.power_on_line(design, start, step, 77) == pytest.approx(np.abs(by_definition(design, line)) ** 2)


@given(st.integers(0, 999), st.sampled_from([0, 0, 0.7]), st.sampled_from([0.2, 3, 8]))
def test_the_sky_map_follows_the_definition(seed, height, size):
    design, axis = scattered(seed, height, size), np.linspace(-1, 1, 65)
    uv = np.stack(np.meshgrid(axis, axis, indexing="ij"), axis=-1)
    chart = Chart(design.array)
    error = chart.level_map(design, 32) - np.abs(by_definition(design, chart.directions(uv)))
    assert np.abs(error[in_view(uv)]).max() < 1e-5 * np.abs(design.weights).sum()


@pytest.mark.parametrize("real", [True, False])
@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("beam", [Beam(), Beam(angle_deg=20, difference=True)])
@pytest.mark.parametrize(
    "geometry", [Linear(n=9, element=Cosine()), Linear(n=401, element=Dipole()), Elliptical(n=10, element=Isotropic())]
)
def test_a_population_is_sampled_as_its_designs_are(geometry, beam, symmetric, real):
    array, rng = geometry.build(), np.random.default_rng(0)
    unit, groups = Design(array, beam.excitation(array)), Groups.of(array, symmetric)
    directions = Elevation().directions(np.append(np.arange(-250, 250) * (fft_step(array) or 0.003), 0.123456))
    coefficients = rng.random((3, groups.count)) * (1 if real else np.exp(1j * rng.random((3, groups.count))))
    fields = fixed_sampler(unit, groups, directions, np.float64, real)(coefficients)
    for field, row in zip(fields.T, coefficients, strict=True):
        design = Design(array, row[groups.of_element] * unit.weights)
        expected = np.abs(by_definition(design, directions)) * array.element.field(directions)
        assert np.abs(field) == pytest.approx(expected, abs=1e-9)


def test_an_array_declares_only_the_shortcuts_that_its_layout_has():
    line, ring, odd = Linear(n=5, spacing=0.7).build(), Circular(n=6).build(), Circular(n=7).build()
    assert (line.spacing, line.lies_along_x, list(line.opposites)) == (pytest.approx(0.7), True, [4, 3, 2, 1, 0])
    assert (ring.spacing, ring.lies_along_x, list(ring.opposites)) == (None, False, [3, 4, 5, 0, 1, 2])
    assert (odd.opposites, odd.is_flat) == (None, True)
    bent = AntennaArray(line.positions + np.outer([0, 0, 0.1, 0, 0], [0, 0, 1]))
    assert (bent.spacing, bent.opposites, bent.is_flat) == (None, None, False)


def test_a_line_along_z_has_the_directivity_of_one_along_x():
    array = AntennaArray(Linear(n=10, spacing=0.25).layout()[:, ::-1])
    design = Design(array, array.steering(np.array([0.0, 0.0, 1.0])))
    # An end-fire line at a quarter wavelength has a directivity of exactly N.
    assert Pattern(design, Beam()).metrics().directivity_dbi == pytest.approx(10)
    assert len(design.as_json()["positions"][0]) == 3
