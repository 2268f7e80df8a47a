"""A plot is saved fit for a report, its labels stay clear, and its axes suit its data."""

import re
import struct
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

from tests import oracle

SVG = "{http://www.w3.org/2000/svg}"
#: The texts of a drawing that leave it, touch each other or reach into its cartesian axes' area.
MISPLACED = """(root) => {
    const touch = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
    const texts = [...root.querySelectorAll("text")].filter((text) => text.textContent.trim());
    const [whole, ...boxes] = [root, ...texts].map((part) => part.getBoundingClientRect());
    const area = root.querySelector(".nsewdrag")?.getBoundingClientRect();
    const isBad = (box, at) => box.left < whole.left - 1 || box.right > whole.right + 1 || box.bottom > whole.bottom + 1
        || (area && touch(box, area)) || boxes.some((other, k) => k !== at && touch(box, other));
    return texts.length ? texts.filter((_, at) => isBad(boxes[at], at)).map((text) => text.textContent) : ["no text"];
}"""


def saved(tab, name):
    with tab.page.expect_download() as download:
        # Lecture mode hides the buttons.
        tab.page.locator(f'[data-value="{name}"]').dispatch_event("click")
    return download.value.path().read_bytes()


def words(svg, selector):
    return [" ".join(text.itertext()) for text in ElementTree.fromstring(svg).iterfind(selector)]


def caption(svg):
    return words(svg, f"{SVG}g[@id='caption']")[0]


def misplaced_in_file(tab, svg):
    viewer = tab.page.context.new_page()
    viewer.set_content(svg.decode())
    found = viewer.locator("svg").evaluate(MISPLACED)
    viewer.close()
    return found


def settled(tab, name):
    tab.trace(name, "")
    return tab.slot(name)


def axis_range(tab, name, axis):
    return settled(tab, name).evaluate(f"plot => plot.layout.{axis}.range")


def test_a_ring_is_centred_on_its_beam_and_saved_as_it_was_run(visit):
    goal = {"coverage": "azimuth", "steer_deg": 300, "mainlobe_deg": 50, "nulls": [{"angle_deg": 40}]}
    spec = {"array": {"kind": "circular", "n": 12}, "goal": goal, "evaluations": 500, "seed": 71}
    tab = visit("/", spec, theme="dark")
    assert axis_range(tab, "pattern", "xaxis") == [120, 480]
    assert tab.slot("pattern").locator("g.xtick").all_text_contents() == ["120", "180", "240", "300", "0", "60", "120"]
    assert tab.trace("pattern", "Nulls")["x"] == [400]
    shaded = tab.slot("pattern").evaluate("plot => plot.layout.shapes.map(({x0, x1}) => [x0, x1])")
    assert shaded == [[120, 275], [325, 480]]
    curve, turns = tab.trace("pattern", "Uniform"), 2 * np.pi * np.arange(12) / 12
    ring = 6 / (2 * np.pi) * np.c_[np.cos(turns), np.sin(turns)]
    weights = np.exp(-2j * np.pi * ring @ [np.cos(np.radians(300)), np.sin(np.radians(300))])
    truth = oracle.field_around(ring, weights, np.array(curve["x"])) / 12
    assert 10 ** (np.array(curve["y"]) / 20) == pytest.approx(truth, abs=1e-4)
    assert "seed" not in caption(saved(tab, "pattern.svg"))

    tab.run()
    tab.control("Seed").fill("72")
    tab.wait_until("stale")
    for name in ("pattern", "polar", "layout"):
        svg = saved(tab, f"{name}.svg")
        assert re.fullmatch(r"N = 12 circular.*azimuth 300°.*Null at 40°.*500 evaluations, seed 71\.", caption(svg))
        assert misplaced_in_file(tab, svg) == []
        # The dark theme's panel, ink and muted text.
        assert not re.search(rb"#181f2b|24, 31, 43|#e8edf5|232, 237, 245|#a2aec0|162, 174, 192", svg)

    tab.page.mouse.click(*tab.on_pattern(320 / 360))
    expect(tab.slot("pattern").locator(".point")).to_have_count(3)
    assert float(tab.page.locator('[name="goal.nulls.1.angle_deg"]').first.input_value()) == pytest.approx(80, abs=1.5)

    tab.control("Steer φ").fill("170")
    expect(tab.slot("pattern").locator("g.xtick").first).to_have_text("0")
    tab.drag_on_pattern(0.5, 0.6)
    expect(tab.slot("pattern").locator("g.xtick").first).not_to_have_text("0")
    svg = saved(tab, "pattern.svg")
    assert all(169 <= float(tick) <= 207 for tick in words(svg, f".//{SVG}g[@class='xtick']"))
    assert re.search(r"^Before synthesis.*azimuth 170°.*Earlier result.*azimuth 300°.*seed 71\.$", caption(svg))
    tab.page.mouse.dblclick(*tab.on_pattern(0.5))
    expect(tab.slot("pattern").locator("g.xtick").first).to_have_text("0")
    assert axis_range(tab, "pattern", "xaxis") == [-10, 350]


def test_labels_stay_clear_on_a_phone_and_phases_fill_their_axis(visit):
    method = {"name": "mvdr", "interferers": [{"angle_deg": angle} for angle in (-60, -30, 40, 41)]}
    tab = visit("/explore", {"array": {"n": 12}, "method": method}, width=390)
    for name in ("pattern", "polar"):
        assert settled(tab, name).evaluate(MISPLACED) == []
    expect(tab.slot("pattern")).to_contain_text("3, 4")
    expect(tab.marks("horizon")).to_be_attached()
    assert struct.unpack(">II", saved(tab, "sky.png")[16:24]) == (1920, 1440)

    tab.control("Method").select_option("taper")
    tab.control("Steer θ").fill("1")
    expect(tab.tile("peak_deg")).to_have_text("1.00°")
    expect(tab.slot("weights").locator(".y2tick").last).to_have_text("20")
    low, high = axis_range(tab, "weights", "yaxis2")
    # The ends of the line are 2.75 wavelengths from its middle.
    reach = 360 * 2.75 * np.sin(np.radians(1))
    assert reach < min(-low, high) <= max(-low, high) < 1.5 * reach
    assert settled(tab, "pattern").evaluate(MISPLACED) == []

    tab.page.evaluate("document.activeElement.blur()")
    tab.page.keyboard.press("l")
    expect(tab.page.locator("html")).to_have_class(re.compile("lecture-mode"))
    settled(tab, "pattern")
    assert struct.unpack(">II", saved(tab, "pattern.png")[16:24]) == (1920, 1440)


def test_a_comparison_is_saved_with_every_name_whole_and_as_text(visit):
    labels = [
        '<b>Bold</b> & "100%{y}" #181f2b',
        "W" * 40,
        *(f"A rather long name for entry number {n}" for n in "3456"),
    ]
    entries = [{"algorithm": {"name": "de"}, "label": label} for label in labels]
    spec = {"array": {"n": 8}, "evaluations": 200, "seed": 9}
    tab = visit("/compare", {"spec": spec, "lineup": {"runs": 2, "entries": entries}}, theme="dark")
    tab.run()
    settled(tab, "race")
    svg = saved(tab, "race.svg")
    assert words(svg, f".//{SVG}text[@class='legendtext']")[:6] == labels
    assert misplaced_in_file(tab, svg) == []
    assert all(label in caption(svg) for label in labels)
    seeds = [np.random.SeedSequence(9, spawn_key=(entry, 0)).generate_state(1)[0] for entry in range(6)]
    assert re.findall(r"seed (\d+)", caption(svg)) == [*map(str, seeds), "9"]
