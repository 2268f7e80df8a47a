import base64
import csv
import io
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import synth
from synth.schema.validation import parse
from synth.web.forms.setups import MODELS, plan_for
from synth.web.server.links import token_for
from tests import oracle, strategies

SAVED_RESULT = Path(__file__).parents[1] / "promises/stored/0.1.0/results/amplitude-null.json"
WEIGHTS = {"positions": [[0, 0], [0.5, 0.1], [1, 0]], "amplitudes": [1, 0.5, 1], "phases_deg": [0, 10, 20]}
SETUPS = [
    ("synthesis", {"array": {"kind": "elliptical"}, "control": {"kind": "phase"}, "goal": {"nulls": [{}]}, "seed": 77}),
    ("explore", {"taper": {"name": "taylor"}, "hardware": {"failed": [2], "phase_bits": 4, "phase_error_deg": 3}}),
    ("explore", {"weights": WEIGHTS, "nulls": [{}]}),
    ("compare", {"lineup": {"runs": 3}}),
    ("compare", {"mode": "sweep", "sweep": {"series": "array.spacing", "series_values": [0.4]}}),
]


def encoded(text):
    return base64.b64encode(text.encode()).decode()


def spoiled_setups():
    return st.sampled_from(SETUPS).flatmap(
        lambda case: st.tuples(st.just(case[0]), strategies.spoiled(parse(MODELS[case[0]], case[1]).model_dump()))
    )


@pytest.mark.parametrize(("page", "draft"), SETUPS)
def test_a_link_opens_the_same_set_up(call, page, draft):
    shown = call("preview", page=page, draft=draft)
    opened = call("link", page=page, token=shown["token"])
    assert call("preview", page=page, draft=opened["setup"]) == shown


@given(st.data())
def test_a_damaged_link_gets_a_message(call, data):
    token = token_for(synth.Spec())
    at = data.draw(st.integers(0, len(token) - 3))
    damaged = data.draw(st.sampled_from([token[:at], token[:at] + token[at + 1 :], f"{token[:at]}é{token[at:]}"]))
    assert "defaults are shown" in call("link", page="synthesis", token=damaged)["error"]


def test_a_link_from_the_future_says_so(call):
    assert "newer version" in call("link", page="explore", token="v3.abcd")["error"]


@pytest.mark.slow
@settings(max_examples=10 * settings().max_examples)
@given(spoiled_setups())
def test_any_draft_gets_a_preview_or_a_refusal(call, case):
    page, draft = case
    reply = call("preview", page=page, draft=draft)
    assert "token" in reply or reply["error"].endswith(".")
    if "error" in reply:
        with pytest.raises(synth.InputError):
            plan_for(page, draft)


@given(st.sampled_from(["preview", "link", "sweep_values", "qr", "weights", "result", "export", "table"]), st.data())
def test_any_request_gets_an_answer(call, route, data):
    names = st.sampled_from(
        ["page", "axis", "draft", "token", "url", "content", "options", "form", "weights", "header", "rows"]
    )
    assert call(route, **data.draw(st.dictionaries(names, strategies.junk, max_size=4)))


@settings(max_examples=5 * settings().max_examples)
@given(strategies.spoiled(json.loads(SAVED_RESULT.read_text())))
def test_any_result_file_opens_or_is_refused(call, result):
    assert call("result", content=encoded(json.dumps(result))).keys() & {"tracks", "error"}


def test_an_edited_result_shows_the_figures_of_its_weights(call):
    result = synth.run({"algorithm": {"name": "optimum"}}).to_dict() | {"amplitudes": [1] * 20}
    opened = call("result", content=encoded(json.dumps(result)))["tracks"][0]["result"]
    assert (opened["metrics"]["sll_db"], opened["optimal"]) == (pytest.approx(-13.19, abs=0.01), False)


def test_a_saved_result_is_up_to_date_whatever_its_spec_holds_in_hidden_fields(call):
    spec = {"algorithm": {"name": "optimum"}, "evaluations": 500, "seed": 9, "goal": {"tolerance": 0.1}}
    saved = synth.run(spec).to_dict()
    opened = call("result", content=encoded(json.dumps(saved)))
    assert call("preview", page="synthesis", draft=saved["spec"])["scene"]["spec"] == opened["scene"]["spec"]
    assert opened["tracks"][0]["result"]["spec"] == saved["spec"]


def test_values_of_hidden_controls_are_left_out(call):
    draft = {"array": {"eccentricity": 7}, "goal": {"coverage": "hemisphere"}, "algorithm": {"name": "pso", "f": 9}}
    setup = call("preview", page="synthesis", draft=draft)["setup"]
    assert (setup["goal"]["coverage"], setup["algorithm"]["name"]) == (None, "pso")


@pytest.mark.parametrize("form", ["weights", "hfss", "cst"])
def test_every_weight_export_reads_back_as_the_same_pattern(call, form):
    goal = {"steer_deg": 15, "nulls": [{"angle_deg": -30, "depth_db": -100}]}
    result = synth.run({"control": {"kind": "complex"}, "goal": goal, "evaluations": 2000}).to_dict()
    file = call("export", form=form, weights={name: result[name] for name in WEIGHTS}, gigahertz=2.4)
    back = call("weights", content=encoded(file["text"]))["weights"]
    assert oracle.field(*oracle.arrays_of(back)) == pytest.approx(oracle.field(*oracle.arrays_of(result)), abs=1e-6)


def test_the_pattern_export_is_the_pattern(call):
    text = call("export", form="pattern", weights=WEIGHTS, phi_deg=30, peak=2)["text"]
    theta, level = np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1).T
    assert level == pytest.approx(oracle.db(oracle.field(*oracle.arrays_of(WEIGHTS), theta, 30) / 2), abs=1e-3)


def test_a_label_cannot_become_a_formula(call):
    text = call("table", header=["Algorithm", "Cost"], rows=[["=1+1", -30.5]])["text"]
    assert list(csv.reader(io.StringIO(text)))[1] == ["'=1+1", "-30.5"]
