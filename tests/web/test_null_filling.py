"""What coupling does to the nulls, against a dense scan with impedances found by numerical integration."""

import numpy as np
import pytest

from tests import oracle
from tests.arrays.test_real_elements import induced_emf

OWN = 73.079 + 42.515j
ANGLES = np.linspace(-90, 90, 180_001)


def view_of(call, array, axis="y", **draft):
    element = {"kind": "dipole", "axis": axis, "coupled": True}
    return call("preview", page="explore", draft={"array": array | {"element": element}, **draft})


def scans(view, azimuth=False):
    """The element's field, and the levels without coupling and with it, at ANGLES or at twice those azimuths."""
    (positions, volts), element = oracle.arrays_of(view["shot"]), view["shot"]["element"]
    # induced_emf takes the offset across the dipoles, and then that along them.
    places = positions[:, :: 1 if element["axis"] == "y" else -1]
    z = np.array([[induced_emf(*np.abs(a - b)) if (a != b).any() else OWN for b in places] for a in places])
    currents = np.linalg.solve(z + OWN.conjugate() * np.eye(len(z)), volts)
    turn = np.radians(ANGLES)
    u, v = (np.cos(2 * turn), np.sin(2 * turn)) if azimuth else (np.sin(turn), 0 * turn)
    own = oracle.element_field(element, u, v)
    fields = np.abs(np.exp(2j * np.pi * np.c_[u, v] @ positions.T) @ np.c_[volts, currents]).T * own
    return own, *(oracle.db(field / field.max()) for field in fields)


@pytest.mark.parametrize(
    ("array", "axis", "draft"),
    [
        ({"n": 8}, "y", {"taper": {"name": "chebyshev", "sll_db": -40}, "beam": {"steer_deg": 30}}),
        ({"n": 7, "spacing": 0.6}, "x", {"beam": {"steer_deg": 10}}),
        ({"n": 8, "spacing": 0.4}, "y", {"beam": {"pattern": "difference", "steer_deg": 20}}),
        ({"n": 9}, "y", {"beam": {"steer_deg": 17}, "hardware": {"phase_bits": 4, "failed": [2]}}),
        ({"kind": "circular", "n": 6, "spacing": 0.7}, "y", {"beam": {"plane": "azimuth", "steer_deg": 20}}),
    ],
)
def test_the_patterns_own_nulls(call, array, axis, draft):
    view = view_of(call, array, axis, **draft)
    own, without, coupled = scans(view, azimuth=array.get("kind") == "circular")
    is_minimum = np.r_[False, (without[1:-1] < without[:-2]) & (without[1:-1] <= without[2:]), False]
    nulls = is_minimum & (without <= -30) & (own >= 0.1) & (np.abs(ANGLES) < 89.9)
    before, after = view["coupling"]["shallowest_null_db"]
    assert after == pytest.approx(coupled[nulls].max(), abs=0.05)
    # No scan reaches the bottom of a true zero.
    assert before == (
        pytest.approx(without[nulls].max(), abs=0.05) if without[nulls].max() > -60 else pytest.approx(-200, abs=10)
    )


@pytest.mark.parametrize(
    ("draft", "spans"),
    [
        ({"nulls": [{"angle_deg": 30}, {"angle_deg": -48, "width_deg": 4}]}, [(30, 30), (-50, -46)]),
        ({"method": {"name": "mvdr", "interferers": [{"angle_deg": 22}, {"angle_deg": -40}]}}, [(22, 22), (-40, -40)]),
    ],
)
def test_the_users_nulls_take_their_place(call, draft, spans):
    view = view_of(call, {"n": 8}, **draft)
    inside = np.any([np.abs(ANGLES - (low + high) / 2) <= (high - low) / 2 + 1e-6 for low, high in spans], axis=0)
    levels = [scan[inside].max() for scan in scans(view)[1:]]
    assert view["coupling"]["shallowest_null_db"] == pytest.approx(levels, abs=0.1)


@pytest.mark.parametrize("pattern", ["sum", "difference"])
def test_a_long_lines_simple_and_double_zeros_are_found_exactly(call, pattern):
    view = view_of(call, {"n": 64, "spacing": 0.47}, beam={"pattern": pattern, "steer_deg": 11})
    assert view["coupling"]["shallowest_null_db"][0] < -190


def test_a_pattern_with_only_the_elements_nulls_has_none(call):
    assert view_of(call, {"n": 2, "spacing": 0.2})["coupling"]["shallowest_null_db"] is None
    assert view_of(call, {"n": 2, "spacing": 0.55}, "x", beam={"steer_deg": 0})["coupling"]["shallowest_null_db"]
    pair = {"kind": "custom", "positions": [[0, 0], [0.2, 0]]}
    assert view_of(call, pair, beam={"plane": "azimuth"})["coupling"]["shallowest_null_db"] is None


def test_the_uncoupled_pattern_has_its_figures(call):
    view = view_of(call, {"n": 8}, taper={"name": "chebyshev", "sll_db": -40}, beam={"steer_deg": 30})
    figures = view["coupling"]["without"]["metrics"]
    assert (figures["sll_db"], figures["peak_deg"]) == pytest.approx((-40, 30), abs=0.005)
