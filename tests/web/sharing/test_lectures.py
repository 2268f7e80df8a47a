"""A lecture is saved and opened whole, and a bad one is refused with its cause."""

import base64
import json
import re
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from synth.web.forms.setups import MODELS
from synth.web.messages.lectures import MAX_STEP_TEXT, MAX_STEPS, MAX_TITLE
from tests import strategies
from tests.servers import ROOT

TEXT = '<b>θ = 30°</b> {goal.cost} "quoted" \\ 阵列 📡'
STEPS = [
    {"page": "learn", "card": 2, "text": TEXT},
    {"page": "explore", "setup": {"array": {"kind": "elliptical"}}, "controls": ["array.eccentricity"]},
    {"page": "synthesis", "setup": {"goal": {"nulls": [{"angle_deg": 40}]}}, "controls": []},
    {"page": "compare", "controls": ["lineup.entries.1.algorithm.f"]},
    {"page": "landscape", "setup": {"side_by_side": True}},
    {"page": "papers"},
]
FILE = {"format": "array-synth-lecture", "version": 2, "title": "Arrays", "steps": STEPS}


def opened(call, content):
    content = content if isinstance(content, bytes) else json.dumps(content).encode()
    return call("open_lecture", content=base64.b64encode(content).decode())


def token_of(text):
    return "v2." + base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def test_a_lecture_comes_back_from_its_link_and_its_file(call):
    lecture = opened(call, FILE)
    saved = call("save_lecture", lecture=lecture)
    assert re.fullmatch(r"v2\.[\w-]+", saved["token"], re.ASCII)
    assert call("open_lecture", token=saved["token"]) == opened(call, saved["text"].encode()) == lecture
    assert json.loads(saved["text"]) == FILE
    assert lecture["steps"][0] == {"page": "learn", "setup": None, "card": 2, "text": TEXT, "controls": None}


def test_a_steps_set_up_is_that_of_its_preview(call):
    for step, given_step in zip(opened(call, FILE)["steps"], STEPS, strict=True):
        if step["page"] in MODELS:
            assert step["setup"] == call("preview", page=step["page"], draft=given_step.get("setup", {}))["setup"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_opens_however_an_editor_saved_it(call, encoding):
    text = json.dumps(FILE, indent="\t", ensure_ascii=False, sort_keys=True).replace("\n", "\r\n") + "\r\n"
    assert opened(call, text.encode(encoding))["steps"] == opened(call, FILE)["steps"]


def test_the_manuals_example_opens(call):
    manual = (ROOT / "docs/scripting.md").read_text(encoding="utf-8")
    example = re.search(r'\{\n  "format": "array-synth-lecture".*?\n\}', manual, re.DOTALL)[0]
    assert opened(call, example.encode())["steps"][1]["setup"]["array"]["spacing"] == 0.7


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Week 3: Nulls", "lecture-week-3-nulls"),
        ("../..\\CON\n", "lecture-con"),
        ("", "lecture"),
        ("é" * 80, "lecture-" + "é" * 32),
    ],
)
def test_the_files_name_is_safe(call, title, name):
    assert call("save_lecture", lecture={"title": title, "steps": STEPS})["name"] == f"{name}.json"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format": None}, "not a lecture"),
        ({"version": 3, "more": 1}, "newer version"),
        ({"version": "two"}, "its version is 'two'"),
        ({"steps": None}, "no list of steps"),
        ({"steps": []}, "it has no steps"),
        ({"steps": [{"page": "learn"}] * (MAX_STEPS + 1)}, "61 steps; at most 60"),
        ({"title": "x" * (MAX_TITLE + 1)}, "its title has 81 characters"),
        ({"title": "\ud800"}, "1 of its title is not valid"),
        ({"titel": ""}, "no 'titel'"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(call, changes, cause):
    assert cause in opened(call, FILE | changes)["error"]


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (7, "there is 7 in place of"),
        ({}, "page is missing"),
        ({"page": "home"}, "page is 'home'"),
        ({"page": "learn", "text": "x" * (MAX_STEP_TEXT + 1)}, "the text has 401 characters"),
        ({"page": "learn", "text": "\ud800"}, "1 of the text is not valid"),
        ({"page": "papers", "card": 6}, "Papers has cards 1 to 5"),
        ({"page": "explore", "card": 1}, "Explore has no cards"),
        ({"page": "learn", "setup": {"seed": 1}}, "Learn can have neither"),
        ({"page": "explore", "setup": {"array": {"n": 0}}}, "Elements is 0"),
        ({"page": "explore", "setup": {"taper": {"name": "tailor"}}}, "Taper is 'tailor'"),
        ({"page": "explore", "setup": {"seed": 1}}, "seed is not a field"),
        ({"page": "explore", "controls": ['a"]']}, "Explore has no control called"),
        ({"page": "explore", "controls": ["array.n"] * 201}, "201 controls"),
        ({"page": "explore", "setup": {"nulls": [{}] * 50_000}}, "50,000 items"),
    ],
)
def test_a_bad_step_is_refused_by_its_number(call, step, cause):
    lecture = {"title": "", "steps": [STEPS[0], step]}
    replies = [call("save_lecture", lecture=lecture), opened(call, FILE | lecture)]
    for reply in [*replies, call("open_lecture", token=token_of(json.dumps(lecture)))]:
        assert "in step 2, " in reply["error"]
        assert cause in reply["error"]
        assert reply["notices"][0]["path"].startswith("steps[1]")


def test_a_bad_token_is_refused_with_its_cause(call):
    token = call("save_lecture", lecture={"title": "", "steps": STEPS})["token"]
    causes = {
        token[:-9]: "cut short",
        f"{token[:40]}{token[44:]}": "damaged",
        f"v3{token[2:]}": "newer version",
        token_of(" " * 20_000_000): "more than 1 MB",
        token_of("[" * 100_000): "nested too deeply",
        call("preview", page="explore", draft={})["token"]: "not a lecture",
    }
    for bad, cause in causes.items():
        assert cause in call("open_lecture", token=bad)["error"]


def test_what_is_too_large_to_open_is_not_saved(call):
    positions = [[at / 70, at % 7 / 3] for at in range(4000)]
    steps = [STEPS[0], *[{"page": "explore", "setup": {"array": {"kind": "custom", "positions": positions}}}] * 8]
    assert "Step 2 is the largest" in call("save_lecture", lecture={"title": "", "steps": steps})["error"]


@given(strategies.spoiled(FILE))
def test_any_file_is_refused_or_can_be_saved_again(call, spoiled):
    if "error" not in (lecture := opened(call, spoiled)):
        assert call("open_lecture", token=call("save_lecture", lecture=lecture)["token"]) == lecture


@given(
    st.sampled_from(["save_lecture", "open_lecture", "step_controls"]), st.sampled_from(list(MODELS)), strategies.junk
)
def test_any_request_gets_an_answer(call, route, page, junk):
    assert call(route, page=page, setup=junk, lecture=junk, token=junk)


@pytest.mark.parametrize(
    ("page", "setup", "labels"),
    [
        (
            "synthesis",
            {"array": {"kind": "elliptical"}, "goal": {"nulls": [{}]}},
            {"Eccentricity", "Steer φ", "Planes φ"},
        ),
        ("synthesis", {"array": {"kind": "circular"}, "goal": {"coverage": "azimuth"}}, {"Steer φ"}),
        ("explore", {"method": {"name": "mvdr", "interferers": [{}, {}]}}, {"Interferer 2: Angle", "Steer θ"}),
        ("compare", {}, {"Entry 1: Algorithm", "Entry 3: Population", "Seeds"}),
        ("compare", {"mode": "sweep"}, {"Algorithm", "Vary", "Values"}),
        ("landscape", {"side_by_side": True}, {"First: Algorithm", "Second: Algorithm", "Side by side"}),
    ],
)
def test_a_step_is_offered_each_control_under_a_label_of_its_own(call, page, setup, labels):
    controls = call("step_controls", page=page, setup=setup)["controls"]
    assert len({control["label"] for control in controls}) == len(controls)
    assert labels <= {control["label"] for control in controls}
    paths = [control["path"] for control in controls]
    assert not [path for path in paths if "nulls" in path]
    assert "token" in call("save_lecture", lecture={"steps": [{"page": page, "setup": setup, "controls": paths}]})


def test_the_usual_controls_are_marked(call):
    controls = call("step_controls", page="explore", setup={})["controls"]
    usual = [control["label"] for control in controls if control["is_usual"]]
    assert usual == ["Elements", "Spacing", "Method", "Taper", "Steer θ"]
