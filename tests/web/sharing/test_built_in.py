"""The two built-in lectures, and every figure that the one on the papers quotes."""

import re

import numpy as np
import pytest

import synth
from synth.studies.papers.cases import CASES
from synth.web.forms.setups import settle
from synth.web.lessons import LESSONS, lesson_address
from synth.web.messages.declared import PATHS
from synth.web.sharing.built_in import LECTURES
from tests import oracle

STEPS = dict(enumerate(LECTURES["papers"]()["steps"], start=1))
#: The paper, the case and the column whose settings each step runs.
RUNS = {
    2: (1, "N = 20 (Table 1)", "ours"),
    3: (1, "N = 20 (Table 1)", "optimum"),
    4: (2, "N = 100, e = 0.6", "ours"),
    5: (2, "N = 100, e = 0.8", "ours"),
    6: (3, "N = 20, d = 0.893", "ours"),
    9: (4, "Example 5: N = 28", "ours"),
    10: (5, "N = 40, d = 0.5, APSO", "ours"),
    11: (5, "N = 40, d = 0.5, APSO", "optimum"),
}


def case_of(step):
    return next(case for case in CASES if (case.paper, case.case) == RUNS[step][:2])


def quoted(step):
    """The levels and angles in a step's line."""
    return [float(number.replace("−", "-")) for number in re.findall(r"(−?[\d.]+)(?: dB|°)", STEPS[step]["text"])]


@pytest.mark.parametrize("number", range(1, len(LESSONS) + 1))
def test_a_lessons_address_is_its_exercise_after_its_card(call, number):
    lesson, steps = LESSONS[number - 1], call("open_lecture", token="lessons")["steps"]
    path, place = lesson_address(number).split("#lecture=lessons&step=")
    card, step = steps[int(place) - 2 : int(place)]
    assert (card["page"], card["card"], card["text"]) == ("learn", number, lesson.title)
    assert (path, step["page"], step["text"]) == (PATHS[lesson.page], lesson.page, lesson.exercise)
    assert step["setup"] == settle(lesson.page, lesson.setup).model_dump(mode="json")
    offered = call("step_controls", page=step["page"], setup=step["setup"])["controls"]
    usual = {control["path"] for control in offered if control["is_usual"]}
    named = {control["path"] for control in offered if re.search(rf"\w {control['label']}\b", lesson.exercise)}
    assert usual | named <= set(step["controls"] or usual)


@pytest.mark.parametrize("number", RUNS)
def test_a_step_has_its_papers_settings(number):
    assert STEPS[number]["setup"] == settle("synthesis", case_of(number).specs()[RUNS[number][2]]).model_dump(
        mode="json"
    )


def test_each_step_draws_and_has_a_short_line_and_controls_that_its_form_has(call):
    for step in STEPS.values():
        assert 0 < len(step["text"]) < 170
        if step["setup"]:
            assert "error" not in call("preview", page=step["page"], draft=step["setup"])
            offered = call("step_controls", page=step["page"], setup=step["setup"])["controls"]
            assert set(step["controls"]) <= {control["path"] for control in offered}
    assert all("array.eccentricity" in STEPS[number]["controls"] for number in (4, 5))


def test_the_claims_are_the_papers():
    assert quoted(2) == [case_of(2).claim["sll_db"]]
    assert quoted(9) == [case_of(9).claim["null_depth_db"]]
    assert quoted(10) == [case_of(10).claim["sll_db"]]


def test_paper_1s_optimum_is_dolphs():
    edge = np.radians(STEPS[3]["setup"]["goal"]["mainlobe_deg"] / 2)
    dolph = -20 * np.log10(np.cosh(19 * np.arccosh(1 / np.cos(np.pi / 2 * np.sin(edge)))))
    assert [dolph] == pytest.approx(quoted(3), abs=0.05)
    assert synth.run(STEPS[3]["setup"]).metrics.sll_db == pytest.approx(dolph, abs=0.02)


def test_paper_2_gains_in_one_plane_only():
    round_ring, flat_ring = (synth.run(STEPS[number]["setup"]) for number in (4, 5))
    (full, thinned), (again, worst) = quoted(4), quoted(5)
    assert round_ring.reference_metrics.sll_db == pytest.approx(full, abs=0.05)
    assert oracle.figures(*oracle.arrays_of(round_ring))["sll_db"] < thinned
    assert 45 <= round_ring.metrics.elements_on <= 55
    assert oracle.figures(*oracle.arrays_of(flat_ring))["sll_db"] < again
    assert flat_ring.metrics.sll_all_planes_db > worst


def test_paper_3s_beam_is_as_wide_as_a_half_wave_arrays():
    found, (level, width) = oracle.figures(*oracle.arrays_of(synth.run(STEPS[6]["setup"]))), quoted(6)
    assert (found["sll_db"] < level, found["hpbw_deg"]) == (True, pytest.approx(width, abs=0.3))
    array = STEPS[7]["setup"]["array"]
    spacings = (array["spacing"], case_of(6).spec["array"]["spacing"])
    assert f"{spacings[1]}:" in STEPS[7]["text"]
    assert np.degrees(2 * np.arcsin(0.443 / array["n"] / np.array(spacings))) == pytest.approx(quoted(7), abs=0.05)


def test_paper_4_starts_from_its_taper():
    start, problem = STEPS[8]["setup"], STEPS[9]["setup"]
    assert (start["array"], start["taper"]) == (problem["array"], problem["control"]["taper"])
    assert start["nulls"] == problem["goal"]["nulls"]
    assert quoted(8) == [start["taper"]["sll_db"], *(null["angle_deg"] for null in start["nulls"])]


def test_paper_5s_optimum_rises_in_a_narrower_region():
    setup = STEPS[11]["setup"]
    best, narrow = synth.run(setup), synth.run(setup | {"goal": setup["goal"] | {"mainlobe_deg": 12}})
    assert best.optimal
    assert [oracle.figures(*oracle.arrays_of(best), difference=True)["sll_db"]] == pytest.approx(quoted(11), abs=0.05)
    assert narrow.metrics.sll_db > best.metrics.sll_db + 1
