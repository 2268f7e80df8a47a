"""Playback: the canvas that moves the points, and the population."""

import numpy as np
from playwright.sync_api import expect

from tests import oracle

#: Step a frame, keep each plot's canvas, and when Plotly has drawn the same figure, look for its marks on the canvas.
AGREEMENT = """async () => {
    const canvases = new Map();
    const note = () => document.querySelectorAll(".motion").forEach((each) => canvases.set(each.parentNode, each));
    new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
    for (let frame = 0; frame < 3 || document.querySelector('.plot[aria-busy="true"]'); frame++) {
        if (!frame) document.querySelector('[data-action="step"]').click();
        await new Promise(requestAnimationFrame);
    }
    return Object.fromEntries([...canvases].map(([plot, canvas]) => {
        const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        const outer = plot.getBoundingClientRect();
        const area = plot.querySelector(".polar .plotbg path, .nsewdrag").getBoundingClientRect();
        const lines = [...plot.querySelectorAll(".trace .js-line")].filter((path) => !path.style.strokeDasharray);
        const along = lines.flatMap((path) => Array.from({ length: 60 }, (_, k) =>
            path.getPointAtLength((k * path.getTotalLength()) / 60).matrixTransform(path.getScreenCTM())));
        const marks = [...plot.querySelectorAll(".scatterlayer path.point, .barlayer path")]
            .map((mark) => mark.getBoundingClientRect()).filter(({ height }) => height > 4)
            .map(({ x, y, width }) => ({ x: x + width / 2, y: y + 3 }));
        const inside = ({ x, y }) => x > area.left + 1 && x < area.right - 1 && y > area.top + 1 && y < area.bottom - 1;
        const ink = ({ x, y }) => data[4 * (Math.floor(y - outer.y) * width + Math.floor(x - outer.x)) + 3] > 60;
        const points = [...along, ...marks].filter(inside);
        const covered = data.filter((alpha, at) => at % 4 === 3 && alpha > 60).length / (area.width * area.height);
        return [plot.dataset.slot, { found: points.filter(ink).length / points.length, covered }];
    }));
}"""


def test_all_plots_move_on_canvases_that_agree_with_plotly_and_the_population_closes_in(visit):
    tab = visit(
        "/", {"array": {"n": 12}, "control": {"kind": "complex"}, "goal": {"steer_deg": 25}, "evaluations": 8000}
    )
    tab.run()
    expect(tab.tile("gap")).to_contain_text("dB")
    tab.control("Generation").fill("400")
    agreement = {}
    # The best design does not change in every generation, and a change of axes is Plotly's to draw.
    for _ in range(12):
        if len(agreement) < 4:
            agreement |= tab.page.evaluate(AGREEMENT)
    assert set(agreement) == {"pattern", "polar", "convergence", "weights"}
    for name, found in agreement.items():
        assert found["found"] > 0.95, name
        assert found["covered"] < (0.8 if name == "weights" else 0.25), name

    tab.press("Show the population")
    expect(tab.slot("genes")).to_be_visible()
    tab.wait_until("done")
    assert len(tab.state("history")) == 1

    def spread():
        best, member = tab.trace("pattern", "DE"), tab.trace("pattern", "20 of 50 members")
        assert member["x"] == best["x"]
        fields = [10 ** (np.array(trace["y"]) / 20) for trace in (best, member)]
        assert oracle.db(fields[1][fields[0].argmax()]) < 0.01
        return np.abs(fields[0] - fields[1]).max(), np.reshape(tab.trace("genes", "Members")["y"], (20, -1)).std(axis=0)

    last_gap, last_genes = spread()
    tab.control("Generation").fill("0")
    first_gap, first_genes = spread()
    assert last_gap < first_gap / 5
    assert (last_genes < first_genes).all()
    tab.press("Hide the population")
    expect(tab.slot("polar")).to_be_visible()
    assert tab.trace("pattern", "20 of 50 members") is None
