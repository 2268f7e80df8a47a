"""The manual's examples must run, and its links must lead somewhere."""

import doctest
import inspect
import io
import json
import re
import shlex
import shutil
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import synth
from synth import reference
from synth.cli import main
from synth.spec import Spec, load_spec

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
QUICK_COMMAND = re.compile(r"^(?:echo .*\| )?array-synth (?:run|compare|analyze) .*", re.MULTILINE)


def blocks(page, language):
    return [code for kind, code in FENCED.findall(page.read_text(encoding="utf-8")) if kind == language]


def prose(page):
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def commands(page):
    return [line for code in blocks(page, "sh") for line in QUICK_COMMAND.findall(code)]


def examples(language):
    return [
        pytest.param(code, id=f"{page.name}-{number}")
        for page in PAGES
        if page.name != "extending.md"  # Its examples are files of the package, and test_recipes.py follows them.
        for number, code in enumerate(blocks(page, language), start=1)
    ]


@pytest.fixture
def example_files(tmp_path, monkeypatch):
    """Work in a folder with the files that the examples name."""
    monkeypatch.chdir(tmp_path)
    Path("spec.json").write_text(blocks(ROOT / "docs" / "scripting.md", "json")[0])
    Path("layout.csv").write_text(blocks(ROOT / "docs" / "files.md", "csv")[0])
    Path("patch.csv").write_text(blocks(ROOT / "docs" / "files.md", "csv")[-1])
    Path("half.txt").write_text("1 0.84 0.58 0.38")
    shutil.copy(ROOT / "tests" / "files" / "samples" / "plain.csv", "weights.csv")


@pytest.mark.slow
@pytest.mark.usefixtures("example_files")
@pytest.mark.parametrize("code", examples("python"))
def test_python_examples_run(code):
    if "pymoo" in code and sys.version_info >= (3, 15):
        pytest.skip("pymoo has no wheels for this Python")
    exec(code, {"__name__": "__main__"})


@pytest.mark.usefixtures("example_files")
@pytest.mark.parametrize("name", synth.__all__)
def test_public_names_have_docstrings_whose_examples_run(name):
    public = getattr(synth, name)
    assert public.__doc__
    items = [public, public.pattern] if name == "Result" else [public]
    tests = [test for item in items for test in doctest.DocTestFinder().find(item, globs=dict(vars(synth)))]
    assert inspect.isclass(public) or tests[0].examples
    assert [doctest.DocTestRunner().run(test).failed for test in tests] == [0] * len(tests)


@pytest.mark.slow
def test_the_notebook_runs_in_jupyter_and_shows_tables_and_plots(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, timeout=300, startup_timeout=200, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    shown = [output.get("data", {}) for output in outputs]
    assert sum("application/vnd.plotly.v1+json" in data for data in shown) >= 3
    assert sum("<table>" in data.get("text/html", "") for data in shown) >= 3


@pytest.mark.parametrize("code", examples("json"))
def test_json_examples_parse_and_specs_load(code):
    data = json.loads(code)
    if "metrics" not in data and "entries" not in data and Spec.model_fields.keys() & data:
        load_spec(data)


@pytest.mark.usefixtures("example_files")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if commands(page) and page.name != "benchmarks.md"], ids=lambda page: page.name
)
def test_quick_commands_run(page, capsys, monkeypatch):
    for line in commands(page):
        words, saved_as = shlex.split(line, comments=True), None
        if words[0] == "echo":
            monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(words[1].encode())))
            words = words[3:]
        if words[-2] == ">":
            words, saved_as = words[:-2], words[-1]
        # Starting worker processes would take longer than the runs.
        status = main(words[1:] + ["--workers", "1"] * (words[1] == "compare"))
        printed = capsys.readouterr()
        assert status == 0, f"{line}: {printed.err}"
        assert "Sidelobe level" in printed.out if "--text" in words else json.loads(printed.out)["version"] == 1
        if saved_as:
            Path(saved_as).write_text(printed.out)


def test_the_parameters_page_is_the_generated_one():
    stored = (ROOT / "docs" / "parameters.md").read_text(encoding="utf-8")
    assert stored == reference.markdown(), "Run: python -m synth.reference > docs/parameters.md"


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_resolve(page):
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor and target.suffix == ".md":
            assert anchor in anchors(target), link
