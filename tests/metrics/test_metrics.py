import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from synth.arrays.design import Design
from synth.arrays.elements.patterns import Cosine, Dipole, Isotropic
from synth.arrays.geometry.base import Circular, Elliptical, Linear
from synth.arrays.response import AntennaArray
from synth.arrays.tapers import classical as tapers
from synth.metrics.cuts import Beam, Circle
from synth.metrics.pattern import Pattern
from tests import oracle


def line(n, spacing=0.5, steer=0.0, taper=None, element=None, difference=False):
    array = Linear(n=n, spacing=spacing, element=element or Isotropic()).build()
    beam = Beam(angle_deg=steer, difference=difference)
    weights = (taper or tapers.Uniform()).across(beam.across(array)) * beam.excitation(array)
    return Pattern(Design(array, weights), beam).metrics()


def ratio(dbi):
    return 10 ** (dbi / 10)


def test_uniform_line():
    m = line(10)
    assert (m.sll_db, m.hpbw_deg, m.fnbw_deg, m.peak_deg) == approx((-12.97, 10.21, 23.07, 0), abs=0.006)
    assert ratio(m.directivity_dbi) == approx(10, abs=1e-9)
    assert ratio(line(10, 0.25).directivity_dbi) == approx(5.166, abs=6e-4)


def test_steered_and_end_fire_beamwidths():
    assert line(10, steer=60).hpbw_deg == approx(21.75, abs=0.006)
    for side in (90, -90):
        m = line(10, 0.25, steer=side)
        assert (m.hpbw_deg, m.peak_deg) == approx((69.4, side), abs=0.03)
        assert m.fnbw_deg == approx(2 * np.degrees(np.arccos(0.6)), abs=1e-3)


def test_a_grating_lobe_is_a_sidelobe_and_not_the_beam():
    m = line(10, 0.7, steer=45)
    assert (m.peak_deg, m.sll_db, *m.grating_lobes_deg) == approx((45, 0, -46.18), abs=0.006)
    assert line(10, 1.0).grating_lobes_deg == approx([-90, 90], abs=0.01)
    assert line(10).grating_lobes_deg == []


def test_an_element_pattern_does_not_make_the_grating_lobe_the_beam():
    m = line(16, 0.9, steer=50, element=Cosine())
    assert m.peak_deg == approx(50, abs=1)
    assert m.sll_db > 2


def test_classical_tapers():
    m = line(10, taper=tapers.Chebyshev(sll_db=-26))
    assert (m.sll_db, m.hpbw_deg, ratio(m.directivity_dbi)) == approx((-26, 12.35, 8.928), abs=0.006)
    assert line(32, taper=tapers.Taylor(sll_db=-35)).sll_db == approx(-35.12, abs=0.006)
    m = line(10, taper=tapers.Binomial())
    assert (m.sll_db, m.fnbw_deg) == (None, 180)
    assert ratio(m.directivity_dbi) == approx(5.392, abs=6e-4)
    assert line(1500, taper=tapers.Binomial()).sll_db is None


@pytest.mark.parametrize("level", [-20, -25, -30, -35, -40])
def test_bayliss_reaches_its_design_level(level):
    m = line(100, taper=tapers.Bayliss(sll_db=level, nbar=10), difference=True)
    assert m.sll_db == approx(level, abs=0.5)
    assert m.twin_lobe_deg == approx(-m.peak_deg)
    assert m.boresight_db == -200


@pytest.mark.parametrize(("n", "level"), [(5, -80), (301, -100), (2000, -40)])
def test_chebyshev_sidelobes_are_found_at_any_size_and_depth(n, level):
    assert line(n, taper=tapers.Chebyshev(sll_db=level)).sll_db == approx(level, abs=0.005)


def test_difference_slope_of_two_elements():
    # The field is sin(pi/2 sin(theta)), whose peak is 1.
    assert line(2, difference=True).slope_per_deg == approx(np.pi / 2 * np.pi / 180)


@pytest.mark.parametrize("azimuth", [0, 180, 30])
def test_a_ring_in_its_own_plane_across_the_seam(azimuth):
    positions = Circular(n=12, spacing=2 * np.pi / 12).layout()
    beam = Beam(Circle(), azimuth)
    m = Pattern(Design.at(positions, beam.excitation(AntennaArray(positions))), beam).metrics()
    phi = np.radians(np.linspace(-180, 180, 72001) + azimuth)
    level = np.abs(
        np.exp(2j * np.pi * np.c_[np.cos(phi), np.sin(phi)] @ positions[:, :2].T)
        @ beam.excitation(AntennaArray(positions))
    )
    left, right = oracle.first_minima(level, 36000, 36000)
    assert (m.hpbw_deg, m.peak_deg) == approx((20.57, azimuth), abs=0.006)
    assert m.sll_db == approx(oracle.db(max(level[:left].max(), level[right:].max()) / 12), abs=0.005)


def test_the_full_ellipse_has_the_papers_sidelobes_and_its_perimeter():
    positions = Elliptical(n=200, spacing=0.3, eccentricity=0.8).layout()
    assert np.linalg.norm(positions - np.roll(positions, 1, axis=0), axis=1).sum() == approx(60, rel=1e-4)
    assert Pattern(Design.at(positions, np.ones(200, complex)), Beam()).metrics().sll_db == approx(-7.90, abs=0.006)


@pytest.mark.parametrize(("weights", "directivity"), [([0, 1, 0], 0.0), ([0, 0, 0], None), ([1, 0, 0], 0.0)])
def test_one_element_or_none_has_no_beam(weights, directivity):
    m = Pattern(Design.at(Linear(n=3).layout(), np.array(weights, complex)), Beam()).metrics()
    assert (m.sll_db, m.hpbw_deg, m.fnbw_deg) == (None, None, None)
    assert m.directivity_dbi == approx(directivity)


@given(st.integers(3, 40), st.floats(0.2, 0.6), st.floats(-30, 30), st.integers(0, 999))
def test_figures_match_brute_force(n, spacing, steer, seed):
    rng = np.random.default_rng(seed)
    positions = Linear(n=n, spacing=spacing).layout()
    beam = Beam(angle_deg=steer)
    weights = rng.uniform(0.1, 1, n) * np.exp(1j * rng.normal(0, 0.3, n)) * beam.excitation(AntennaArray(positions))
    m = Pattern(Design.at(positions, weights), beam).metrics()
    for name, value in oracle.figures(positions, weights).items():
        if value is not None and abs(m.peak_deg) < 89:
            assert getattr(m, name) == approx(value, abs=0.01), name


@pytest.mark.parametrize("array", [Linear(n=7, spacing=0.7), Elliptical(n=9, spacing=0.8)])
@pytest.mark.parametrize(
    ("element", "formula"),
    [
        (Isotropic(), lambda u, v, w: 1.0),
        (Cosine(power=1.5), lambda u, v, w: np.maximum(w, 0) ** 1.5),
        (Dipole(axis="x"), lambda u, v, w: np.cos(np.pi / 2 * u) / np.sqrt(1 - u**2)),
        (Dipole(axis="y"), lambda u, v, w: np.cos(np.pi / 2 * v) / np.sqrt(1 - v**2)),
    ],
)
def test_directivity_matches_integration_over_the_sphere(array, element, formula):
    positions, beam = array.layout(), Beam(angle_deg=20)
    weights = np.random.default_rng(0).uniform(0.3, 1, array.n) * beam.excitation(AntennaArray(positions))
    m = Pattern(Design.at(positions, weights, element), beam).metrics()
    assert m.directivity_dbi == approx(oracle.directivity(positions, weights, formula), abs=0.01)


def test_a_lone_dipole_has_the_textbook_directivity():
    design = Design.at(np.zeros((1, 2)), np.ones(1, complex), Dipole())
    assert ratio(Pattern(design, Beam()).metrics().directivity_dbi) == approx(1.6409, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_worst_plane_matches_a_scan_of_all_planes(seed):
    positions = Elliptical(n=24, spacing=0.45, eccentricity=0.25 * seed).layout()
    weights = (np.random.default_rng(seed).random(24) < 0.5).astype(complex)
    m = Pattern(Design.at(positions, weights), Beam()).metrics()
    theta = np.linspace(-90, 90, 1201)
    scan = [oracle.figures(positions, weights, phi, theta)["sll_db"] for phi in np.arange(0, 180, 0.25)]
    assert m.sll_all_planes_db == approx(max(scan), abs=0.02)
    assert oracle.figures(positions, weights, m.worst_plane_deg)["sll_db"] == approx(max(scan), abs=0.02)
