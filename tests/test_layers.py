"""Every module is in a layer, and imports only from the layers below it."""

import ast
from collections import Counter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
#: From the top down. A package includes its modules, and packages that share a layer do not import each other.
LAYERS = [
    ["app", "pages", "synth.__main__"],
    ["synth.__init__", "synth.cli", "synth.reference"],
    ["synth.api"],
    ["synth.web"],
    ["synth.studies"],
    ["synth.runner", "synth.analysis", "synth.dumps", "synth.open_problem"],
    ["synth.result"],
    ["synth.display"],
    ["synth.spec"],
    ["synth.solvers"],
    ["synth.problems", "synth.textbook"],
    ["synth.metrics", "synth.files"],
    ["synth.arrays", "synth.optimizers", "synth.jobs"],
    ["synth.schema"],
    ["synth.paths", "synth.version"],
]
HEIGHTS = {part: height for height, layer in enumerate(reversed(LAYERS)) for part in layer}
WEB_LIBRARIES = ("dash", "dash_bootstrap_components", "flask", "plotly", "waitress")
#: Only these import the web libraries.
DASHBOARD = ("app", "pages", *(f"synth.web.{part}" for part in ("app", "server", "forms", "layout", "sharing")))
#: The commands that serve the dashboard or describe it.
USES_THE_DASHBOARD = ("synth.cli", "synth.web.typescript")
#: About a dozen. A longer listing no longer explains its folder.
MOST_MODULES = 13


def within(name, *packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def part_of(name):
    return next((part for part in HEIGHTS if within(name, part)), None)


def imported_by(module, source):
    """Each name that a module imports, in its functions too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (f"{origin}.{alias.name}" for alias in node.names)


def may_import(module, name):
    is_dashboard = within(module, *DASHBOARD)
    if within(name, *WEB_LIBRARIES):  # A worker needs none of them, and a notebook only Plotly.
        return is_dashboard or (within(name, "plotly") and within(module, "synth.display"))
    if not within(name, "app", "pages", "synth"):
        return True
    if within(module, "synth.jobs"):  # The queue knows nothing of antennas.
        return within(name, "synth.jobs", "synth.schema")
    # Importing a part of the dashboard would load the web libraries too.
    if within(name, *DASHBOARD) and not (is_dashboard or within(module, *USES_THE_DASHBOARD)):
        return False
    # What is in no module of the package is one of its public names.
    own, other = part_of(module), part_of(name) or "synth.__init__"
    return other == own or HEIGHTS[other] < HEIGHTS[own]


FILES = [ROOT / "app.py", *ROOT.glob("pages/**/*.py"), *ROOT.glob("synth/**/*.py")]
SOURCES = {".".join(file.relative_to(ROOT).with_suffix("").parts): file.read_bytes() for file in FILES}


def test_every_module_is_in_a_layer_and_every_layer_is_in_use():
    assert [module for module in SOURCES if part_of(module) is None] == []
    assert {part_of(module) for module in SOURCES} == HEIGHTS.keys()


def test_imports_only_go_down():
    pairs = [(module, name) for module, source in SOURCES.items() for name in imported_by(module, source)]
    assert [pair for pair in pairs if not may_import(*pair)] == []


def test_no_folder_has_more_than_about_a_dozen_modules():
    counts = Counter(module.rpartition(".")[0] for module in SOURCES if not module.endswith("__"))
    assert {folder: count for folder, count in counts.items() if count > MOST_MODULES} == {}


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("synth.metrics.sky", "def late():\n    import synth.problems.goal"),
        ("synth.optimizers.de", "from ..arrays import design"),
        ("synth.studies.sweep", "from synth import Spec"),
        ("synth.jobs.queue", "from flask import request"),
        ("synth.jobs.queue", "from synth.paths import ASSETS"),
        ("synth.studies.explore.exploration", "from synth.web.messages.views import aim"),
        ("synth.web.messages.views", "from dash import html"),
        ("synth.web.plans.work", "from synth.web.server import links"),
    ],
)
def test_an_import_that_goes_up_or_sideways_is_seen(module, source):
    assert [may_import(module, name) for name in imported_by(module, source)] == [False]
