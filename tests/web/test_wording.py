"""On a page, a message names a control by its label and never by its path."""

import ast
import base64
import json
import pickle
import re
from string import Formatter

import pytest

import synth
from synth.files import PatternOptions, ReadOptions
from synth.problems.problem import Problem
from synth.problems.rules import RULES
from synth.schema.errors import Notice
from synth.schema.text import Text, worded_for
from synth.spec import load_spec
from synth.studies.explore.exploration import EXPLORATION_RULES
from synth.web.forms.drafts import Draft
from synth.web.forms.setups import MODELS, plan_for
from synth.web.layout.corrections import in_a_dialog
from synth.web.messages.labels import LABELS, on_a_page
from synth.web.plans.work import execute
from tests.servers import ROOT
from tests.web.test_drafts import choices, with_choice

#: Words joined by a dot or an underscore, or with an index.
PATH = re.compile(r"\b[a-z]{2,}(\.[a-z]+|_[a-z]+|\[\d+\])")
READER_OPTIONS = [name.removesuffix("_hz") for name in ReadOptions.model_fields | PatternOptions.model_fields]
RAW_NAME = re.compile(
    "|".join(rf"\b{re.escape(path)}\b" for path in LABELS if "." in path)
    + rf"|\b({'|'.join(READER_OPTIONS).replace('_', ' ')}) option\b"
)
NOT_FOR_A_PAGE = ("cli.py", "reference.py")
ENTRIES = {"entries": [{"algorithm": {"name": "de"}}, {"algorithm": {"name": "ga"}}]}
STARTS = [
    ("synthesis", {"array": {"kind": "elliptical"}, "goal": {"nulls": [{}], "hold": "hpbw"}}),
    ("synthesis", {}),
    ("explore", {"method": {"interferers": [{}]}}),
    ("compare", {"lineup": ENTRIES}),
    ("compare", {"mode": "sweep", "sweep": {"series": "array.spacing", "series_values": [0.5]}}),
]


def faults_in(source):
    """The lines that put a field, a reader's option or an error into a sentence as plain text, or misspell one."""
    nodes = list(ast.walk(ast.parse(source)))
    calls = [node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Text"]
    templates = {call.args[0]: call for call in calls}
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        if node in templates:
            if not isinstance(node, ast.Constant) or not is_sound(node.value, len(templates[node].args) - 1):
                yield node.lineno
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
            if " " in node.value and RAW_NAME.search(node.value):
                yield node.lineno
        elif isinstance(node, ast.JoinedStr):
            is_sentence = any(" " in part.value for part in node.values if isinstance(part, ast.Constant))
            quoted = [ast.unparse(part.value) for part in node.values if isinstance(part, ast.FormattedValue)]
            if is_sentence and any(re.search(r"(^holder|_path|^(error|reason|notice|miss)\.text)$", q) for q in quoted):
                yield node.lineno


def is_sound(template, count):
    """Whether it takes this many arguments, and a page has words for all that it names."""
    if [name for _, name, _, _ in Formatter().parse(template)].count("") != count:
        return False
    worded = worded_for(in_a_dialog, Text(template, *[0] * count))
    return all(isinstance(part, str) for part in worded.parts) and not RAW_NAME.search(worded)


def test_no_sentence_in_the_source_names_a_field_as_plain_text():
    files = {file.relative_to(ROOT / "synth").as_posix(): file for file in (ROOT / "synth").rglob("*.py")}
    sources = {name: file.read_text(encoding="utf-8") for name, file in files.items() if name not in NOT_FOR_A_PAGE}
    assert [(name, line) for name, source in sources.items() for line in faults_in(source)] == []


@pytest.mark.parametrize(
    "source",
    [
        'InputError("Lower array.spacing.")',
        'InputError(f"It is {n}. Set the length unit option.")',
        'InputError(f"Change {self.size_path}.")',
        'InputError(f"With two: {error.text}")',
        'Text("Lower array.spacing to {}.", 1)',
        'Text("Lower {array.spaceing}.")',
        'Text("Use {goal.cost=least}.")',
        'Text("It is {} or {}.", 1)',
        'Text(f"It is {typed}.")',
    ],
)
def test_each_such_slip_is_found(source):
    assert list(faults_in(source))


def test_no_rule_shows_a_path_or_an_options_key():
    texts = [worded_for(on_a_page, rule.notice()).text for rule in (*RULES, *EXPLORATION_RULES)]
    assert [text for text in texts if PATH.search(text) or re.search(r"'\w+'", text)] == []


@pytest.mark.parametrize(("page", "start"), STARTS)
def test_a_bad_value_in_any_box_is_refused_by_its_label(call, page, start):
    model, tried = MODELS[page], set()
    variants = [
        with_choice(start, path, option)
        for path, option in choices(Draft(model, start))
        if path.endswith((".kind", ".name")) and page != "compare"
    ]
    for values in (start, *variants):
        for field in Draft(model, values).fields:
            key = (field.path, field.about.label)
            if field.kind in ("number", "integer", "numbers", "integers") and key not in tried:
                tried.add(key)
                for bad in ("many", -(10**7)):
                    draft = with_choice(values, field.path, [bad, bad] if field.kind.endswith("s") else bad)
                    reply = call("preview", page=page, draft=draft)
                    assert not PATH.search(reply["error"]), reply["error"]
                    assert bad != "many" or field.about.label in reply["error"]
    assert len(tried) > 8


@pytest.mark.parametrize(
    ("page", "draft", "words"),
    [
        ("synthesis", {"seed": -1}, "Seed is -1; it must be from 0"),
        ("synthesis", {"goal": {"nulls": [{}, {"depth_db": 5}]}}, "Depth of null 2 is 5;"),
        ("synthesis", {"array": {"element": {"kind": "cosine"}}, "goal": {"steer_deg": 90}}, "or change Element."),
        ("compare", {"lineup": {"entries": [{}, {"algorithm": {"f": 9}}]}}, "Scale F of entry 2 is 9;"),
        ("compare", {"mode": "sweep", "sweep": {"values": [9, 1]}}, "With Elements = 1: Elements is 1;"),
        ("compare", {"mode": "sweep", "sweep": {"values": [9, "x"]}}, "Item 2 of Values is 'x';"),
        ("compare", {"mode": "sweep", "sweep": {"parameter": "array.eccentricity"}}, "has no Eccentricity to sweep"),
        ("explore", {"weights": {"positions": [[0, 0]], "amplitudes": [None], "phases_deg": [0]}}, "of element 1 is"),
    ],
)
def test_a_message_says_which_control(call, page, draft, words):
    assert words in call("preview", page=page, draft=draft)["error"]


def test_python_keeps_the_path():
    with pytest.raises(synth.InputError, match=r"array\.n \(Elements\) is 1"):
        synth.run({"array": {"n": 1}})


def test_what_a_user_typed_is_not_reworded(call):
    error = call("preview", page="synthesis", draft={"seed": "see array.spacing {} {goal.cost}"})["error"]
    assert error.startswith("Seed is 'see array.spacing {} {goal.cost}';")
    content = base64.b64encode(b"amplitude\n1\n1\nthe half option\n1").decode()
    assert "'the half option'" in call("weights", content=content, options={})["error"]


def test_a_workers_verdict_has_labels_and_pythons_has_paths(monkeypatch):
    said = Text("lower {array.spacing}")
    monkeypatch.setattr(Problem, "misses", lambda *_: [Notice(code="wide", path="array.spacing", text=said)])
    monkeypatch.setattr(Problem, "notes", [said])
    spec = {"array": {"n": 8}, "evaluations": 100}
    ours = synth.run(spec)
    sent = json.loads(json.dumps(worker_does("watch", spec)))["tracks"][0]["result"]
    for result, words in ((ours, "lower array.spacing"), (synth.Result.model_validate(sent), "lower Spacing")):
        assert result.missed == result.notes == [result.misses[0].text] == [words]
        assert result.summary.endswith(f"Missed: {words}.")
    assert worker_does("outcome", spec)["missed"] == ["lower Spacing"]


def test_a_jobs_refusals_have_labels():
    with pytest.raises(synth.InputError, match=r"^Elements is 1;"):
        plan_for("synthesis", {"array": {"n": 1}})
    shape = {"kind": "flat", "ripple_db": 0.05, "transition_deg": 1}
    spec = {"array": {"n": 6}, "control": {"kind": "complex"}, "goal": {"pattern": "shaped", "shape": shape}}
    bound = worker_does("floor", spec)
    assert "Raise Ripple or Transition" in bound["reason"] == bound["notice"]["text"]
    with pytest.raises(synth.InputError, match="Raise Ripple or Transition"):
        worker_does("watch", spec | {"algorithm": {"name": "optimum"}})


def worker_does(do, spec):
    return execute({"do": do, "specs": [load_spec(spec).model_dump(mode="json")]}, lambda _: None, lambda: False)


def test_a_pickled_refusal_holds_plain_text():
    with pytest.raises(synth.InputError) as refusal:
        synth.run({"array": {"n": 1}})
    stored = pickle.dumps(refusal.value)
    assert b"schema.text" not in stored
    assert pickle.loads(stored).notices == refusal.value.notices


@pytest.mark.parametrize("angle", [100, 400, -1e9, None, "far"])
@pytest.mark.parametrize(
    ("page", "draft", "path", "limit"),
    [
        ("synthesis", {}, "goal.steer_deg", 90),
        ("synthesis", {"goal": {"pattern": "difference"}}, "goal.steer_deg", 90),
        ("synthesis", {"goal": {"nulls": [{}]}}, "goal.nulls.0.angle_deg", 90),
        ("explore", {}, "beam.steer_deg", 90),
        ("explore", {"array": {"kind": "circular"}, "beam": {"plane": "azimuth"}}, "beam.steer_deg", 360),
    ],
)
def test_an_angle_is_only_given_the_range_that_holds(call, page, draft, path, limit, angle):
    error = call("preview", page=page, draft=with_choice(draft, path, angle)).get("error", "")
    is_outside = isinstance(angle, int | float) and abs(angle) > limit
    assert re.findall(r"-(90|360)\b", error) == [str(limit)] * is_outside


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "Set “Frequency”, or “Lengths” if"),
        ({"frequency_hz": 10}, "“Frequency”, which is in GHz."),
        ({"frequency_hz": -1e9}, "“Frequency” is not a positive number of GHz"),
        ({"shared_centre": True}, "“Shared centre” needs “Half an array”."),
    ],
)
def test_the_import_dialog_is_told_of_its_own_controls_and_units(call, options, words):
    content = base64.b64encode((ROOT / "tests/files/samples/real-imag-metres.csv").read_bytes()).decode()
    assert words in call("weights", content=content, options=options)["error"]
