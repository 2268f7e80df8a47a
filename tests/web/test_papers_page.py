from types import SimpleNamespace

import numpy as np
import pytest

import synth
from synth.jobs.idle import IdleProgress
from synth.studies.papers.cases import CASES
from synth.web.plans.papers import NO_WORKER, Shown, progress
from synth.web.plans.work import execute


def queue_that(answer, ok=True):
    return SimpleNamespace(when_idle=answer, health=lambda: {"ok": ok})


def test_a_printed_pattern_is_the_array_factor_of_its_weights(call):
    papers = {paper["number"]: paper for paper in call("papers")["papers"]}
    assert [len(paper["patterns"]) for paper in papers.values()] == [6, 0, 4, 7, 0]
    u = np.sin(np.radians(np.linspace(-90, 90, 721)))
    for case in (case for case in CASES if case.amplitudes):
        drawn = next(each for each in papers[case.paper]["patterns"] if each["case"] == case.case)["printed"]
        x = case.spec["array"].get("spacing", 0.5) * np.arange(len(case.amplitudes))
        field = np.abs(np.exp(2j * np.pi * np.outer(u, x)) @ case.amplitudes) / sum(case.amplitudes)
        assert 10 ** (np.array(drawn) / 20) == pytest.approx(field, abs=1e-3)


def test_a_printed_pattern_shows_its_nulls_at_their_full_depth(call):
    paper = call("papers")["papers"][3]
    for row, pattern in zip(paper["rows"], paper["patterns"], strict=True):
        readings = [(pattern["printed"], row["nulls_deg"], row["printed"])]
        if second := row["reread"]:
            readings.append((pattern["reread"], second["nulls_deg"], second["metrics"]))
        for levels, angles, metrics in readings:
            drawn = np.interp(angles, np.linspace(-90, 90, len(levels)), levels)
            assert drawn == pytest.approx(metrics["null_depths_db"], abs=0.01)


@pytest.mark.parametrize("number", [2, 5])
def test_a_paper_without_weights_is_pictured_by_the_run_that_its_button_repeats(call, number):
    paper = call("papers")["papers"][number - 1]
    picture = paper["picture"]
    result = synth.run(next(row for row in paper["rows"] if row["case"] == picture["case"])["ours"]["spec"])
    assert picture["level_db"] == pytest.approx(result.metrics.sll_db)
    assert (picture["worst_plane"] is None) == (number == 5)
    u = np.sin(np.radians(np.linspace(-90, 90, 721)))
    for curve, plane in [(picture["design"], 0), (picture["worst_plane"], result.metrics.worst_plane_deg)]:
        if curve:
            x = np.array(result.positions) @ [np.cos(np.radians(plane)), np.sin(np.radians(plane))]
            field = np.abs(np.exp(2j * np.pi * np.outer(u, x)) @ result.weights)
            assert 10 ** (np.array(curve["levels"]) / 20) == pytest.approx(field / field.max(), abs=5e-3)


def test_a_paper_with_weights_is_pictured_by_them_beside_the_array_before_synthesis(call):
    first, _, third, fourth, _ = (paper["picture"] for paper in call("papers")["papers"])
    assert [each["level_db"] for each in (first, third, fourth)] == pytest.approx([-26.81, -43.14, -70.6], abs=0.1)
    assert [each["before"]["name"] for each in (third, fourth)] == ["Equal amplitudes", "Taper alone"]
    x = 0.56 * np.sin(np.radians(np.linspace(-90, 90, 721)))
    assert 10 ** (np.array(third["before"]["levels"]) / 20) == pytest.approx(
        abs(np.sinc(24 * x) / np.sinc(x)), abs=1e-3
    )


def test_a_page_is_sent_only_what_it_lacks(call):
    (paper,) = call("papers", done={"1": 0, "2": 0, "3": 7, "4": 0, "5": 0})["papers"]
    assert (paper["number"], "patterns" in paper) == (3, False)
    assert "error" in call("papers", done={"1": "many"})
    assert "error" in call("papers", done=dict.fromkeys("123456", 0))


def test_the_first_five_runs_give_every_paper_a_point_and_the_slow_ones_come_last():
    def first_five(tasks):
        is_best = [task.payload["specs"][0]["algorithm"]["name"] == "best" for task in tasks]
        assert is_best == sorted(is_best)
        return IdleProgress({at: execute(tasks[at].payload, print, lambda: False) for at in range(5)}, {}, False)

    papers = progress(queue_that(first_five), Shown())["papers"]
    assert all(paper["rows"][0]["ours"]["metrics"] for paper in papers)
    for cell in (papers[0]["rows"][0]["ours"], papers[4]["rows"][0]["ours"]):
        assert cell["metrics"]["sll_db"] == pytest.approx(synth.run(cell["spec"]).metrics.sll_db)


def test_the_page_is_told_why_runs_are_missing():
    def failing(_):
        return IdleProgress({}, {3: "The worker died."}, False)

    assert "The worker died." in progress(queue_that(failing), Shown())["message"]
    assert progress(queue_that(failing, ok=False), Shown())["message"] == NO_WORKER
