"""A shaped beam's mask: what is drawn, dragged and said."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.tab import shown

FLAT = {"array": {"n": 20}, "goal": {"pattern": "shaped"}}
FEW = {"evaluations": 300}


def drag(tab, edge, degrees):
    grip = tab.page.locator(f'[data-edge="{edge}"] .grip').bounding_box()
    x, y = grip["x"] + grip["width"] / 2, grip["y"] + grip["height"] / 2
    tab.page.mouse.move(x, y)
    tab.page.mouse.down()
    tab.page.mouse.move(x + (tab.on_pattern(1)[0] - tab.on_pattern(0)[0]) * degrees / 180, y, steps=2)
    tab.page.mouse.up()


def breaks(tab):
    """The first and the last angle of each marked stretch."""
    angles = np.array([None, *tab.trace("pattern", "Outside it")["x"]], float)
    pieces = np.split(angles, np.flatnonzero(np.isnan(angles)))
    return [(piece[1], piece[-1]) for piece in pieces if len(piece) > 1]


def test_the_mask_marks_what_breaks_it_and_follows_a_drag(visit):
    tab = visit("/", FLAT)
    # A uniform line of 20 is sin(20 x) / (20 sin x), which is within 1 dB of its peak out to this angle.
    theta = np.linspace(0.01, 5, 5000)
    x = np.pi / 2 * np.sin(np.radians(theta))
    inside = theta[np.sin(20 * x) / (20 * np.sin(x)) > 10 ** (-1 / 20)].max()
    assert np.ravel(breaks(tab)) == pytest.approx([-15, -inside, inside, 15], abs=0.03)
    expect(tab.tile("ripple_db")).to_have_text("> 25 dB")
    expect(tab.control("Steer θ")).to_have_count(0)

    drag(tab, "to", 10)
    expect(tab.control("To")).to_have_value("25")
    drag(tab, "before", -4)
    expect(tab.control("Transition")).to_have_value("12")
    tab.page.wait_for_function("document.querySelector('[data-slot=pattern]').layout.shapes[1].x0 === 37")
    tab.page.mouse.click(*tab.on_pattern(0.5))
    expect(tab.slot("notice")).to_contain_text("inside the mask")
    expect(tab.page.locator(".null-row")).to_have_count(0)
    assert tab.slot("pattern").evaluate("plot => plot.layout.xaxis.range") == [-90, 90]


def test_a_cosecant_gets_complex_control_and_its_optimum_keeps_to_the_mask(visit):
    tab = visit("/", FLAT | {"array": {"n": 16}, "algorithm": {"name": "optimum"}})
    tab.control("Shape").select_option("cosecant")
    expect(tab.control("Control")).to_have_value("complex")
    tab.run()
    assert breaks(tab) == []
    band = tab.trace("pattern", "Allowed ripple")
    lower, angles = np.array(band["y"][41:]), np.radians(band["x"][41:])
    assert np.ptp(lower + 20 * np.log10(np.sin(angles))) < 1e-9

    result = json.loads(tab.download("Result (JSON)").read_text())
    waves = np.exp(2j * np.pi * np.outer(np.sin(angles), np.array(result["positions"])[:, 0]))
    field = np.abs(waves @ (result["amplitudes"] * np.exp(1j * np.radians(result["phases_deg"]))))
    expect(tab.tile("ripple_db")).to_have_text(shown(np.ptp(20 * np.log10(field * np.sin(angles)))))
    expect(tab.slot("tiles")).not_to_contain_text("uniform")


def test_a_sweep_of_the_ripple_says_how_many_runs_exceed_it(visit):
    sweep = {"parameter": "goal.shape.ripple_db", "values": [0.01, 10], "runs": 2}
    tab = visit("/compare", {"mode": "sweep", "spec": FLAT | FEW, "sweep": sweep})
    expect(tab.slot("problem")).to_contain_text("flat top from −15° to 15°")
    tab.run()
    expect(tab.slot("verdict")).to_contain_text("In 2 of 4 runs the ripple is over its limit")
    expect(tab.slot("points")).to_contain_text("Ripple (dB)")
