"""A script learns what is wrong, and where, without reading the message."""

import base64
import json

import pytest

import synth
from synth.solvers.lower_bound import find_lower_bound
from synth.spec import load_spec
from synth.web.messages.views import lower_bound_view

SILENT = {"positions": [[0, 0]], "amplitudes": [0], "phases_deg": [0]}


def faults(reply):
    assert reply["error"] == " ".join(notice["text"] for notice in reply["notices"])
    return [(notice["code"], notice["path"]) for notice in reply["notices"]]


def sweep(**settings):
    return {"mode": "sweep", "sweep": settings}


@pytest.mark.parametrize(
    ("page", "draft", "code", "path"),
    [
        ("synthesis", {"goal": {"nulls": [{}, {"angle_deg": 1}]}}, "null_in_main_lobe", "goal.nulls[1].angle_deg"),
        ("explore", {"weights": SILENT}, "no_beam", "weights.amplitudes"),
        ("explore", {"beam": {"steer_deg": 100}}, "out_of_range", "beam.steer_deg"),
        ("compare", {"spec": {"array": {"n": 1}}}, "out_of_range", "spec.array.n"),
        ("compare", {"spec": {"goal": {"steer_deg": 100}}}, "out_of_range", "spec.goal.steer_deg"),
        ("compare", {**sweep(), "spec": {"goal": {"steer_deg": 100}}}, "out_of_range", "spec.goal.steer_deg"),
        ("compare", sweep(parameter="array.eccentricity"), "unknown_option", "sweep.parameter"),
        ("compare", sweep(values=[10, 1]), "out_of_range", "sweep.values"),
        ("compare", sweep(series="array.spacing", series_values=[99]), "out_of_range", "sweep.series_values"),
        ("compare", sweep(series="array.spacing"), "wrong_length", "sweep.series_values"),
        ("compare", sweep(series="array.n"), "does_not_apply", "sweep.series"),
        ("compare", sweep(values=[*range(4, 24)], runs=51), "too_large", "sweep.runs"),
        ("lobby", {}, "bad_request", "page"),
    ],
)
def test_a_refused_draft_names_its_field(call, page, draft, code, path):
    assert faults(call("preview", page=page, draft=draft)) == [(code, path)]


def test_each_of_several_faults_has_a_notice(call):
    reply = call("preview", page="synthesis", draft={"array": {"n": None}, "seed": -1})
    assert faults(reply) == [("wrong_type", "array.n"), ("out_of_range", "seed")]


@pytest.mark.parametrize(("token", "code"), [("v1.abc", "damaged_link"), ("v3.abcd", "newer_version")])
def test_a_bad_link_keeps_its_code(call, token, code):
    assert faults(call("link", page="explore", token=token)) == [(code, "")]


@pytest.mark.parametrize(
    ("route", "content", "options", "code"),
    [
        ("weights", b"0 0 0", {}, "bad_weight_file"),
        ("weights", b"1 2 1", {"half": "most"}, "bad_weight_file"),
        ("result", b"1 2 1", {}, "not_json"),
        ("result", b"{}", {}, "not_a_result"),
    ],
)
def test_a_bad_upload_has_a_code(call, route, content, options, code):
    assert faults(call(route, content=base64.b64encode(content).decode(), options=options)) == [(code, "")]


def test_a_fault_in_a_saved_spec_is_named_by_its_place_in_the_file(call):
    saved = synth.run({"evaluations": 50}).to_dict()
    saved["spec"]["goal"]["steer_deg"] = 100
    reply = call("result", content=base64.b64encode(json.dumps(saved).encode()).decode())
    assert faults(reply) == [("out_of_range", "spec.goal.steer_deg")]


def test_the_scene_and_the_floor_give_the_reason_for_no_optimum_a_code(call):
    draft = {"control": {"kind": "phase"}}
    scene, problem = call("preview", page="synthesis", draft=draft)["scene"], load_spec(draft).problem()
    assert (
        scene["no_optimum_notice"]["code"]
        == lower_bound_view(problem, find_lower_bound(problem))["notice"]["code"]
        == "not_convex"
    )
