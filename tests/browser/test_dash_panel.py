"""A panel in plain Dash follows the page, when it is added as the manual says."""

import sys

import synth
from tests.recipes import follow
from tests.servers import Server

SHOWS = """([count, title]) => {
    const plot = document.querySelector("#power .js-plotly-plot");
    const shares = plot?.data?.[0]?.y ?? [];
    const isEven = shares.every((share) => Math.abs(share - 100 / count) < 1e-9);
    return shares.length === count && isEven && plot.layout.title.text === title;
}"""
RECORD = """() => {
    const tell = dash_clientside.set_props;
    window.told = {};
    dash_clientside.set_props = (id, props) => tell(id, (window.told[id] = props));
}"""


def test_the_manuals_panel_follows_a_slider_and_a_run_is_published(visit, tmp_path):
    follow("A panel in plain Dash", tmp_path)
    command = (sys.executable, "-m", "synth", "serve")
    with Server(tmp_path / "cache", "--workers", "1", command=command, cwd=tmp_path) as server:
        tab = visit("/explore", at=server)
        tab.page.wait_for_function(SHOWS, arg=[20, "Steered to 0°"])
        tab.control("Elements slider").fill("30")
        tab.control("Steer θ").fill("20")
        tab.page.wait_for_function(SHOWS, arg=[30, "Steered to 20°"])

        tab.page.evaluate(RECORD)
        tab.go("Synthesize").run()
        result = tab.page.wait_for_function("window.told['synthesis-result']?.data").json_value()
        setup = tab.page.evaluate("window.told['synthesis-setup'].data")
        assert synth.Result.model_validate(result).amplitudes == synth.run(setup).amplitudes
        tab.page.goto("about:blank")
