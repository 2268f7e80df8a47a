"""A program written against a release keeps working. Add to these tests; changing one breaks somebody's program.

No search's numbers are pinned, since a seed repeats a run only within a release.
"""

import json
import os
import subprocess
import sys
from itertools import chain

import numpy as np
import pytest
from redis import Redis

import synth
from tests.jobs.support import eventually
from tests.promises.releases import RELEASES, changes, each_release, load, lost_fields
from tests.promises.searches import brief, guess
from tests.servers import ROOT

SPEC = {"array": {"n": 8}, "goal": {"nulls": [{"angle_deg": 50, "depth_db": -60}]}, "evaluations": 200}
#: For each option of `analyze`: a file, the options, and what only they make of it.
READINGS = [
    ("1 2 1", {"spacing": 0.7}, {"positions": [[-0.7, 0], [0, 0], [0.7, 0]]}),
    (
        "x,amplitude\n-15,1\n15,1",
        {"frequency": 299_792_458, "length_unit": "cm"},
        {"positions": [[-0.15, 0], [0.15, 0]]},
    ),
    ("9,20,1\n9,40,2", {"columns": "skip,phase,amplitude"}, {"amplitudes": [0.5, 1], "phases_deg": [20, 40]}),
    ("1 4 1", {"amplitude_unit": "power"}, {"amplitudes": [0.5, 1, 0.5]}),
    ("amplitude,phase\n1,0\n1,1", {"phase_unit": "rad"}, {"phases_deg": [0, 57.29578]}),
    ("4 2", {"half": "edge-first"}, {"amplitudes": [1, 0.5, 0.5, 1]}),
    ("4 2", {"half": "centre-first", "shared_centre": True}, {"amplitudes": [0.5, 1, 0.5]}),
    ("1,000\n500", {"decimal": "comma"}, {"amplitudes": [0.002, 1]}),
    ("x (m),amplitude\n-0.1,1\n0.1,1", {"frequency": 686, "wave_speed": 343}, {"positions": [[-0.2, 0], [0.2, 0]]}),
]
#: For each option of `read_layout`: a file, the options, and the positions that they make of it.
LAYOUTS = [
    ("x,y\n-30,0\n30,0", {"frequency": 299_792_458, "length_unit": "cm"}, [[-0.3, 0], [0.3, 0]]),
    ("x (m),y (m)\n-0.2,0\n0.2,0", {"frequency": 686, "wave_speed": 343}, [[-0.4, 0], [0.4, 0]]),
    ("9,0,-0.3\n9,0,0.3", {"columns": "skip,y,x"}, [[-0.3, 0], [0.3, 0]]),
    ("x\n0\n0.6", {"half": "centre-first", "shared_centre": True}, [[-0.6, 0], [0, 0], [0.6, 0]]),
    ("x\n-1,000\n1,000", {"decimal": "comma"}, [[-1, 0], [1, 0]]),
]
#: For each option of `read_element`: a file, and the options that make `ELEMENT` of it.
ELEMENT_FILES = [
    ("0,7,0\n-10,7,45\n-20,7,90", {"columns": "gain,skip,theta"}),
    ("theta,gain\n0,1\n45,0.316228\n90,0.1", {"gain_unit": "field"}),
    ("theta,gain (dB)\n0,0\n0.7853981634,-10\n1.5707963268,-20", {"angle_unit": "rad"}),
    ("elevation,gain (dB)\n90,0\n45,-10\n0,-20", {"angles_from": "horizon"}),
    ("theta;gain (dB)\n0;0\n45;-10,000\n90;-20,000", {"decimal": "comma"}),
]
ELEMENT = {"kind": "table", "theta_deg": [0, 45, 90], "gain_db": [0, -10, -20]}
VARIABLES = {
    "ARRAY_SYNTH_WORKERS": "--workers",
    "ARRAY_SYNTH_MAX_QUEUE": "--max-queue",
    "ARRAY_SYNTH_JOBS_PER_TAB": "--jobs-per-tab",
    "ARRAY_SYNTH_TIME_LIMIT": "--time-limit",
    "ARRAY_SYNTH_ABANDON_AFTER": "--abandon-after",
    "ARRAY_SYNTH_KEPT_JOBS": "--kept-jobs",
    "ARRAY_SYNTH_REDIS_URL": "--redis-url",
}


def assert_reads_as_a_record(record, stored):
    plain = record.to_dict()
    assert lost_fields(stored, json.loads(json.dumps(plain, allow_nan=False))) == []
    assert [name for name in stored if not hasattr(record, name) or record[name] != plain[name]] == []


def flags_for(options, prefix="--"):
    flags = [[prefix + name.replace("_", "-"), *[value] * (value is not True)] for name, value in options.items()]
    return list(chain(*flags))


def assert_says_how_it_was_read(record):
    assert_reads_as_a_record(record, {"summary": "", "unit_note": "", "notes": [""]})
    assert {record.summary, record.unit_note} <= set(record.notes)


def test_the_public_names_stay():
    names = {"Analysis", "Comparison", "InputError", "Result", "Spec", "analyze", "compare", "reproduce", "run"}
    names |= {"ElementPattern", "Layout", "problem", "read_element", "read_layout"}
    assert names <= set(synth.__all__) & set(dir(synth))


@each_release
def test_run(release):
    shares, stored = [], load(release / "results" / "amplitude-null.json")
    result = synth.run(spec=SPEC, progress=shares.append)
    assert isinstance(result, synth.Result)
    assert_reads_as_a_record(result, stored)
    assert_reads_as_a_record(result.metrics, stored["metrics"])
    assert_reads_as_a_record(result.reference_metrics, stored["reference_metrics"])
    assert (result.spec.array.n, result.spec.goal.nulls[0].angle_deg, result.evaluations) == (8, 50, 200)
    assert 0 <= min(shares) < max(shares) <= 1


def test_a_spec_is_a_frozen_model_and_repeats_its_run():
    spec = synth.Spec(**SPEC)
    result = synth.run(spec)
    assert synth.run(result.spec).amplitudes == synth.run(SPEC).amplitudes == result.amplitudes
    assert synth.Spec.model_validate_json(spec.model_dump_json()) == spec
    with pytest.raises(ValueError, match="frozen"):
        spec.seed = 2


@each_release
def test_a_spec_takes_every_field_option_and_limit_that_it_took(release):
    specs = [json.loads(line) for line in (release / "spec-extremes.jsonl").read_text().splitlines()]
    assert len(specs) > 200
    assert changes(specs, [synth.Spec.model_validate(spec).model_dump(mode="json") for spec in specs]) == []


@each_release
def test_compare(release):
    shares, algorithms = [], ["ga", {"name": "de", "f": 0.5, "label": "careful"}]
    found = synth.compare(spec=SPEC, algorithms=algorithms, runs=3, workers=1, progress=shares.append)
    assert isinstance(found, synth.Comparison)
    assert_reads_as_a_record(found, load(release / "comparison.json"))
    careful = found.entries[1]
    assert (careful["algorithm"]["f"], len(careful["final_costs"]), found.tests[0]["second"]) == (0.5, 3, "careful")
    assert 0 <= min(shares) < max(shares) <= 1
    assert synth.compare(SPEC, algorithms, 3).entries[1]["final_costs"] == careful["final_costs"]


def test_compare_defaults_to_three_algorithms_and_eleven_runs(array_synth):
    for found in (synth.compare(SPEC), json.loads(array_synth("compare", "-", "--workers", 1, stdin=SPEC))):
        assert ([entry["name"] for entry in found["entries"]], found["runs"]) == (["ga", "de", "pso"], 11)


@each_release
def test_analyze(release):
    file, stored = ROOT / "tests/files/samples/real-imag-metres.csv", load(release / "analyses.json")["optimum"]
    found = synth.analyze(file=file, spacing=None, frequency=10e9)
    assert isinstance(found, synth.Analysis)
    assert_reads_as_a_record(found, stored)
    assert (found.metrics.sll_db, found.metrics.peak_deg) == pytest.approx((-25, 20), abs=0.01)
    assert synth.analyze(str(file), None, 10e9) == found


@pytest.mark.parametrize(("text", "options", "expected"), READINGS, ids=["+".join(case[1]) for case in READINGS])
def test_each_option_of_analyze_is_a_keyword_and_a_flag(array_synth, tmp_path, text, options, expected):
    file = tmp_path / "weights.txt"
    file.write_text(text)
    assert changes(expected, synth.analyze(file, **options).to_dict(), 1e-5) == []
    assert changes(expected, json.loads(array_synth("analyze", file, *flags_for(options))), 1e-5) == []


def test_reproduce(array_synth):
    shares = []
    rows = synth.reproduce(papers=[1], workers=1, progress=shares.append)
    for stored in (load(release / "paper-1.json") for release in RELEASES):
        assert lost_fields(stored["rows"], rows) == []
        assert {row["case"] for row in stored["rows"]} <= {row["case"] for row in rows}
    assert 0 <= min(shares) < max(shares) <= 1
    assert json.loads(array_synth("reproduce", "--paper", 1, "--workers", 1))["rows"] == rows
    table = array_synth("reproduce", "--paper", 1, "--text", "--workers", 1)
    assert [row["case"] for row in rows if row["case"] not in table] == []
    assert not table.startswith("{")


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: synth.run({"array": {"n": 0}}), "array.n"),
        (lambda: synth.run({"sead": 1}), "sead"),
        (lambda: synth.compare(SPEC, ["ga", "guess"]), "guess"),
        (lambda: synth.analyze("absent.csv"), "absent.csv"),
        (lambda: synth.reproduce([0]), "paper"),
    ],
)
def test_bad_input_raises_input_error(call, named):
    with pytest.raises(ValueError, match=named) as raised:
        call()
    assert isinstance(raised.value, synth.InputError)


@each_release
def test_the_run_and_compare_commands(release, array_synth, tmp_path):
    file = tmp_path / "spec.json"
    file.write_text(json.dumps(SPEC))
    result = json.loads(array_synth("run", file))
    assert lost_fields(load(release / "results" / "amplitude-null.json"), result) == []
    assert json.loads(array_synth("run", "-", stdin=result))["amplitudes"] == result["amplitudes"]
    assert "array.n" in array_synth("run", "-", stdin={"array": {"n": 0}}, status=2)

    algorithms = "ga,de:f=0.5:label=careful"
    found = json.loads(array_synth("compare", file, "--algorithms", algorithms, "--runs", 2, "--workers", 1))
    assert lost_fields(load(release / "comparison.json"), found) == []
    assert (found["runs"], found["entries"][1]["label"], found["entries"][1]["algorithm"]["f"]) == (2, "careful", 0.5)


@pytest.mark.parametrize(("variable", "flag"), VARIABLES.items())
def test_each_setting_is_read_from_its_flag_and_its_variable(array_synth, monkeypatch, variable, flag):
    """A refusal by name shows that it was read. The port ends a server that has ignored it."""
    assert flag in array_synth("serve", "--port=-1", flag, "nonsense", status=2)
    monkeypatch.setenv(variable, "nonsense")
    assert variable in array_synth("serve", "--port=-1", status=2)


@pytest.mark.slow
def test_the_worker_command_joins_the_redis_that_its_variable_names(redis_server):
    environment = os.environ | {"ARRAY_SYNTH_REDIS_URL": redis_server.url}
    command = [sys.executable, "-m", "synth", "worker"]
    with subprocess.Popen(command, cwd=ROOT, env=environment) as worker, Redis.from_url(redis_server.url) as redis:
        try:
            eventually(lambda: worker.poll() is not None or redis.keys())
            assert worker.poll() is None
        finally:
            worker.kill()


@pytest.mark.slow
def test_app_server_is_a_wsgi_application_set_up_by_variables(tmp_path):
    script = """
import json, psutil, time
from werkzeug.test import Client
from app import server

client = Client(server)
while not (health := client.get("/health")).json["ready"]:
    time.sleep(0.05)
print(json.dumps([client.get("/").status_code, health.status_code, health.json, len(psutil.Process().children())]))
"""
    environment = os.environ | {"ARRAY_SYNTH_WORKERS": "1", "ARRAY_SYNTH_CACHE_DIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment, timeout=60)
    assert changes([200, 200, {"ok": True, "ready": 1, "jobs": 0}, 1], json.loads(printed)) == []
    assert list(tmp_path.iterdir())


# The tests from here on are of what release 0.2.0 added.


def test_the_version_is_in_python_on_the_command_line_and_in_a_result(array_synth, capsys):
    with pytest.raises(SystemExit, match="0"):
        array_synth("--version")
    assert capsys.readouterr().out.split() == ["array-synth", synth.__version__]
    assert synth.run(SPEC).release == synth.__version__


def test_a_record_reads_like_its_json():
    result = synth.run(SPEC)
    plain = result.to_dict()
    assert dict(result) == dict(result.items()) == dict(zip(result.keys(), result.values(), strict=True)) == plain
    assert ("cost" in result, "absent" in result) == (True, False)
    assert (result.get("cost"), result.get("absent", 7)) == (result.cost, 7)
    assert {name: value for name, value in result}["metrics"] is result.metrics  # noqa: C416


def test_a_problem_is_a_plain_function():
    problem = synth.problem(spec=SPEC)
    rows = np.random.default_rng(1).random((5, problem.size))
    costs = problem.costs(population=rows)
    assert (costs.shape, problem.costs(rows[2]), problem.evaluations) == ((5,), pytest.approx(costs[2]), 6)
    result = problem.result(genes=rows[2])
    assert isinstance(result, synth.Result)
    assert (result.cost, result.spec.array.n) == (pytest.approx(costs[2], abs=0.1), 8)
    with pytest.raises(synth.InputError):
        problem.costs(rows + 1)


def test_a_users_own_search_runs_and_is_compared():
    given, seen = [], []

    def noting(costs, size, budget, rng):
        given.append((size, budget, type(rng)))
        seen.extend(costs(rng.random((10, size))))

    result = synth.run(SPEC, algorithm=noting)
    assert given == [(synth.problem(SPEC).size, 200, np.random.Generator)]
    assert (result.ended_by, result.evaluations, result.cost) == ("returned", 10, pytest.approx(min(seen), abs=0.1))
    result = synth.run(SPEC, algorithm=guess)
    assert (result.ended_by, result.evaluations, result.spec.algorithm.function) == ("budget", 200, "guess")
    assert synth.run(SPEC, algorithm=guess).amplitudes == result.amplitudes
    entries = synth.compare(SPEC, [guess, brief], runs=2).entries
    assert [(entry["label"], entry["evaluations"]) for entry in entries] == [("guess", [200] * 2), ("brief", [30] * 2)]


def test_the_algorithm_argument_takes_the_place_of_the_specs():
    assert synth.run(SPEC, algorithm="pso").spec.algorithm.name == "pso"
    assert synth.run(SPEC, algorithm={"name": "de", "f": 0.4}).spec.algorithm.f == 0.4


def test_a_design_has_weights_a_pattern_and_plots():
    grid = {"array": {"kind": "rectangular", "nx": 6, "ny": 6}, "evaluations": 100}
    designs = [
        (synth.run({**SPEC, "goal": {"steer_deg": 20}}), ("pattern", "polar", "weights", "convergence")),
        (synth.run(grid), ("pattern", "polar", "map", "layout", "convergence")),
        (synth.analyze(ROOT / "tests/files/samples/real-imag-metres.csv", None, 10e9), ("pattern", "polar", "weights")),
    ]
    for design, plots in designs:
        assert design.weights == pytest.approx(design.amplitudes * np.exp(1j * np.radians(design.phases_deg)))
        assert design.pattern(design.metrics.peak_deg) == pytest.approx(0, abs=0.01)
        assert design.pattern(theta_deg=[[0], [10]], phi_deg=[0, 45, 90]).shape == (2, 3)
        assert design.pattern() == pytest.approx(design.pattern(np.linspace(-90, 90, 1801), 0))
        assert 0 < len(design.plot("pattern").data) < len(design.plot(*plots).data) <= len(design.plot().data)
        assert f"{abs(design.metrics.sll_db):.2f}" in str(design)

    comparison = synth.compare(SPEC, ["ga", "de"], runs=2)
    assert (comparison.weights.shape, comparison.pattern().max()) == ((8,), pytest.approx(0, abs=0.01))
    assert "<html>" in comparison.plot("curves", "boxes", "target", "pattern").to_html(include_plotlyjs=False)


@pytest.mark.parametrize(("text", "options", "positions"), LAYOUTS, ids=["+".join(case[1]) for case in LAYOUTS])
def test_each_option_of_a_layout_is_a_keyword_and_a_flag(array_synth, tmp_path, text, options, positions):
    file = tmp_path / "layout.csv"
    file.write_text(text)
    layout = synth.read_layout(file=file, **options)
    assert isinstance(layout, synth.Layout)
    assert_says_how_it_was_read(layout)
    assert changes(positions, layout.positions, 1e-9) == []
    spec = {"goal": {"mainlobe_deg": 60}, "evaluations": 50}
    result = json.loads(array_synth("run", "-", "--layout", file, *flags_for(options), stdin=spec))
    assert changes({"kind": "custom", "positions": layout["positions"]}, result["spec"]["array"]) == []


@pytest.mark.parametrize(("text", "options"), ELEMENT_FILES, ids=["+".join(case[1]) for case in ELEMENT_FILES])
def test_each_option_of_an_element_is_a_keyword_and_a_flag(array_synth, tmp_path, text, options):
    file = tmp_path / "element.csv"
    file.write_text(text)
    pattern = synth.read_element(file=file, **options)
    assert isinstance(pattern, synth.ElementPattern)
    assert_says_how_it_was_read(pattern)
    assert changes(ELEMENT, pattern.element, 1e-3) == []
    result = json.loads(array_synth("run", "-", "--element", file, *flags_for(options, "--element-"), stdin=SPEC))
    assert changes(pattern["element"], result["spec"]["array"]["element"]) == []


def test_analyze_and_compare_take_an_element_and_a_layout_needs_no_spec(array_synth, tmp_path):
    element, weights, layout = tmp_path / "element.csv", tmp_path / "weights.txt", tmp_path / "layout.csv"
    element.write_text("theta,gain (dB)\n0,0\n45,-10\n90,-20")
    weights.write_text("1 1 1 1")
    layout.write_text("x,y\n0,0\n0.5,0\n1.1,0\n1.6,0\n2.1,0")
    found = synth.analyze(weights, element=ELEMENT)
    assert found.pattern(45) == pytest.approx(synth.analyze(weights).pattern(45) - 10, abs=0.01)
    assert json.loads(array_synth("analyze", weights, "--element", element))["metrics"] == found["metrics"]

    files = "--layout", layout, "--element", element
    compared = array_synth("compare", "-", *files, "--runs", 2, "--workers", 1, stdin={"evaluations": 100})
    for printed in (compared, array_synth("run", *files)):
        expected = {"kind": "custom", "positions": synth.read_layout(layout).positions, "element": ELEMENT}
        assert changes(expected, json.loads(printed)["spec"]["array"]) == []


@pytest.mark.parametrize("command", ["run", "compare --runs 2 --workers 1", "analyze"])
def test_the_text_and_plot_flags(array_synth, tmp_path, command):
    file, page = tmp_path / "result.json", tmp_path / "plots.html"
    file.write_text(json.dumps(synth.run(SPEC).to_dict()))
    printed = array_synth(*command.split(), file, "--text", "--plot", page)
    assert "dB" in printed
    assert not printed.startswith("{")
    assert "Plotly.newPlot" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("call", "code", "path"),
    [
        (lambda: synth.run({"sead": 1}), "unknown_field", "sead"),
        (lambda: synth.run({"goal": {"nulls": [{"depth_db": 5}]}}), "out_of_range", "goal.nulls[0].depth_db"),
        (lambda: synth.problem({"seed": "one"}), "wrong_type", "seed"),
        (lambda: synth.run({"goal": {"cost": "luck"}}), "unknown_option", "goal.cost"),
        (lambda: synth.read_layout("absent.csv"), "unreadable", ""),
        (lambda: synth.read_element("absent.csv"), "unreadable", ""),
    ],
)
def test_an_input_error_has_a_code_a_path_and_notices(call, code, path):
    with pytest.raises(synth.InputError) as raised:
        call()
    (notice,) = raised.value.notices
    assert (raised.value.code, raised.value.path) == (notice.code, notice.path) == (code, path)
    assert notice.text in str(raised.value)


@pytest.mark.parametrize(
    ("variable", "flag", "value", "named"),
    [
        ("ARRAY_SYNTH_URL_PREFIX", "--url-prefix", "/what?/", "--url-prefix"),
        ("ARRAY_SYNTH_TRUSTED_PROXY", "--trusted-proxy", "nonsense", "--trusted-proxy"),
        ("ARRAY_SYNTH_OPTIMIZERS", "--optimizers", "absent.py", "absent.py"),
    ],
)
def test_each_later_setting_is_read_from_its_flag_and_its_variable(
    array_synth, monkeypatch, tmp_path, variable, flag, value, named
):
    serve = "serve", "--port=-1", "--cache-dir", tmp_path
    assert named in array_synth(*serve, flag, value, status=2)
    monkeypatch.setenv(variable, value)
    assert named in array_synth(*serve, status=2)


@pytest.mark.slow
def test_app_server_lives_under_its_prefix_and_believes_its_proxy(tmp_path):
    script = """
import json
from werkzeug.test import Client
from app import server

client, proxy = Client(server), {"REMOTE_ADDR": "127.0.0.1"}
page = client.get("/synth/", headers={"X-Forwarded-Proto": "https"}, environ_base=proxy)
print(json.dumps([page.headers["Set-Cookie"], "/synth/assets/" in page.text, client.get("/synth/health").json["jobs"]]))
"""
    settings = {"WORKERS": "1", "CACHE_DIR": str(tmp_path), "URL_PREFIX": "/synth/", "TRUSTED_PROXY": "127.0.0.1"}
    environment = os.environ | {f"ARRAY_SYNTH_{name}": value for name, value in settings.items()}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment, timeout=60)
    cookie, has_prefix, jobs = json.loads(printed)
    assert (has_prefix, jobs) == (True, 0)
    assert "Secure" in cookie
    assert "Path=/synth" in cookie
