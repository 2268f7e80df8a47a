import json
import subprocess
import sys
from pathlib import Path

import pytest

from synth.cli import main

SAMPLES = sorted((Path(__file__).parent / "files" / "samples").iterdir())


def strict(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@pytest.fixture
def spec(tmp_path):
    path = tmp_path / "spec.json"
    path.write_text('{"array": {"n": 10}, "evaluations": 300}', encoding="utf-16")
    return str(path)


def test_run_prints_a_result_that_runs_again(spec, capsys):
    assert main(["run", spec]) == 0
    printed = capsys.readouterr()
    result = strict(printed.out)
    assert printed.err == ""
    assert result.keys() >= {
        "version",
        "spec",
        "positions",
        "amplitudes",
        "phases_deg",
        "evaluations",
        "seconds",
        "cost",
        "history",
    }
    Path(spec).write_text(printed.out)
    main(["run", spec])
    assert strict(capsys.readouterr().out)["amplitudes"] == result["amplitudes"]


def test_compare_takes_parameters(spec, capsys):
    assert main(["compare", spec, "--algorithms", "ga,de:f=0.9:population=10", "--runs", "2", "--workers", "1"]) == 0
    ga, de = strict(capsys.readouterr().out)["entries"]
    assert (ga["name"], len(ga["final_costs"]), de["evaluations"], de["algorithm"]["f"]) == ("ga", 2, [300, 300], 0.9)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_analyze_reads_every_sample(sample, capsys):
    assert main(["analyze", str(sample), *["--frequency", "10e9"] * ("metres" in sample.name)]) == 0
    metrics = strict(capsys.readouterr().out)["metrics"]
    assert (metrics["sll_db"], metrics["peak_deg"], metrics["hpbw_deg"]) == pytest.approx((-25, 20, 16.43), abs=0.01)


def test_reproduce_prints_the_table(capsys):
    assert main(["reproduce", "--paper", "1", "--workers", "1", "--text"]) == 0
    row = next(line for line in capsys.readouterr().out.splitlines() if "(Table 1)" in line).split()
    assert " ".join(row[6:15]) == "-18.7 -13.35 / 5.41 with a likely misprint -19.60"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"array": {"n": 0}}', "array.n"),
        (b"{\n,}", "line 2"),
        (b"[]", "JSON object"),
        (b"\xff\xfe\xfd", "not JSON"),
        (None, "Cannot read"),
    ],
)
def test_bad_input_exits_2_with_a_message(tmp_path, capsys, content, message):
    if content:
        (tmp_path / "bad").write_bytes(content)
    assert main(["run", str(tmp_path / "bad")]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert message in printed.err


def test_the_core_imports_neither_dash_nor_plotly():
    script = "import sys, synth.cli, synth.web.plans.work; print({'dash', 'plotly', 'flask'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"
