import numpy as np
import pytest

import synth
from synth.studies.batch import outcome
from synth.studies.papers.cases import CASES, PAPERS, Rereading
from synth.studies.papers.printed import judge_printed
from synth.studies.papers.reproduction import Reproduction
from synth.studies.papers.text import as_text

#: SLL, HPBW and null depths of the printed weights, recomputed independently on a 0.005 degree grid.
PRINTED = [
    (-13.35, 5.40), (-26.81, 8.18), (-13.98, 6.96), (-13.18, 6.90), (-12.54, 7.35), (-12.45, 6.48),
    (-43.14, 5.71), (-29.89, 6.30), (-32.93, 4.63), (-65.24, 4.22),
    (-24.28, 13.00, -42.2, -47.8), (-23.54, 12.96, -43.5, -25.5), (-14.74, 15.30, -37.8, -21.7),
    (-24.54, 12.95, -70.6, -78.6, -82.7), (-18.88, 4.77, -86.4, -90.5), (-20.35, 4.66, -33.6, -33.5, -30.8),
    (-29.50, 4.60, -88.0, -85.8, -91.9),
]  # fmt: skip


def test_the_printed_weights_give_the_independent_figures():
    rows = [row for row in Reproduction([1, 2, 3, 4, 5]).rows({}) if row["printed"]]
    for row, (sll, hpbw, *nulls) in zip(rows, PRINTED, strict=True):
        assert (row["printed"]["sll_db"], row["printed"]["hpbw_deg"]) == pytest.approx((sll, hpbw), abs=0.015)
        assert row["printed"]["null_depths_db"] == pytest.approx(nulls, abs=0.1)


def width_deg(edge):
    return 2 * np.degrees(np.arcsin(edge))


def test_the_widths_in_the_papers_data_follow_the_formulas_stated_there():
    for row in Reproduction([1, 5]).rows({}):
        array, goal = (row["ours"]["spec"][part] for part in ("array", "goal"))
        first_null = 1 / (array["n"] * array["spacing"])
        expected = {1: 1.25 * width_deg(first_null), 5: width_deg(2.4 * first_null)}[row["paper"]]
        assert goal["mainlobe_deg"] == pytest.approx(expected, abs=0.005)
    for row in Reproduction([3]).rows({}):
        ours, printed = row["ours"]["spec"], row["printed"]
        held = width_deg(0.886 / ours["array"]["n"]) if ours["control"].get("search_spacing") else printed["hpbw_deg"]
        assert ours["goal"]["hold_deg"] == row["best"]["spec"]["goal"]["hold_deg"] == pytest.approx(held, abs=0.005)
        assert row["optimum"]["spec"]["goal"]["mainlobe_deg"] == pytest.approx(printed["fnbw_deg"], abs=0.005)


def test_every_case_of_every_paper_runs_with_its_own_settings():
    rows = Reproduction([1, 2, 3, 4, 5]).rows({})
    results = [synth.run({**row["ours"]["spec"], "evaluations": 100}) for row in rows]
    assert len(results) == 9 + 20 + 4 + 7 + 20
    nulls = [len(result.metrics.null_depths_db) for result in results if result.spec.algorithm.name == "mde"]
    assert nulls == [2, 2, 2, 3, 2, 3, 3]


def row_of(paper, case, columns=()):
    """A case's row, with these columns run."""
    reproduction = Reproduction([paper])
    at = next(at for at, row in enumerate(reproduction.rows({})) if case in row["case"])
    wanted = [synth.Spec.model_validate(reproduction.rows({})[at][column]["spec"]).filled() for column in columns]
    return reproduction.rows({reproduction.specs.index(spec): outcome(spec) for spec in wanted})[at]


def test_the_verdicts():
    verdicts = {1: ["likely_misprint", "yes", *["no"] * 4], 2: [], 3: ["yes"] * 4, 5: []}
    verdicts[4] = ["likely_misprint", *["yes"] * 4, "likely_misprint", "yes"]
    for paper, expected in verdicts.items():
        rows = Reproduction([paper]).rows({})
        assert [row["verdict"] for row in rows if row["printed"]] == expected
        assert [row["reproduces"] for row in rows if row["printed"]] == [each == "yes" for each in expected]
        assert all(row["verdict"] is row["reproduces"] is None for row in rows if not row["printed"])


@pytest.mark.parametrize(
    ("paper", "case", "figure", "expected"),
    [
        (1, "Table 1", "sll_db", -19.60),
        (3, "d = 0.882", "sll_db", -42.90),
        (4, "Example 1", "null_depths_db", [-82.5, -74.6]),
        (4, "Example 2", "null_depths_db", [-68.5, -68.3]),
        (4, "Example 3", "null_depths_db", [-65.7, -62.8]),
        (4, "Example 6", "null_depths_db", [-75.4, -77.2, -83.0]),
    ],
)
def test_the_second_readings_give_the_independent_figures(paper, case, figure, expected):
    assert row_of(paper, case)["reread"]["metrics"][figure] == pytest.approx(expected, abs=0.06)


def test_a_yes_that_the_figures_do_not_show_is_explained():
    assert "peak is at or below −44.09 dB" in row_of(3, "d = 0.893")["remarks"]["printed"]
    assert row_of(3, "d = 0.882")["remarks"]["printed"] == "22.2 dB better than claimed"


@pytest.mark.parametrize(
    ("case", "changes", "verdict"),
    [
        ("N = 20, d = 0.893", {"claim": {"sll_db": -45.2}}, "no"),
        ("N = 16 (Table 2, row 2)", {"claim": {"sll_db": -10}}, "yes"),
        ("N = 20 (Table 1)", {"claim": {"sll_db": -25}}, "no"),
        ("Example 1: N = 10", {"rereading": None}, "no"),
        ("Example 1: N = 10", {"claim": {"null_depth_db": -40}}, "yes"),
        ("Example 2: N = 10", {"rereading": Rereading(about="", weights_of="Example 4: N = 10")}, "no"),
    ],
)
def test_a_verdict_follows_from_the_data(case, changes, verdict):
    stored = next(each for each in CASES if each.case == case)
    assert judge_printed(stored.model_copy(update=changes)).verdict == verdict


def test_a_level_below_the_optimum_is_explained():
    row = row_of(1, "row 1", ["ours", "optimum"])
    assert row["printed"]["sll_db"] < row["optimum"]["metrics"]["sll_db"] < row["ours"]["metrics"]["sll_db"]
    assert row["remarks"].keys() == {"claim", "printed"}
    assert "but with a wider beam: first nulls 21.8° apart, against 19.5°" in row["remarks"]["printed"]


@pytest.mark.slow
def test_a_search_that_moves_the_elements_is_not_held_to_the_optimum():
    row = row_of(3, "d = 0.893", ["optimum", "best"])
    assert row["best"]["metrics"]["sll_db"] < row["optimum"]["metrics"]["sll_db"]
    assert "at its own spacing and with a wider beam" in row["remarks"]["best"]


@pytest.mark.parametrize(
    ("paper", "case", "kept"),
    [
        (1, "N = 10", ["aim"]),
        (3, "d = 0.893", ["aim"]),
        (4, "Example 1", ["aim", "beamwidth"]),
        (4, "Example 2", ["aim", "null", "beamwidth"]),
        (4, "Example 5", ["aim", "null"]),
    ],
)
def test_our_run_misses_only_what_the_paper_claims(paper, case, kept):
    codes = ["aim", "null", "beamwidth", "overflow"]
    misses = [{"code": code, "path": "", "text": code} for code in codes]
    found = {"metrics": synth.run({"evaluations": 50}).metrics.to_dict(), "missed": codes, "misses": misses}
    reproduction = Reproduction([paper])
    rows = reproduction.rows(dict.fromkeys(range(len(reproduction.specs)), found))
    row = next(row for row in rows if case in row["case"])
    assert row["ours"]["missed"] == [miss["code"] for miss in row["ours"]["misses"]] == kept
    assert row["best"]["missed"] == codes


#: What each paper says of its algorithms.
STATED = {
    (1, "ga"): {"encoding": "real", "population": 10, "mutation": 0.25, "selection": "cost", "pool_db": -15},
    (2, "ga"): {"encoding": "binary", "elites": 1},
    (3, "ga"): {"encoding": "binary", "population": 10, "mutation": 0.3, "crossover": "one_point"},
    (4, "mde"): {"population": 50, "cr": 0.5, "f": 0.9},
    (5, "csa"): {"pa": 0.25},
    (5, "apso"): {"alpha": 0.2, "beta": 0.5, "decay": 0.97},
}
#: What a paper leaves open, and a default would otherwise decide.
CHOSEN = {
    (1, "ga"): {"elites", "crossover", "mutation_size"},
    (2, "ga"): {"population", "selection", "crossover"},
    (3, "ga"): {"elites", "selection"},
    (4, "mde"): set(),
    (5, "csa"): {"population", "step"},
    (5, "apso"): {"population"},
}


def test_no_preset_leaves_a_papers_setting_to_a_default():
    presets = [(case.paper, case.specs()["ours"]) for case in CASES]
    presets += [(number, sweep.spec) for number, paper in PAPERS.items() for sweep in paper.sweeps]
    for paper, spec in presets:
        given, filled = spec["algorithm"], synth.Spec.model_validate(spec).filled().algorithm.model_dump()
        assert filled.items() >= given.items() >= STATED[paper, given["name"]].items()
        assert given.keys() >= CHOSEN[paper, given["name"]]
        if paper == 2:
            assert filled["mutation"] == pytest.approx(1 / spec["array"]["n"], rel=0.01)
    assert [spec["goal"].get("hold_deg") for paper, spec in presets if paper == 4] == [35] * 4 + [None] * 3


def test_the_text_table_has_both_readings_in_ascii():
    text = as_text(Reproduction([1, 2, 3, 4, 5]).rows({}))
    line = next(line for line in text.splitlines() if "Example 6" in line)
    assert "null -31 with a likely misprint -21.09 / 4.67 null -75" in " ".join(line.split())
    assert "with the sign of phase 27 changed, and the third null at 25 deg." in text
    assert text.isascii()
