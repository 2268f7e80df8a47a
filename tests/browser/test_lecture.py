"""Lecture mode, enlarged plots, nulls in the hand, and the pattern on a phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_looks import AXE, SERIOUS


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(tab, handle, degrees, decibels=0, *, by_touch=False):
    x, y = centre(handle)
    (left, top), (right, bottom) = tab.on_pattern(0, 0), tab.on_pattern(1, 1)
    across, (low, high) = tab.slot("pattern").evaluate("({layout}) => [layout.xaxis.range, layout.yaxis.range]")
    end = x + (right - left) * degrees / (across[1] - across[0]), y - (bottom - top) * decibels / (high - low)
    if by_touch:
        session = tab.page.context.new_cdp_session(tab.page)
        for kind, places in [("touchStart", [(x, y)]), ("touchMove", [end]), ("touchEnd", [])]:
            points = [{"x": place[0], "y": place[1]} for place in places]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        return
    tab.page.mouse.move(x, y)
    tab.page.mouse.down()
    tab.page.mouse.move(*end, steps=3)
    tab.page.mouse.up()


def test_a_lecture_names_the_set_up_keeps_its_controls_and_enlarges_a_live_plot(visit):
    tab = visit("/", {"array": {"n": 12}, "goal": {"steer_deg": -20}, "evaluations": 2000}, pace="40")
    page, name = tab.page, tab.slot("setup-name")

    page.keyboard.press("l")
    expect(page.locator(".form label:first-child:visible")).to_have_text(
        ["Elements", "Spacing", "Steer θ", "Algorithm"]
    )
    tab.control("Algorithm").select_option("pso")
    expect(name).to_have_text("N = 12 linear, d = 0.5 λ · Beam at −20° · Amplitude control · Particle swarm, seed 1")
    tab.press("Polar plot")
    expect(tab.slot("polar").locator(".polarlayer .trace")).to_be_visible()
    for part in (tab.slot("polar"), tab.slot("convergence"), page.locator(".sidebar")):
        expect(part).to_be_in_viewport(ratio=0.99)
    tab.press("Polar plot")

    enlarge = page.locator(".panel-pattern").get_by_role("button", name="Enlarge")
    enlarge.click()
    page.wait_for_function(
        "(({width, height}) => width > 1300 && height > 520)(document.querySelector('[data-slot=pattern]').layout)"
    )
    expect(tab.slot("convergence")).to_be_hidden()
    page.add_script_tag(path=AXE)
    assert page.evaluate(SERIOUS) == []
    tab.control("Steer θ slider").press("ArrowRight")
    expect(name).to_contain_text("Beam at −19.5°")
    tab.control("Algorithm").press("r")
    expect(tab.slot("pattern").locator(".legend")).to_contain_text("PSO")
    tab.control("Steer θ slider").press("Escape")
    expect(enlarge).to_be_focused()
    expect(tab.slot("convergence")).to_be_visible()
    expect(name).to_contain_text("Beam at −19.5°")

    # A plot that leaves the page must not leave the window empty.
    page.keyboard.press("l")
    page.locator(".panel-weights").get_by_role("button", name="Enlarge").click()
    expect(tab.slot("pattern")).to_be_hidden()
    page.keyboard.press("l")
    expect(tab.slot("pattern")).to_be_visible()


def test_a_null_follows_the_mouse_the_keys_and_its_sliders_and_keeps_out_of_the_main_lobe(visit):
    tab = visit("/", {"goal": {"mainlobe_deg": 20, "nulls": [{"angle_deg": 40, "depth_db": -50, "width_deg": 4}]}})
    handle = tab.page.get_by_role("slider", name="Null 1 on the pattern")
    drag(tab, handle, 15, -8)
    expect(handle).to_have_attribute("aria-valuetext", "55.0°, −58 dB")
    expect(tab.control("Null 1 angle slider")).to_have_value("55")
    tab.page.wait_for_function("document.querySelector('[data-slot=pattern]').layout.yaxis.range[0] === -70")
    # The region ends at 10°, and the null reaches 2° either side of its centre.
    drag(tab, handle, -50)
    expect(handle).to_have_attribute("aria-valuetext", "12.5°, −58 dB")
    for key in ("ArrowLeft", "Shift+ArrowLeft", "ArrowUp"):
        handle.press(key)
    expect(handle).to_have_attribute("aria-valuetext", "−17.5°, −57 dB")
    tab.control("Null 1 width slider").press("ArrowRight")
    expect(tab.control("Width °")).to_have_value("4.5")
    assert tab.nulls() == [pytest.approx({"angle_deg": -17.5, "depth_db": -57, "width_deg": 4.5, "phi_deg": None})]
    expect(tab.slot("error")).to_be_hidden()

    tab.control("Pattern").select_option("shaped")
    tab.press("Remove null 1")
    expect(tab.tile("ripple_db")).to_be_visible()
    tab.control("Control").select_option("thinning")
    expect(tab.slot("notice")).to_contain_text("Pattern is now Sum")
    tab.control("Fill").fill("0.455, 0.6")
    expect(tab.control("Highest fill")).to_have_value("0.6")
    tab.control("Highest fill").press("ArrowLeft")
    expect(tab.control("Fill")).to_have_value("0.455, 0.59")
    tab.control("Lowest fill").press("End")
    expect(tab.control("Highest fill")).to_have_value("1")
    expect(tab.slot("setup-name")).to_contain_text("Thinning, 100 to 100 % on")


def test_on_a_phone_a_finger_moves_an_interferer_and_the_pattern_stays_over_every_slider(visit):
    setup = {"method": {"name": "mvdr", "interferers": [{"angle_deg": 40}]}, "angles_from": "axis"}
    tab = visit("/explore", setup, width=360, height=740, touch=True)
    handle = tab.page.get_by_role("slider", name="Interferer 1 on the pattern")
    expect(handle).to_have_attribute("aria-valuenow", "50")
    drag(tab, handle, -20, by_touch=True)
    expect(handle).to_have_attribute("aria-valuenow", "30")
    handle.press("ArrowRight")
    expect(tab.control("Angle")).to_have_value("30.5")
    assert tab.state("setups.explore.draft.method.interferers.0.angle_deg") == 59.5

    is_on_top = """(part) => {
        const { left, top, width, height } = part.getBoundingClientRect();
        const at = (down) => document.elementFromPoint(left + width / 2, top + down * height);
        return part.contains(at(0.1)) && part.contains(at(0.9));
    }"""
    tab.menu("Hardware")
    sliders = tab.page.locator(".form .slider:visible").all()
    assert len(sliders) > 5
    for slider in sliders:
        slider.evaluate("(slider) => slider.scrollIntoView({ block: 'start', behavior: 'instant' })")
        assert slider.evaluate(is_on_top)
        assert tab.slot("pattern").evaluate(is_on_top)
