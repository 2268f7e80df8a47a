"""Weights, patterns, text and plots of the records that a script gets."""

import json
import subprocess
import sys

import numpy as np
import pytest

import synth
from synth.cli import main
from tests import oracle
from tests.servers import ROOT

SAMPLE = ROOT / "tests/files/samples/plain.csv"
NULL = {"angle_deg": 50, "depth_db": -50}
SPECS = {
    "line": {"array": {"n": 12, "element": {"kind": "cosine"}}, "goal": {"steer_deg": 20, "nulls": [NULL]}},
    "moved": {"array": {"n": 9}, "control": {"kind": "position"}, "goal": {"pattern": "difference"}},
    "shaped": {"array": {"n": 16}, "control": {"kind": "complex"}, "goal": {"pattern": "shaped"}},
    "ring": {
        "array": {"kind": "circular", "n": 16},
        "goal": {"coverage": "azimuth", "steer_deg": 170, "nulls": [NULL]},
    },
    "grid": {"array": {"kind": "rectangular", "nx": 5, "ny": 4}, "goal": {"steer_deg": 25, "steer_phi_deg": 70}},
    "bowl": {
        "array": {"kind": "custom", "positions": [[x / 2, y / 2, (x * x + y) / 9] for x in range(3) for y in range(3)]}
    },
}


@pytest.fixture(scope="module", params=SPECS)
def result(request):
    return synth.run(SPECS[request.param] | {"evaluations": 300})


def test_the_pattern_is_the_sum_of_the_weights_with_the_peak_at_0_db(result):
    theta, phi = np.linspace(-89, 89, 37)[:, None], np.arange(0, 180, 20)
    field = oracle.sky_field(result, oracle.towards(*np.broadcast_arrays(theta, phi)).reshape(-1, 3))
    at_peak = (
        (90, result.metrics.peak_deg)
        if result.spec.goal.coverage == "azimuth"
        else (result.metrics.peak_deg, result.metrics.peak_phi_deg)
    )
    peak = oracle.sky_field(result, oracle.towards(*at_peak)[None])
    assert 10 ** (result.pattern(theta, phi).ravel() / 20) == pytest.approx(field / peak, abs=1e-6)
    assert result.pattern(*at_peak) == pytest.approx(0, abs=1e-6)
    assert result.weights == pytest.approx(oracle.arrays_of(result)[1])
    assert result.pattern().shape == (1801,)


def test_the_plots_show_that_pattern(result):
    traces = {trace.name: trace for trace in result.plot("pattern").data}
    x, y = traces["DE"].x, traces["DE"].y
    cut = result.spec.goal.beam().cut
    levels = result.pattern(90, x) if cut.closed else result.pattern(x, cut.phi_deg)
    assert 10 ** (y / 20) == pytest.approx(10 ** (levels / 20), abs=1e-5)
    assert ("Nulls" in traces) == bool(result.spec.goal.nulls)
    whole = result.plot()
    assert json.loads(whole.to_json())["layout"]["title"]["text"] in str(result)
    for sky in (trace for trace in whole.data if trace.type == "heatmap"):
        u, v = sky.x[100], sky.y[40]
        level = result.pattern(np.degrees(np.arcsin(np.hypot(u, v))), np.degrees(np.arctan2(v, u)))
        assert sky.z[40, 100] == pytest.approx(level, abs=0.05)


def test_an_analysis_keeps_its_element_and_a_comparison_its_best_design():
    bare, patch = synth.analyze(SAMPLE), synth.analyze(SAMPLE, element={"kind": "cosine", "power": 2})
    assert bare.pattern(20) == pytest.approx(0, abs=1e-4)
    extra = patch.pattern([0, 60]) - bare.pattern([0, 60])
    assert extra[1] - extra[0] == pytest.approx(oracle.db(0.25))
    assert "-25.00" in str(bare)
    assert [trace.type for trace in bare.plot("weights", "polar").data] == ["bar", "scatter", "scatterpolar"]
    comparison = synth.compare({"evaluations": 300}, [{"name": "de", "label": "<b>&"}, "pso"], 3)
    lowest = min(entry["best"] for entry in comparison.entries)
    outside = np.linspace(comparison.spec.goal.mainlobe_deg / 2, 90, 9000)
    assert comparison.pattern(outside).max() == pytest.approx(lowest, abs=0.01)
    assert len(comparison.weights) == 20
    assert "<b>&" in repr(comparison)
    assert "<b>&" not in comparison._repr_html_()
    names = [trace.name for trace in comparison.plot().data]
    assert "&lt;b&gt;&amp;" in names
    assert "<b>&" not in names


@pytest.mark.parametrize("angles", [("a",), ([1, np.nan],), ([1, 2], [1, 2, 3]), (np.zeros((5000, 1)), np.zeros(5000))])
def test_bad_angles_and_names_are_refused(angles):
    analysis = synth.analyze(SAMPLE)
    with pytest.raises(synth.InputError, match=r"theta_deg|directions"):
        analysis.pattern(*angles)
    with pytest.raises(synth.InputError, match="allowed: pattern, polar, weights"):
        analysis.plot("map")


def test_importing_and_running_need_no_plotting_or_web_library():
    code = "import sys, synth; heavy = {'scipy'} & set(sys.modules); str(synth.run({'evaluations': 99}))\n"
    code += "print(heavy | {'plotly', 'dash', 'flask', 'openpyxl'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"


def test_the_command_line_has_a_version_text_and_a_page_that_opens_offline(tmp_path, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"array-synth {synth.__version__}\n"
    spec, page = tmp_path / "spec.json", tmp_path / "plots.html"
    spec.write_text('{"evaluations": 200}')
    assert main(["run", str(spec), "--plot", str(page)]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["release"] == synth.__version__
    assert "<script src" not in page.read_text()
    assert "Convergence" in page.read_text()
    for words, says in [
        (["run", str(spec)], f"{result['metrics']['sll_db']:.2f}"),
        (["compare", str(spec), "--runs", "2", "--workers", "1"], "too few runs"),
        (["analyze", str(SAMPLE)], "16.43"),
    ]:
        assert main([*words, "--text"]) == 0
        printed = capsys.readouterr().out
        assert says in printed
        assert len(printed.splitlines()) < 20
    for bad in (spec, tmp_path / "nowhere" / "plots.html"):
        with pytest.raises(SystemExit, match="2"):
            main(["run", str(spec), "--plot", str(bad)])
    assert spec.read_text() == '{"evaluations": 200}'
