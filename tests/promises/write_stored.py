"""Have a release write one of everything that its users keep, into stored/<its version>.

    git worktree add ../release <the release's commit>
    python -m tests.promises.write_stored ../release

Run it once for each release, with that release's dependencies, after adding cases for whatever is new.
A folder that exists is never written again: it stands for files that are already in people's hands.
"""

import base64
import json
import re
import shutil
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.tab import LONG, Tab
from tests.jobs.support import eventually
from tests.promises.screen import paper_optima, read_screen
from tests.servers import Client, Server, launch_browser

STORED = Path(__file__).parent / "stored"
LINE, RING = {"n": 10}, {"kind": "circular", "n": 12}
NULL = {"angle_deg": 50, "depth_db": -60}
GRID = {"kind": "rectangular", "nx": 6, "ny": 5, "spacing_y": 0.6}
RINGS = {"kind": "concentric", "radii": [0, 0.5, 1.1], "counts": [1, 5, 9]}
LAYOUT = {"kind": "custom", "positions": [[0, 0, 0], [0.6, 0, 0.1], [0, 0.5, 0], [0.7, 0.6, 0], [1.2, 0.2, 0.05]]}
TABLE = {"kind": "table", "theta_deg": [0, 45, 90], "gain_db": [0, -3, -15]}
PLANES = {**TABLE, "phi_deg": [0, 90, 180, 270], "gain_db": [[0, -3, -15], [0, -2, -9], [0, -4, -20], [0, -2, -9]]}
COUPLED = {"kind": "dipole", "axis": "y", "coupled": True}
FLAT = {"kind": "flat", "from_deg": -20, "to_deg": 20, "ripple_db": 2, "transition_deg": 14}
COSECANT = {"kind": "cosecant", "from_deg": 12, "to_deg": 45, "ripple_db": 3, "transition_deg": 15}

#: Each gets 300 evaluations, which keeps its history short.
RUNS = {
    "amplitude-null": {"array": {"n": 8}, "goal": {"nulls": [NULL]}, "seed": 5},
    "complex-steered-wide-null": {
        "array": LINE,
        "control": {"kind": "complex"},
        "goal": {"steer_deg": 20, "nulls": [{"angle_deg": -40, "depth_db": -45, "width_deg": 6}, {"angle_deg": 60}]},
        "algorithm": {"name": "cmaes"},
    },
    "phase-gain-cost": {
        "array": LINE,
        "control": {"kind": "phase", "taper": {"name": "chebyshev", "sll_db": -25}},
        "goal": {"cost": "gain", "nulls": [NULL]},
        "algorithm": {"name": "csa"},
    },
    "position-held-fnbw": {
        "array": LINE,
        "control": {"kind": "position", "min_spacing": 0.3},
        "goal": {"hold": "fnbw", "tolerance": 0.2},
        "algorithm": {"name": "pso"},
    },
    "mom-held-hpbw": {
        "array": LINE,
        "control": {"kind": "mom", "search_spacing": True},
        "goal": {"hold": "hpbw"},
        "algorithm": {"name": "ga", "encoding": "binary", "selection": "rank", "crossover": "one_point"},
    },
    "thinning-ellipse-cuts": {
        "array": {"kind": "elliptical", "n": 20, "spacing": 0.3, "eccentricity": 0.7},
        "control": {"kind": "thinning", "fill": [0.4, 0.7]},
        "goal": {"cuts_deg": [0, 90]},
        "algorithm": {"name": "ga"},
    },
    "ring-hemisphere-cosine": {
        "array": {**RING, "element": {"kind": "cosine", "power": 1.5}},
        "goal": {"coverage": "hemisphere"},
        "algorithm": {"name": "mde"},
    },
    "ring-azimuth": {"array": RING, "control": {"kind": "complex"}, "goal": {"coverage": "azimuth", "steer_deg": 30}},
    "difference-dipole": {
        "array": {"n": 12, "element": {"kind": "dipole", "axis": "x"}},
        "goal": {"pattern": "difference"},
        "algorithm": {"name": "apso"},
    },
    "chebyshev-cost": {"array": LINE, "goal": {"cost": "chebyshev", "chebyshev_db": -25}},
    "power-cost": {"array": LINE, "goal": {"cost": "power", "nulls": [NULL]}},
    "target-reached": {"array": LINE, "target_cost": -20},
    "optimum": {"array": LINE, "goal": {"mainlobe_deg": 32, "nulls": [NULL]}, "algorithm": {"name": "optimum"}},
    "best-thinning": {"array": {"n": 14}, "control": {"kind": "thinning"}, "algorithm": {"name": "best"}},
    "grid-steered-null": {
        "array": GRID,
        "control": {"kind": "complex", "min_efficiency": 0.2},
        "goal": {"steer_deg": 15, "steer_phi_deg": 45, "nulls": [{"angle_deg": 60, "phi_deg": 200, "depth_db": -35}]},
    },
    "grid-triangular-thinning": {
        "array": {"kind": "rectangular", "nx": 5, "ny": 5, "lattice": "triangular", "outline": "circle"},
        "control": {"kind": "thinning"},
        "algorithm": {"name": "pso", "encoding": "binary", "max_log_odds": 4},
    },
    "concentric": {"array": RINGS},
    "custom-heights": {"array": LAYOUT, "control": {"kind": "complex"}},
    "shaped-flat": {"array": LINE, "goal": {"pattern": "shaped", "shape": FLAT}, "algorithm": {"name": "optimum"}},
    "shaped-cosecant": {
        "array": LINE,
        "control": {"kind": "complex"},
        "goal": {"pattern": "shaped", "shape": COSECANT},
    },
    "table-element": {"array": {**LINE, "element": TABLE}, "goal": {"steer_deg": 20}},
    "table-element-planes": {"array": {**LINE, "element": PLANES}},
    "coupled-dipoles": {"array": {"n": 8, "element": COUPLED}, "goal": {"steer_deg": 10, "nulls": [NULL]}},
}
#: The runs that are also made on the page, for its history. The last is also the finished job.
REMEMBERED = ("grid-steered-null", "shaped-flat", "coupled-dipoles")
#: The angles θ and φ at which each result's pattern is kept.
DIRECTIONS = {"theta_deg": [-70, -33, -8, 0, 12, 27, 55], "phi_deg": [0, 0, 40, 0, 0, 110, 250]}
#: The ends of the ranges that a schema cannot give, because these fields are valid only together.
TABLE_EXTREMES = [
    {"theta_deg": [0, 180], "gain_db": [1000, -1000]},
    {"theta_deg": [0, 90], "phi_deg": [-360, -270, -180, -90], "gain_db": [[0, -9]] * 4},
    {"theta_deg": [step / 10 for step in range(1801)], "gain_db": [0] * 1801},
    {"theta_deg": [0, 90], "phi_deg": [step / 2 for step in range(721)], "gain_db": [[0, -9]] * 721},
]

STUDIED = {"array": {"n": 8}, "goal": {"nulls": [NULL]}, "evaluations": 200}
COMPARISON = {
    "spec": STUDIED,
    "lineup": {
        "entries": [{"algorithm": {"name": "de", "f": 0.5}, "label": "careful"}, {"algorithm": {"name": "csa"}}],
        "runs": 5,
    },
}
SWEEP = {
    "mode": "sweep",
    "spec": STUDIED,
    "sweep": {"values": [8, 10], "series": "array.spacing", "series_values": [0.5, 0.6], "runs": 2},
}
WEIGHTS = {"positions": [[0, 0], [0.5, 0], [1.1, 0], [1.6, 0]], "amplitudes": [0.6, 1, 1, 0.5]}
LANDSCAPE = {
    "landscape": "many",
    "population": 6,
    "generations": 4,
    "seed": 9,
    "side_by_side": True,
    "first": {"algorithm": {"name": "de", "f": 0.7}},
    "second": {"algorithm": {"name": "cmaes", "sigma": 0.3}},
}
LINKS = {
    "synthesis-ellipse": (
        "/",
        {
            "array": {"kind": "elliptical", "n": 30, "eccentricity": 0.7},
            "control": {"kind": "thinning", "fill": [0.4, 0.6]},
            "goal": {"nulls": [{"angle_deg": 60, "depth_db": -30}], "cuts_deg": [0, 90]},
            "algorithm": {"name": "ga", "selection": "rank"},
            "seed": 77,
        },
    ),
    "synthesis-phase": ("/", RUNS["phase-gain-cost"]),
    "explore-taper": (
        "/explore",
        {
            "taper": {"name": "taylor", "sll_db": -35},
            "beam": {"steer_deg": 20},
            "hardware": {"phase_bits": 4, "attenuator_db": 0.5, "failed": [2], "phase_error_deg": 3},
        },
    ),
    "explore-weights": (
        "/explore",
        {"weights": {"label": "Measured", **WEIGHTS, "phases_deg": [0, -10, -20, -30]}, "nulls": [NULL]},
    ),
    "explore-ring": ("/explore", {"array": RING, "beam": {"plane": "azimuth", "steer_deg": 40}}),
    "compare": ("/compare", COMPARISON),
    "sweep": ("/compare", SWEEP),
    "synthesis-layout-table": ("/", {"array": {**LAYOUT, "element": PLANES}, "goal": {"steer_phi_deg": 30}}),
    "synthesis-shaped": ("/", RUNS["shaped-cosecant"]),
    "explore-grid": ("/explore", {"array": {**GRID, "ny": 6}, "taper": {"name": "tseng_cheng", "sll_db": -20}}),
    "explore-fourier": ("/explore", {"method": {"name": "fourier", "sides": "sloping"}, "beam": {"shape": FLAT}}),
    "explore-woodward": ("/explore", {"method": {"name": "woodward", "samples": "even"}, "beam": {"shape": COSECANT}}),
    "explore-mvdr-from-axis": (
        "/explore",
        {
            "array": LINE,
            "method": {"name": "mvdr", "interferers": [{"angle_deg": 35, "strength_db": 30}, {"angle_deg": -50}]},
            "beam": {"steer_deg": -10},
            "angles_from": "axis",
        },
    ),
    "explore-moved-zeros": (
        "/explore",
        {
            "weights": {
                "label": "Moved zeros",
                "positions": [[step / 2, 0] for step in range(4)],
                "amplitudes": [1] * 4,
                "phases_deg": [0] * 4,
            },
            "zeros": {"shown": True, "placed": [[-0.6, 0.8], [-1, 0], [0, -0.9]]},
        },
    ),
    "explore-coupled-phase-step": (
        "/explore",
        {"array": {"n": 6, "element": COUPLED}, "beam": {"steer_by": "phase", "phase_step_deg": -60}},
    ),
    "landscape": ("/landscape", LANDSCAPE),
}
#: One tab visits these in turn, and so holds a draft for each page. Its pins are the designs of `PINNED`.
#: A link to Compare also sets the problem on Synthesize, so it comes first.
DRAFTS = {
    "/compare": COMPARISON,
    "/": {"array": RINGS, "goal": {"steer_deg": 10}, "seed": 12},
    "/explore": {"array": {"n": 9, "element": TABLE}, "taper": {"name": "hamming"}},
    "/landscape": LANDSCAPE,
}
PINNED = ("explore-taper", "explore-woodward")
PAGES = {"/": "synthesis", "/explore": "explore", "/compare": "compare", "/landscape": "landscape"}
TILES = ("sll_db", "hpbw_deg", "fnbw_deg", "directivity_dbi")


def main(checkout):
    version = python_in(checkout, "-m", "synth", "--version").decode().split()[-1]
    if (STORED / version).exists():
        sys.exit(f"Release {version} has its folder already.")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, version)
        (folder / "results").mkdir(parents=True)
        write_from_browser(checkout, folder)
        write_from_commands(checkout, folder)
        shutil.copytree(folder, STORED / version)


def python_in(checkout, *arguments, given=None):
    """What the release's code prints. It is imported from the working folder, and nothing is written there."""
    command = [sys.executable, "-B", *map(str, arguments)]
    return subprocess.check_output(command, cwd=checkout, input=json.dumps(given).encode())


def save(path, data):
    path.write_text(json.dumps(data, ensure_ascii=False) + "\n", encoding="utf-8")


def write_from_commands(checkout, folder):
    def array_synth(*arguments, given=None):
        return python_in(checkout, "-m", "synth", *arguments, given=given)

    def evaluate(expression, given=None):
        """The value of an expression that may use `synth`, `given` and the functions of searches.py."""
        searches = Path(__file__).with_name("searches.py").read_text(encoding="utf-8")
        script = f"{searches}\nimport json, sys, synth\ngiven = json.load(sys.stdin)\nprint(json.dumps({expression}))"
        return json.loads(python_in(checkout, "-c", script, given=given))

    for name, spec in RUNS.items():
        (folder / "results" / f"{name}.json").write_bytes(array_synth("run", "-", given={**spec, "evaluations": 300}))
    save(folder / "results" / "own-search.json", evaluate("synth.run(given, algorithm=brief).to_dict()", STUDIED))
    results = sorted((folder / "results").iterdir())
    levels = evaluate(
        f"{{name: synth.Result(**each).pattern(**{DIRECTIONS}).tolist() for name, each in given.items()}}",
        {file.stem: json.loads(file.read_bytes()) for file in results},
    )
    save(folder / "patterns.json", {"directions": DIRECTIONS, "levels_db": levels})
    save(folder / "analyses.json", {file.stem: json.loads(array_synth("analyze", file)) for file in results})
    comparison = array_synth("compare", "-", "--algorithms", "ga,de:f=0.5:label=careful", "--runs", 5, given=STUDIED)
    (folder / "comparison.json").write_bytes(comparison)
    (folder / "paper-1.json").write_bytes(array_synth("reproduce", "--paper", 1))
    schema = evaluate("synth.Spec.model_json_schema()")
    specs = [spec for spec in extremes(schema, schema["$defs"]) if not has_table(spec)]
    specs += [{"array": {"kind": "linear", "element": {"kind": "table", **table}}} for table in TABLE_EXTREMES]
    lines = [json.dumps(spec, separators=(",", ":")) + "\n" for spec in specs]
    (folder / "spec-extremes.jsonl").write_text("".join(lines))


def has_table(spec):
    return spec.get("array", {}).get("element", {}).get("kind") == "table"


def extremes(schema, definitions):
    """Values for a JSON schema that between them take every option, and both ends of every range."""
    if "$ref" in schema:
        yield from extremes(definitions[schema["$ref"].rpartition("/")[2]], definitions)
    elif alternatives := schema.get("oneOf") or schema.get("anyOf"):
        for alternative in alternatives:
            yield from extremes(alternative, definitions)
    elif "properties" in schema:
        tag = {name: field["const"] for name, field in schema["properties"].items() if "const" in field}
        yield tag
        for name, field in schema["properties"].items():
            if name not in tag:
                yield from ({**tag, name: value} for value in extremes(field, definitions))
    elif "items" in schema:
        items = list(extremes(schema["items"], definitions))
        yield from ([item] * max(schema.get("minItems", 0), 1) for item in items)
        if "maxItems" in schema:
            yield items[:1] * schema["maxItems"]
    elif "minimum" in schema:
        yield from (schema["minimum"], schema["maximum"])
    elif schema.get("type") == "number":  # Only an angle has no range here, because that depends on its cut.
        yield from (-360, 360)
    elif "maxLength" in schema:
        yield from ("a" * schema["minLength"], "a" * schema["maxLength"])
    else:
        yield from schema.get("enum") or {"boolean": [True, False], "null": [None]}[schema["type"]]


def write_from_browser(checkout, folder):
    # With one worker, a long run keeps the later jobs waiting.
    cache, command = folder / "cache", (sys.executable, "-B", "app.py")
    with sync_playwright() as playwright, Server(cache, "--workers", "1", command=command, cwd=checkout) as server:
        browser = launch_browser(playwright)

        def visit(path, setup=None):
            return open_setup(Tab(browser, server.url), path, setup)

        save(folder / "links.json", {name: shared_link(visit(*case), case[0]) for name, case in LINKS.items()})

        save(folder / "tab.json", drafts_and_pins(Tab(browser, server.url)))

        # The Papers page's runs are the ones whose results the cache keeps.
        tab = visit("/papers")
        tab.slot("details-1").locator("summary").click()
        tab.slot("levels-1").locator(".scatterlayer").wait_for(state="attached")
        save(folder / "paper-optima.json", eventually(lambda: paper_optima(tab)))
        tab.page.context.close()

        tab = visit("/", {"array": {"n": 6}, "evaluations": 2_000_000})
        tab.start_long_run()
        tab.press("Stop")
        expect(tab.slot("status")).to_contain_text("Stopped")
        shutil.copy(tab.download("Result (JSON)"), folder / "results" / "stopped.json")
        for count, name in enumerate(REMEMBERED, 2):
            open_setup(tab, "/", {**RUNS[name], "evaluations": 300}).run()
            assert len(tab.state("history")) == count
        save(folder / "local-storage.json", tab.page.evaluate("({ ...localStorage })"))
        jobs = {"run": finished_job(tab, server, "/", tiles=(*TILES, "null", "gap"), plots=["convergence"])}

        tab = visit("/", {**STUDIED, "algorithm": {"name": "pso", "population": 8}, "evaluations": 80})
        tab.press("Show the population")
        tab.run()
        jobs["population"] = finished_job(tab, server, "/", tiles=TILES, plots=["convergence", "genes"])

        tab = visit("/compare", COMPARISON)
        tab.run()
        jobs["comparison"] = finished_job(tab, server, "/compare", texts=["ranking", "runs"], plots=["race", "curves"])
        tab = visit("/compare", SWEEP)
        tab.run()
        jobs["sweep"] = finished_job(tab, server, "/compare", texts=["points", "runs"], plots=["sweep"])

        # The server stops while this one, which would take minutes, runs and the next two wait behind it.
        tab = visit("/", {**LONG, "array": {"n": 600}, "seed": 31})
        tab.start_long_run()
        jobs["unfinished"] = way_back(tab, "/")
        for name, run in (("waiting-first", "table-element"), ("waiting-second", "custom-heights")):
            tab = visit("/", {**RUNS[run], "evaluations": 300})
            tab.press("Run")
            expect(tab.slot("status")).to_contain_text("Waiting")
            jobs[name] = way_back(tab, "/")
        save(folder / "jobs.json", jobs)


def open_setup(tab, path, setup):
    """Load a page afresh, by a link made as the manual says."""
    token = base64.urlsafe_b64encode(zlib.compress(json.dumps(setup).encode())).decode().rstrip("=")
    tab.page.goto("about:blank")
    return tab.open(f"{path}#v1.{token}" if setup else path)


def set_up_on_screen(tab, path):
    """What shows a page's set-up. A landscape's searches may differ in another release, so only its form does."""
    expect(tab.slot("notice")).to_be_hidden()
    if path == "/compare":
        return read_screen(tab, texts=["problem", "verdict"], controls=["Seeds"])
    if path == "/landscape":
        return read_screen(tab, controls=["Landscape", "Population", "Generations", "Seed", "Step σ"])
    # The figures of a planar array come a moment after its pattern.
    expect(tab.tile("directivity_dbi")).to_have_text(re.compile(r"\d"))
    tiles = [name for name in (*TILES, "peak_deg", "ripple_db", "gain_db") if tab.tile(name).count()]
    controls = [label for label in ("Method", "Angles from", "Steer θ", "Seed") if tab.control(label).count()]
    return read_screen(tab, tiles=tiles, controls=controls)


def drafts_and_pins(tab):
    """A tab's storage after a visit to every page, and what each page then shows at its bare path."""
    for name in PINNED:
        open_setup(tab, *LINKS[name]).press("Keep")
    for path, setup in DRAFTS.items():
        open_setup(tab, path, setup)
    storage = way_back(tab, path)["session_storage"]
    screens = {path: set_up_on_screen(open_setup(tab, path, None), path) for path in DRAFTS}
    labels = open_setup(tab, "/explore", None).tray("kept").get_by_title("Open it")
    expect(labels).to_have_count(len(PINNED))
    pins = {name: tab.trace("pattern", name) for name in labels.all_inner_texts()}
    kept = tab.page.evaluate("({ ...localStorage })")
    tab.page.context.close()
    return {"session_storage": storage, "local_storage": kept, "screens": screens, "pins": pins}


def shared_link(tab, path):
    screen = set_up_on_screen(tab, path)
    tab.press("Share")
    expect(tab.page.locator("#share-link")).to_be_visible()
    link = tab.page.locator("#share-link").inner_text().removeprefix(tab.url)
    setup = Client(tab.url).post("/api/link", {"page": PAGES[path], "token": link.partition("#")[2]})["setup"]
    tab.page.context.close()
    return {"link": link, "page": PAGES[path], "setup": setup, "screen": screen}


def finished_job(tab, server, path, **parts):
    eventually(lambda: server.health()["jobs"] == 0)
    tab.page.reload()
    tab.wait_until("done")
    eventually(lambda: all(read_screen(tab, **parts)["plots"].values()))
    return {**way_back(tab, path), "screen": read_screen(tab, **parts)}


def way_back(tab, path):
    """What a tab needs to find its job again."""
    cookies = {cookie["name"]: cookie["value"] for cookie in tab.page.context.cookies()}
    storage = tab.page.evaluate("({ ...sessionStorage, 'in-use': 'false' })")  # As a page leaves it.
    return {"path": path, "cookies": cookies, "session_storage": storage}


if __name__ == "__main__":
    expect.set_options(timeout=45_000)
    main(Path(sys.argv[1]).resolve())
