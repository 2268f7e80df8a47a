"""Imports run one way: entry points -> pages -> synth.ui -> synth.jobs -> the core."""

import ast
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parents[1]
CORE, JOBS, UI, PAGES, TOP = range(5)
#: The first match decides. The web libraries count as part of the lowest layer that may use them.
LAYERS = [
    (TOP, ("app", "synth.cli", "synth.__main__")),
    (PAGES, ("pages",)),
    (UI, ("synth.ui", "dash", "dash_bootstrap_components", "flask", "plotly")),
    (JOBS, ("synth.jobs",)),
]


def within(name, *packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def layer(name):
    return next((level for level, packages in LAYERS if within(name, *packages)), CORE)


def imports(file):
    """Pairs of this module's name and each name that it imports, in functions too."""
    parts = file.relative_to(ROOT).with_suffix("").parts
    module, package = ".".join(parts), ".".join(parts[:-1])
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from ((module, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((module, f"{source}.{alias.name}") for alias in node.names)


FILES = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("synth/**/*.py")]
IMPORTS = [pair for file in FILES for pair in imports(file)]


def test_no_layer_imports_a_higher_one():
    assert {layer(module) for module, _ in IMPORTS} == {CORE, JOBS, UI, PAGES, TOP}
    assert [(module, name) for module, name in IMPORTS if layer(name) > layer(module)] == []


def test_optimizers_know_nothing_of_antennas():
    used = {name for module, name in IMPORTS if within(module, "synth.optimizers") and within(name, "synth")}
    allowed = ("synth.optimizers", "synth.errors", "synth.params", "synth.types")
    assert {name for name in used if not within(name, *allowed)} == set()
