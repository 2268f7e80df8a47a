"""The u-v map, the layout and the cuts of planar arrays, against sums in NumPy."""

import json
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests import oracle
from tests.browser.tab import shown
from tests.browser.test_looks import AXE, SERIOUS

GRID = {"kind": "rectangular", "nx": 8, "ny": 8}
PLACES = np.array([[x, y, 0] for y in np.arange(8) / 2 - 1.75 for x in np.arange(8) / 2 - 1.75])
PIXELS = "canvas => [...canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data].join()"
#: The places of a mark's points or along its path, in u and v.
PLACES_OF = """(marks) => {
    const horizon = document.querySelector('[data-mark="horizon"]');
    const [x, y, radius] = ["cx", "cy", "r"].map((name) => horizon[name].baseVal.value);
    const pairs = marks.map((mark) => mark.getAttribute("transform") ?? mark.firstChild.getAttribute("d")).join();
    return [...pairs.matchAll(/(-?[\\d.]+),(-?[\\d.]+)/g)].map(([, px, py]) => [(px - x) / radius, (y - py) / radius]);
}"""


def towards(theta_deg, phi_deg):
    theta, phi = np.radians([theta_deg, phi_deg])
    return np.array([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])


def in_front(u, v):
    return np.stack([u, v, np.sqrt(np.maximum(1 - u**2 - v**2, 0))], axis=-1)


def factor(positions, weights, directions):
    return np.abs(np.exp(2j * np.pi * directions @ positions.T) @ weights)


def steering(positions, direction):
    return np.exp(-2j * np.pi * positions @ direction)


def square(half):
    return np.meshgrid(*[np.linspace(-1, 1, 2 * half + 1)] * 2)


def marked(tab, name):
    return np.array(tab.marks(name).evaluate_all(PLACES_OF)).reshape(-1, 2)


def numbers(locator):
    return [float(number) for number in re.findall(r"-?[\d.]+", locator.inner_text().replace("−", "-"))]


def drag(tab, start, end):
    tab.page.mouse.move(*tab.on_map(*start))
    tab.page.mouse.down()
    tab.page.mouse.move(*tab.on_map(*end), steps=3)
    tab.page.mouse.up()


def test_the_map_is_the_pattern_of_any_layout(visit):
    random = np.random.default_rng(5)
    dome = random.uniform(-1, 1, (60, 3)) * [2, 2, 0.7]
    array, aim = {"kind": "custom", "positions": dome.tolist(), "element": {"kind": "cosine"}}, towards(20, 130)
    tab = visit("/explore", {"array": array, "beam": {"steer_deg": 20, "phi_deg": 130}})

    def level(directions):
        return factor(dome, steering(dome, aim), directions) * directions[..., 2]

    peak = level(in_front(*square(200))).max()
    canvas = tab.slot("map").locator("canvas")
    expect(canvas).to_have_attribute("aria-busy", "false")
    green = np.array(canvas.evaluate(PIXELS).split(","), float)[1::4]
    size = round(np.sqrt(green.size))
    u, v = square(size // 2)
    # Viridis's green rises all the way along it.
    stops = [1, 40, 73, 104, 130, 158, 183, 206, 222, 231]
    bottom = float(tab.slot("map").locator('[data-mark="colour-bar"] text').nth(1).text_content().replace("−", "-"))
    painted = np.interp(green.reshape(size, size)[::-1], stops, np.linspace(bottom, 0, len(stops)))
    truth, seen = np.maximum(oracle.db(level(in_front(u, v)) / peak + 1e-12), bottom), u**2 + v**2 < 1
    assert np.abs(painted - truth)[seen].max() < 0.5

    tab.page.mouse.move(*tab.on_map(0.4, -0.3))
    theta, phi, read = numbers(tab.slot("map-readout"))
    assert towards(theta, phi)[:2] == pytest.approx([0.4, -0.3], abs=0.01)
    assert read == pytest.approx(oracle.db(level(towards(theta, phi)) / peak), abs=0.3)
    angles, levels = (np.array(values) for values in tab.trace("pattern", "This design").values())
    assert 10 ** (levels / 20) == pytest.approx(level(np.array([towards(at, 130) for at in angles])) / peak, abs=1e-3)


def test_a_drag_steers_and_only_a_single_click_or_a_key_adds_a_null(visit):
    tab = visit("/", {"array": GRID, "goal": {"mainlobe_deg": 40}}, touch=True)
    drag(tab, (0, 0), towards(35, 120)[:2])
    expect(tab.tile("peak_deg")).to_have_text(re.compile(r"3[45]\.[05]0°"))
    theta, phi = (float(tab.control(name).input_value()) for name in ("Steer θ", "Steer φ"))
    assert (theta, phi) == pytest.approx((35, 120), abs=1)
    expect(tab.page.locator('[data-figure="peak_deg"]')).to_contain_text(f"φ = {phi:.0f}°")
    assert in_front(*marked(tab, "region").T) @ towards(theta, phi) == pytest.approx(np.cos(np.radians(20)), abs=2e-4)

    tab.page.touchscreen.tap(*tab.on_map(0.5, -0.5))
    expect(tab.slot("map-readout")).to_contain_text("φ 31")
    tab.page.wait_for_timeout(600)
    tab.page.mouse.dblclick(*tab.on_map(-0.5, -0.5))
    tab.page.wait_for_timeout(600)
    tab.page.mouse.click(*tab.on_map(*towards(theta, phi)[:2]))
    expect(tab.slot("notice")).to_contain_text("inside the main lobe")
    assert tab.nulls() == []

    tab.page.mouse.click(*tab.on_map(0.6, 0.1))
    expect(tab.marks("null")).to_have_count(1)
    assert marked(tab, "null")[0] == pytest.approx([0.6, 0.1], abs=0.012)
    expect(tab.slot("pattern")).not_to_contain_text("Nulls")
    drag(tab, marked(tab, "null")[0], towards(50, phi + 180)[:2])
    expect(tab.slot("pattern")).to_contain_text("Nulls")
    assert tab.trace("pattern", "Nulls")["x"] == pytest.approx([-50], abs=0.6)
    expect(tab.control("Plane φ °")).to_have_value(f"{phi + 180:.0f}")

    tab.page.mouse.move(0, 0)
    tab.slot("map").focus()
    for key in ["Delete", *["Shift+ArrowDown"] * 8, "n"]:
        tab.page.keyboard.press(key)
    (null,) = tab.nulls()
    below = towards(theta, phi)[:2] - [0, 0.8]
    assert towards(null["angle_deg"], null["phi_deg"])[:2] == pytest.approx(below, abs=0.005)
    for key in [*["Shift+ArrowRight"] * 8, "Enter"]:
        tab.page.keyboard.press(key)
    expect(tab.control("Steer φ")).to_have_value(re.compile("3(2[89]|3[01])"))


def test_a_thinning_is_watched_on_one_screen_and_keeps_its_figures_in_explore(visit):
    goal = {"steer_deg": 15, "steer_phi_deg": 70}
    tab = visit("/", {"array": GRID, "control": {"kind": "thinning"}, "goal": goal, "evaluations": 300})
    tab.run()
    for part in ("tiles", "map", "layout", "convergence"):
        expect(tab.slot(part)).to_be_in_viewport(ratio=1)
    result = json.loads(tab.download("Result (JSON)").read_text())
    weights, level = oracle.arrays_of(result)[1], result["metrics"]["sll_db"]
    expect(tab.page.locator('[data-figure="sll_db"]')).to_contain_text(f"Sidelobe level, whole sky{shown(level)}")
    (highest,) = in_front(*marked(tab, "sidelobe").T)
    assert oracle.db(factor(PLACES, weights, highest) / np.abs(weights).sum()) == pytest.approx(level, abs=0.02)
    assert tab.marks("off").get_attribute("d").count("M") == np.count_nonzero(weights == 0)
    assert "data:image/png" in tab.download("SVG", menu=None).read_text()
    assert tab.download("PNG", menu=None).read_bytes().startswith(b"\x89PNG")
    tab.page.add_script_tag(path=AXE)
    assert tab.page.evaluate(SERIOUS) == []

    # Frames come without positions.
    tab.page.locator("#scrubber").fill("0")
    expect(tab.slot("status")).to_contain_text("Generation 1 ")
    tab.page.locator("#scrubber").fill("1000")
    expect(tab.tray("recent").last).to_contain_text("DE, 8 × 8 grid")
    tab.press("Close the tray")
    tab.menu("Export")
    tab.press("Open in Explore")
    expect(tab.slot("given")).to_contain_text("thinning")
    expect(tab.tile("sll_db")).to_have_text(shown(level))

    off = int(np.flatnonzero(weights == 0)[0])
    tab.slot("layout").focus()
    for key in ["ArrowUp"] * (off // 8) + ["ArrowRight"] * (off % 8) + ["Enter"]:
        tab.page.keyboard.press(key)
    phase = np.degrees(np.angle(steering(PLACES, towards(15, 70))[off]))
    expect(tab.slot("layout-readout")).to_contain_text("amplitude 1.000")
    assert numbers(tab.slot("layout-readout"))[-1] == pytest.approx(phase, abs=0.06)


def test_a_turned_cut_is_a_great_circle_through_the_beam_on_the_plot_the_map_and_in_the_file(visit):
    tab, aim = visit("/explore", {"array": GRID, "beam": {"steer_deg": 40, "phi_deg": 25}}), towards(40, 25)
    tab.control("Turn").fill("70")
    expect(tab.slot("pattern-title")).to_contain_text("great circle, turned 70°")
    tangent = np.cos(np.radians(70)) * towards(130, 25) + np.sin(np.radians(70)) * towards(90, 115)
    highest = np.arctan2(tangent[2], aim[2])

    def level(angles):
        turn = (np.radians(angles) + highest)[:, None]
        return factor(PLACES, steering(PLACES, aim), np.cos(turn) * aim + np.sin(turn) * tangent) / 64

    truth = oracle.turning_levels(np.maximum(oracle.db(level(np.linspace(-90, 90, 36_001))), -70))
    plotted = [np.array(values) for values in tab.trace("pattern", "This design").values()]
    saved = np.loadtxt(tab.download("Pattern (CSV)"), delimiter=",", skiprows=1).T
    for angles, levels in (plotted, saved):
        assert 10 ** (levels / 20) == pytest.approx(level(angles), abs=1e-5)
        assert oracle.turning_levels(np.maximum(levels, -70)) == pytest.approx(truth, abs=0.01)
        assert levels.min() < -170
    assert in_front(*marked(tab, "cut")[5:-5].T) @ np.cross(aim, tangent) == pytest.approx(0, abs=2e-3)


def test_a_grating_lobe_enters_the_diagram_and_a_click_switches_an_element(visit):
    tab = visit("/explore", {"array": {**GRID, "spacing": 0.7}}, width=390, theme="dark")
    tab.press("Grating lobes")
    expect(tab.marks("lobe")).to_have_count(8)
    expect(tab.marks("lobe-in-view")).to_have_count(0)
    drag(tab, (0, 0), (0.7, 0))
    expect(tab.slot("verdict")).to_contain_text("grating lobe is in view")
    tab.control("Steer θ").fill("50")
    expect(tab.tile("peak_deg")).to_have_text("50.00°")
    assert marked(tab, "lobe-in-view")[0] == pytest.approx(marked(tab, "beam")[0] - [1 / 0.7, 0], abs=1e-4)

    # The map is pinned over the top of a phone's screen.
    tab.slot("layout").evaluate("(plot) => plot.scrollIntoView({ block: 'end', behavior: 'instant' })")
    boxes = [mark.bounding_box() for mark in tab.marks("on").all()]
    corner = min(box["x"] for box in boxes) + 7, min(box["y"] for box in boxes) + 7
    tab.page.mouse.click(*corner)
    expect(tab.control("Failed")).to_have_value("57")
    expect(tab.slot("layout-title")).to_have_text("Layout: 63 of 64 on")
    tab.page.mouse.click(*corner)
    expect(tab.slot("layout-title")).to_have_text("Layout: 64 elements")
    assert tab.page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_large_grid_is_drawn_before_it_is_measured_and_shows_no_old_figure(visit):
    tab, held = visit("/explore", {"array": GRID}), []
    expect(tab.tile("sll_db")).to_have_text("−12.80 dB")
    tab.page.route(
        "**/api/preview",
        lambda route: held.append(route) if route.request.post_data_json["thorough"] else route.continue_(),
    )
    with tab.page.expect_request(lambda request: '"thorough":true' in (request.post_data or "")):
        tab.control("Elements along x").fill("64")
    expect(tab.tile("sll_db")).to_have_text("…")
    # An edit does not wait for those figures.
    tab.control("Elements along y").fill("64")
    expect(tab.slot("layout-title")).to_have_text("Layout: 4096 elements")
    expect(tab.marks("sidelobe")).to_have_count(0)
    with tab.page.expect_request(lambda request: '"thorough":true' in (request.post_data or "")):
        held[0].continue_()
    expect(tab.tile("sll_db")).to_have_text("…")
    tab.page.unroute("**/api/preview")
    expect(tab.tile("sll_db")).to_have_text("−13.25 dB")


def test_a_sweep_of_a_grid_starts_with_its_own_size(visit):
    tab = visit("/compare", {"spec": {"array": {**GRID, "nx": 4, "ny": 3}, "evaluations": 100}, "sweep": {"runs": 1}})
    expect(tab.slot("problem")).to_contain_text("4 × 3 grid, 0.5 λ apart")
    expect(tab.slot("map")).to_be_visible()
    tab.control("Study").select_option("sweep")
    expect(tab.control("Vary")).to_have_value("array.nx")
    tab.run()
    expect(tab.slot("sweep")).to_contain_text("Elements along x")
