import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import sici

from synth.arrays.design import weights_from
from synth.schema.errors import InputError
from synth.schema.validation import parse
from synth.studies.explore.exploration import Exploration
from synth.textbook.zeros import MOST_ELEMENTS, currents_with, roots_of
from synth.web.messages.explore import exploration_view

COUPLED = {"kind": "dipole", "axis": "y", "coupled": True}
ELEMENTS = [{"kind": "isotropic"}, {"kind": "cosine", "power": 2}, {"kind": "dipole"}, COUPLED]
COSECANT = {"kind": "cosecant", "from_deg": 10, "to_deg": 50}


def ideal(**values):
    return parse(Exploration, values).ideal()


def view(**values):
    return exploration_view(parse(Exploration, values), thorough=True)


def towards(u):
    u = np.asarray(u, float)
    return np.stack([u, 0 * u, np.sqrt(1 - u**2)], axis=-1)


def zeros_of(**values):
    found = view(**{"zeros": {"shown": True}} | values)["zeros"]
    return np.array([complex(*point) for point in found["zeros"]]), found


@pytest.mark.parametrize(("n", "spacing"), [(21, 0.5), (10, 0.3), (400, 0.6)])
def test_a_sector_has_the_fourier_coefficients_of_a_pulse(n, spacing):
    design = ideal(
        array={"n": n, "spacing": spacing}, method={"name": "fourier"}, beam={"shape": {"from_deg": -45, "to_deg": 45}}
    )
    x, width = design.array.positions[:, 0], np.sqrt(2)
    assert design.weights == pytest.approx(spacing * width * np.sinc(width * x), abs=1e-9)


def test_a_cosecant_has_the_sine_and_cosine_integrals():
    design = ideal(method={"name": "fourier"}, beam={"shape": COSECANT | {"from_deg": 1}})
    x, ends = design.array.positions[:, 0], np.sin(np.radians([1, 50]))
    sine, cosine = (np.diff(part)[:, 0] for part in sici(2 * np.pi * np.outer(np.abs(x), ends)))
    assert design.weights == pytest.approx(0.5 * ends[0] * (cosine - 1j * np.sign(x) * sine), abs=1e-9)


def test_sloping_sides_have_the_coefficients_of_a_trapezium():
    design = ideal(method={"name": "fourier", "sides": "sloping"})
    x, (top, foot) = design.array.positions[:, 0], np.sin(np.radians([15, 23]))
    assert design.weights == pytest.approx(0.5 * (top + foot) * np.sinc((top + foot) * x) * np.sinc((foot - top) * x))


@pytest.mark.parametrize("element", ELEMENTS)
def test_a_long_fourier_series_converges_on_the_shape_with_any_element(element):
    method = {"name": "fourier", "sides": "sloping"}
    found = view(array={"n": 128, "element": element}, method=method, beam={"shape": COSECANT})
    assert found["shot"]["metrics"]["ripple_db"] < 0.7


@pytest.mark.parametrize("element", ELEMENTS)
@pytest.mark.parametrize(("n", "samples"), [(16, "odd"), (16, "even"), (21, "odd")])
def test_woodward_lawson_passes_through_its_samples(element, n, samples):
    values = {"array": {"n": n, "element": element}, "method": {"name": "woodward", "samples": samples}}
    values["beam"] = {"shape": COSECANT}
    shown = view(**values)["samples"]
    u, (low, high) = np.sin(np.radians(shown["angles"])), np.sin(np.radians([10, 50]))
    steps = u * n / 2 - (samples == "even") / 2
    assert steps == pytest.approx(np.rint(steps), abs=1e-6)
    on_top = (u > low) & (u < high)
    wanted = on_top * low / np.maximum(u, low)
    assert np.abs(ideal(**values).field(towards(u))) == pytest.approx(wanted, abs=1e-6)
    assert [level is not None for level in shown["levels"]] == on_top.tolist()
    assert np.ptp([level for level in shown["levels"] if level is not None] - 20 * np.log10(wanted[on_top])) < 1e-4


@pytest.mark.parametrize(
    ("values", "path"),
    [
        ({"method": {"name": "woodward"}, "beam": {"shape": {"from_deg": 1, "to_deg": 2}}}, "array.n"),
        ({"method": {"name": "fourier"}, "array": {"spacing": 2.5}}, "array.spacing"),
        ({"method": {"name": "mvdr", "interferers": [{}] * 9}}, "method.interferers"),
        ({"beam": {"pattern": "shaped"}}, "beam.pattern"),
        ({"beam": {"steer_by": "phase", "phase_step_deg": 180, "pattern": "difference"}}, "beam.phase_step_deg"),
        (
            {
                "weights": {"positions": [[0, 0], [1, 0]], "amplitudes": [1, 1], "phases_deg": [0, 0]},
                "zeros": {"placed": [[1, 0], [0, 1]]},
            },
            "zeros.placed",
        ),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(values, path):
    with pytest.raises(InputError) as refusal:
        view(**values)
    assert refusal.value.path == path


@pytest.mark.parametrize(("strength", "gain"), [(10, 20.33), (50, 59.91)])
def test_mvdr_has_van_trees_array_gain(strength, gain):
    found = view(array={"n": 10}, method={"name": "mvdr", "interferers": [{"angle_deg": 30, "strength_db": strength}]})
    assert found["adaptation"]["gain_db"] == pytest.approx(gain, abs=0.005)
    # The uniform beam's power towards the interferer is 0.02 of its peak.
    power = 10 ** (strength / 10)
    assert found["adaptation"]["unadapted_gain_db"] == pytest.approx(10 * np.log10((1 + power) / (0.1 + 0.02 * power)))


@given(
    st.sampled_from(ELEMENTS),
    st.integers(2, 12),
    st.integers(-60, 60),
    st.lists(st.tuples(st.integers(-90, 90), st.integers(-20, 50)), max_size=8),
)
def test_mvdr_inverts_the_covariance_and_beats_the_unadapted_beam(element, n, steer, sources):
    method = {"name": "mvdr", "interferers": [{"angle_deg": a, "strength_db": s} for a, s in sources]}
    values = {"array": {"n": n, "element": element}, "method": method, "beam": {"steer_deg": steer}}
    design, covariance = ideal(**values), np.eye(n, dtype=complex)
    for angle, strength in sources:
        a = design.array.response(towards(np.sin(np.radians(angle))))
        covariance += 10 ** (strength / 10) * np.outer(a.conj(), a)
    signal = design.array.response(towards(np.sin(np.radians(steer))))
    assert design.weights == pytest.approx(np.linalg.solve(covariance, signal.conj()), abs=1e-8)
    found = view(**values)["adaptation"]
    assert found["gain_db"] >= found["unadapted_gain_db"] - 1e-6


@pytest.mark.parametrize(
    ("spacing", "step", "peak"), [(0.5, -90, 30), (0.25, 90, -90), (0.25, -315, -30), (1, 180, -30)]
)
def test_a_phase_step_steers_the_beam(spacing, step, peak):
    found = view(array={"spacing": spacing}, beam={"steer_by": "phase", "phase_step_deg": step})
    weights = weights_from(found["shot"]["amplitudes"], found["shot"]["phases_deg"])
    assert weights[1:] / weights[:-1] == pytest.approx(np.exp(1j * np.radians(step)))
    assert found["shot"]["metrics"]["peak_deg"] == pytest.approx(peak, abs=0.01)


def test_a_phase_step_can_put_the_beam_out_of_view():
    found = view(array={"spacing": 0.25}, beam={"steer_by": "phase", "phase_step_deg": -135})
    assert found["phased_to"] == 1.5


def test_a_steered_uniform_line_has_the_roots_of_unity_turned():
    zeros, _ = zeros_of(array={"n": 8}, beam={"steer_deg": 10})
    wanted = np.exp(1j * (2 * np.pi * np.arange(1, 8) / 8 + np.pi * np.sin(np.radians(10))))
    assert zeros == pytest.approx(wanted[np.argsort(np.angle(wanted))])


def test_chebyshev_zeros_are_dolphs():
    zeros, found = zeros_of(array={"n": 30}, taper={"name": "chebyshev", "sll_db": -60})
    x0 = np.cosh(np.arccosh(1000) / 29)
    psi = 2 * np.arccos(np.cos((2 * np.arange(1, 30) - 1) * np.pi / 58) / x0)
    assert np.sort(np.angle(zeros) % (2 * np.pi)) == pytest.approx(psi)
    assert found["note"] == ""


@pytest.mark.parametrize("n", [3, 10, 40, MOST_ELEMENTS])
@pytest.mark.parametrize("steer", [0, 30])
def test_the_binomial_has_one_repeated_zero(n, steer):
    zeros, found = zeros_of(array={"n": n}, taper={"name": "binomial"}, beam={"steer_deg": steer})
    assert (len(zeros), len(set(zeros)), found["note"]) == (n - 1, 1, "")
    assert zeros[0] == pytest.approx(-1j if steer else -1)


def test_a_triangular_taper_has_double_zeros_and_dead_ends_have_none():
    zeros = roots_of(np.array([0, 1, 2, 3, 4, 5, 4, 3, 2, 1, 0, 0], complex)).zeros
    assert (len(zeros), len(set(zeros))) == (8, 4)
    assert zeros**5 == pytest.approx(1)


def test_zeros_that_rounding_blurs_are_not_passed_as_sharp():
    assert not roots_of(np.poly(np.exp(1j * np.linspace(2.6, 3.6, 40)))).is_sharp


@given(st.integers(2, 40), st.integers(0, 1000))
def test_zeros_give_the_currents_back(n, seed):
    currents = np.random.default_rng(seed).standard_normal((n, 2)) @ [1, 1j]
    assert currents_with(roots_of(currents).zeros) == pytest.approx(currents / currents[np.abs(currents).argmax()])


@pytest.mark.parametrize("element", ELEMENTS)
def test_a_zero_placed_on_the_circle_is_a_null_in_whatever_order_the_elements_come(element):
    u = np.array([-0.6, 0.3, 0.8])
    placed = [[np.cos(np.pi * each), np.sin(np.pi * each)] for each in u]
    weights = {"positions": [[1.5, 0], [0, 0], [1, 0], [0.5, 0]], "amplitudes": [1] * 4, "phases_deg": [0] * 4}
    design = ideal(array={"element": element}, weights=weights, zeros={"placed": placed})
    assert design.power(towards(u)).max() < 1e-20 * design.power(towards(0))
    zeros, _ = zeros_of(array={"element": element}, weights=design.as_json())
    assert zeros == pytest.approx(np.exp(1j * np.pi * u))


@pytest.mark.parametrize("taper", ["binomial", "hann", "kaiser", "bayliss"])
def test_taking_hold_of_the_zeros_leaves_the_weights_as_they_were(taper):
    values = {"array": {"n": 80}, "taper": {"name": taper}, "beam": {"steer_deg": 12}}
    before, (_, found) = ideal(**values), zeros_of(**values)
    after = ideal(weights=before.as_json(), zeros={"placed": found["zeros"]}).weights
    assert after * before.weights[30] / after[30] == pytest.approx(before.weights, abs=1e-8)


def test_a_line_that_is_uneven_or_too_long_says_why_it_has_no_zeros():
    uneven = {"positions": [[0, 0], [0.5, 0], [1.2, 0]], "amplitudes": [1] * 3, "phases_deg": [0] * 3}
    for values in ({"weights": uneven}, {"array": {"n": MOST_ELEMENTS + 1}}):
        zeros, found = zeros_of(**values)
        assert not zeros.size
        assert found["note"]
