"""The sentences are checked on made-up figures, for which the right words can be worked out by hand."""

import pytest

from synth.metrics.figures_of_merit import Metrics
from synth.studies.papers import findings
from synth.studies.papers.reproduction import Reproduction


def rows_with(paper, **columns):
    """Each column's figures, as offsets in dB from the claims of the paper's first cases. None formed no beam."""
    rows = Reproduction([paper]).rows({})
    for column, offsets in columns.items():
        for row, offset in zip(rows, offsets, strict=False):
            level = (
                None if offset is None else row["claim"].get("sll_db", row["claim"].get("null_depth_db", 0)) + offset
            )
            nulls = {"sll_db": -20, "null_depths_db": [level - 30, level]} if row["nulls_deg"] else {}
            row[column]["metrics"] = Metrics(**{"sll_db": level} | nulls).to_dict()
    return rows


@pytest.mark.parametrize(
    ("paper", "expected"),
    [
        (1, "1 of 6 printed designs reproduces. 1 more does so once a likely misprint is corrected. We could not"),
        (2, "The paper prints no weights"),
        (3, "4 of 4 printed designs reproduce, 1 of them only if a lobe's skirt at 90° is not counted."),
        (4, "5 of 7 printed designs reproduce, 2 of them only when read from another row of the table. 2 more do so"),
    ],
)
def test_the_printed_designs_are_counted_before_any_run(paper, expected):
    assert findings.of_printed(rows_with(paper)).startswith(expected)
    assert findings.of_runs(rows_with(paper)) == ""


@pytest.mark.parametrize(
    ("paper", "offsets", "ending"),
    [
        (3, [-1], "sidelobe level in 1 of 1 case run so far."),
        (3, [-1, 0, -2, -3], "sidelobe level in 4 of 4 cases."),
        (3, [-1, 0.001], "in 1 of 2 cases run so far, and falls less than 0.1 dB short in 1."),
        (3, [-1, 2, 0.5, None], "in 1 of 4 cases, and falls 0.5 to 2.0 dB short in 2."),
        # The first of these cases claims no depth, and a case is judged by its worst null.
        (4, [-90, 20, 20], "null depth in 0 of 2 cases run so far, and falls 20.0 dB short."),
    ],
)
def test_only_a_finished_run_at_or_below_the_claim_reaches_it(paper, offsets, ending):
    assert findings.of_runs(rows_with(paper, ours=offsets)).endswith(ending)


def test_a_level_that_costs_a_claimed_goal_is_not_counted():
    rows = rows_with(4, ours=[0, -1, -1])
    rows[1]["ours"]["missed"] = ["the beam is too wide"]
    assert "in 1 of 2 cases" in findings.of_runs(rows)


def test_a_level_that_holds_in_one_plane_only_is_said_to():
    rows = rows_with(2, ours=[-1])
    rows[0]["ours"]["metrics"]["sll_all_planes_db"] = -2.1
    plane = "That is in one plane only: in the worst plane the sidelobes are 14.0 dB higher."
    assert findings.of_runs(rows).endswith(plane)
    assert findings.verdict(rows).endswith(f"in 1 of 1 case run so far, at a beamwidth that we chose. {plane}")


@pytest.mark.parametrize(
    ("paper", "expected"),
    [
        (1, "1 of its 6 printed designs gives the claimed sidelobe level to within 1 dB, and 1 more once a likely"),
        (3, "3 of its 4 printed designs give the claimed sidelobe level to within 1 dB, and 1 more if the pattern's"),
        (4, "3 of its 7 printed designs give the claimed nulls to within 5 dB, and 4 more once likely misprints"),
        (5, "The paper prints no weights to check."),
    ],
)
def test_a_verdict_says_nothing_of_runs_that_have_not_finished(paper, expected):
    verdict = findings.verdict(rows_with(paper))
    assert verdict.startswith(expected)
    assert verdict.endswith(". Our runs of its cases are still to come.")


@pytest.mark.parametrize(
    ("paper", "offsets", "ending"),
    [
        (3, [-1, 2, 0, None], "in 2 of 4 cases."),
        (4, [-90, 20, -1], "Where it claims a depth, our run of its method reaches that in 1 of 2 cases run so far."),
        (5, [1] * 20, "in 0 of 20 cases, at a beamwidth that we chose."),
    ],
)
def test_a_verdict_counts_the_runs_that_reach_the_claim(paper, offsets, ending):
    assert findings.verdict(rows_with(paper, ours=offsets)).endswith(ending)


@pytest.mark.parametrize(
    ("offsets", "expected"),
    [
        ([-1, -2, -3, -4], "The best available design lies 1.0 to 4.0 dB below our run."),
        ([0, -2], "So far the best available design lies up to 2.0 dB below our run."),
        ([0, 0.01, 0, 0], "The best available design lies level with our run."),
        ([1, 2, 1, 1], "The best available design lies 1.0 to 2.0 dB above our run."),
        ([1, -2, 0, 0], "The best available design lies from 1.0 dB above to 2.0 dB below our run."),
    ],
)
def test_a_yardstick_is_placed_on_the_side_where_it_lies(offsets, expected):
    """This paper's optimum belongs to another problem, so it is never the yardstick."""
    assert findings.of_runs(rows_with(3, ours=[0] * 4, optimum=[-9] * 4, best=offsets)).endswith(expected)


def test_the_optimum_is_named_with_its_condition_and_nulls_have_no_yardstick():
    found = findings.of_runs(rows_with(5, ours=[0] * 20, optimum=[-2] * 20, best=[-9] * 20))
    assert found.endswith("The optimum for the beamwidth that we chose lies 2.0 dB below our run.")
    assert "best" not in findings.of_runs(rows_with(4, ours=[0] * 7, best=[-9] * 7))
