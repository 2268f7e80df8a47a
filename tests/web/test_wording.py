"""On a page, a message names a control by its label and never by its path."""

import ast
import base64
import re

import pytest

import synth
from synth.jobs.protocol import status
from synth.problems.rules import RULES
from synth.studies.explore.exploration import EXPLORATION_RULES
from synth.web.forms.drafts import Draft
from synth.web.forms.setups import MODELS
from synth.web.server.wording import for_page, with_labels
from tests.servers import ROOT
from tests.web.test_drafts import choices, with_choice

#: Words joined by a dot or an underscore, or with an index.
PATH = re.compile(r"\b[a-z]{2,}(\.[a-z]+|_[a-z]+|\[\d+\])")
#: Their messages are for the command line, a host or a programmer, or name the keys of a file.
NOT_FOR_A_FORM = ("cli.py", "api.py", "reference.py", "jobs/", "files/", "web/layout/", "web/typescript.py")
ENTRIES = {"entries": [{"algorithm": {"name": "de"}}, {"algorithm": {"name": "ga"}}]}
STARTS = [
    ("synthesis", {"array": {"kind": "elliptical"}, "goal": {"nulls": [{}], "hold": "hpbw"}}),
    ("synthesis", {}),
    ("explore", {"method": {"interferers": [{}]}}),
    ("compare", {"lineup": ENTRIES}),
    ("compare", {"mode": "sweep", "sweep": {"series": "array.spacing", "series_values": [0.5]}}),
]


def sentences_in_the_source():
    for file in (ROOT / "synth").rglob("*.py"):
        if not file.relative_to(ROOT / "synth").as_posix().startswith(NOT_FOR_A_FORM):
            nodes = list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
            docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
            texts = [node.value for node in nodes if isinstance(node, ast.Constant) and node not in docstrings]
            # A piece of an f-string may end just before an index.
            yield from (re.sub(r"\[$", "[0]", text) for text in texts if isinstance(text, str) and " " in text)


def test_every_path_in_any_sentence_of_the_source_has_a_label():
    with_paths = [text for text in sentences_in_the_source() if re.search(r"\b[a-z]{2,}\.[a-z_]{1,}\b", text)]
    assert len(with_paths) > 15
    assert [text for text in map(with_labels, with_paths) if PATH.search(text)] == []


def test_no_rule_shows_a_path_or_an_options_key():
    texts = [for_page(rule.notice().to_dict())["text"] for rule in (*RULES, *EXPLORATION_RULES)]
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


def test_a_jobs_notes_and_verdict_are_reworded_and_the_stored_view_is_not():
    said = "Lower array.spacing."
    result = {"summary": said, "notes": [said], "missed": [said], "misses": [{"code": "", "path": "", "text": said}]}
    view = {"scene": {"no_optimum": said}, "floor": {"reason": said}, "tracks": [{"result": result}]}
    stored = status("id", "failed", said) | {"view": view}
    assert str(for_page(stored)) == str(stored).replace("array.spacing", "Spacing") != str(stored)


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
