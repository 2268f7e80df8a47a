import re

import numpy as np
import pytest
from playwright.sync_api import expect


def level_at(tab, name, angle):
    curve = tab.trace("pattern", name)
    return curve["y"][np.abs(np.array(curve["x"]) - angle).argmin()]


def test_a_repeated_zero_is_peeled_off_by_the_mouse_and_moved_by_the_keys(visit):
    tab = visit("/explore", {"array": {"n": 5}, "taper": {"name": "binomial"}, "zeros": {"shown": True}})
    expect(tab.marks("order")).to_have_text("×4")
    # Every drawing replaces the marks, so one is found and measured in a single step.
    zero = tab.slot("zeros").evaluate("(sheet) => sheet.querySelector('[data-mark=zero]').getBoundingClientRect()")
    x, y = zero["x"] + zero["width"] / 2, zero["y"] + zero["height"] / 2
    sheet = tab.slot("zeros").bounding_box()
    radius = sheet["x"] + sheet["width"] / 2 - x
    tab.page.mouse.move(x, y)
    tab.page.mouse.down()
    tab.page.mouse.move(x + radius, y - radius - 2, steps=3)
    tab.page.mouse.up()
    expect(tab.slot("given")).to_have_text("Moved zeros")
    expect(tab.marks("order")).to_have_text("×3")
    expect(tab.slot("zeros-readout")).to_contain_text(re.compile(r"a null at θ = (29\.[5-9]|30\.[0-5])°"))
    for _ in range(2):
        tab.page.keyboard.press("Shift+ArrowRight")
    expect(tab.slot("zeros-readout")).to_contain_text("a null at θ = 26.")
    tab.page.wait_for_function(
        """(plot) => plot.data.some(({ name, x, y }) => name === "Moved zeros"
            && x.some((angle, at) => Math.abs(angle - 26.4) < 0.4 && y[at] < -100))""",
        arg=tab.slot("pattern").element_handle(),
    )
    tab.page.keyboard.press("l")
    expect(tab.control("Steer θ")).to_be_hidden()
    tab.press("Back to a taper")
    expect(tab.marks("order")).to_have_text("×4")
    tab.control("Method").select_option("woodward")
    expect(tab.slot("setup-name")).to_contain_text("Woodward-Lawson")
    tab.slot("zeros").press("ArrowRight")
    tab.page.keyboard.press("Shift+ArrowRight")
    tab.press("Back to Woodward-Lawson")
    expect(tab.control("Method")).to_have_value("woodward")


def test_interferers_are_typed_and_clicked_from_the_axis(visit):
    tab = visit("/explore", {"array": {"n": 10}, "angles_from": "axis"})
    tab.control("Method").select_option("mvdr")
    expect(tab.control("Angle")).to_have_value("49.5")
    tab.control("Angle").fill("60")
    tab.control("Strength").fill("50")
    expect(tab.tile("gain_db")).to_have_text("59.91 dB")
    assert level_at(tab, "This design", 60) < -100
    tab.control("Steer θ").fill("100")
    expect(tab.tile("peak_deg")).to_have_text("99.95°")
    tab.page.mouse.move(*tab.on_pattern(0.74))
    tab.page.mouse.click(*tab.on_pattern(0.75))
    second = tab.page.get_by_role("group", name="Interferer 2").get_by_label("Angle", exact=True)
    assert float(second.input_value()) == pytest.approx(135, abs=2)
    tab.control("Angles from").select_option("broadside")
    expect(tab.control("Steer θ")).to_have_value("-10")
    expect(tab.tile("peak_deg")).to_contain_text("−9.")
    tab.control("Steer θ").fill("0")
    expect(tab.tile("peak_deg")).to_contain_text(re.compile(r"^−?0\."))


def test_a_phase_step_takes_over_the_steering_and_samples_lie_on_the_curve(visit):
    tab = visit("/explore", {"beam": {"steer_deg": 30}})
    tab.press("Expert settings")
    tab.control("Steer by").select_option("phase")
    expect(tab.control("Phase step β")).to_have_value("-90")
    tab.control("Method").select_option("woodward")
    expect(tab.slot("pattern")).to_contain_text("Samples")
    samples = tab.trace("pattern", "Samples")
    on_top = [(x, y) for x, y in zip(samples["x"], samples["y"], strict=True) if y is not None]
    assert len(on_top) == 5
    assert [level_at(tab, "This design", x) for x, _ in on_top] == pytest.approx([y for _, y in on_top], abs=0.2)
