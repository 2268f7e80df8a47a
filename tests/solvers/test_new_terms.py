"""A term that no solver has heard of must never lead to a false proof."""

import ast
import itertools
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

import synth
from synth.arrays.directions import towards
from synth.metrics.cuts import Elevation
from synth.problems.problem import Problem
from synth.problems.symmetries import kept_symmetries
from synth.problems.terms import TERMS, Beamwidth, Null
from synth.problems.terms.base import Mask, Sector, Term
from synth.runner import Run
from synth.solvers.lower_bound import find_lower_bound
from synth.spec import load_spec

PACKAGE = Path(synth.__file__).parent


def grid(nx, ny=None):
    return {"kind": "rectangular", "nx": nx, "ny": ny or nx}


def posed(spec, *more, without=None):
    spec = load_spec(spec)
    return Problem(spec.array, spec.control, spec.goal, [kind for kind in (*TERMS, *more) if kind is not without])


def solved(spec, *more, algorithm="optimum"):
    run = Run(load_spec(spec | {"algorithm": {"name": algorithm}}), posed(spec, *more))
    run.finish()
    return run.result()


def sectors(nulls):
    """A kind of term that asks what these nulls would."""

    class Ground(Sector):
        code, path = "ground", "goal"

        @classmethod
        def of(cls, context):
            cuts = [Elevation(null.get("phi_deg", 0)) for null in nulls]
            return [
                cls(context, null["angle_deg"], null["width_deg"], null["depth_db"], cut)
                for null, cut in zip(nulls, cuts, strict=True)
            ]

    return Ground


class Spots(Mask):
    """Two directions on one side, each with its own limit. It declares nothing."""

    code, path = "spots", "goal"
    directions, limit = np.array([towards(62, 0), towards(75, 0)]), np.array([[1e-3], [1e-2]])

    @classmethod
    def of(cls, context):
        return [cls()]


class Lopsided(Term):
    """The first element may have half of the largest amplitude at most. The estimate is far too gloomy."""

    code, path = "lopsided", "goal"

    @classmethod
    def of(cls, context):
        return [cls()]

    def estimate(self, levels, beam, population):
        return 2 + 10 * population[:, 1]

    def measure(self, measured):
        amplitudes = np.abs(measured.design.weights)
        return 2 * amplitudes[0] / amplitudes.max()


def test_a_sector_has_the_optimum_of_the_same_null():
    spec = {"array": grid(8), "control": {"kind": "complex"}}
    nulls = [{"angle_deg": 75, "width_deg": 30, "depth_db": -70}]
    as_term, as_null = solved(spec, sectors(nulls)), solved(spec | {"goal": {"nulls": nulls}})
    assert (as_term.cost, as_null.cost) == approx((-27.68, -27.68), abs=0.01)
    assert as_term.optimal
    assert as_term.pattern(np.linspace(60, 90, 301)).max() <= -69.99


some_nulls = st.lists(
    st.fixed_dictionaries(
        {
            "angle_deg": st.sampled_from([70, -70, 80]),
            "phi_deg": st.sampled_from([0, 90, 45, 20]),
            "width_deg": st.sampled_from([10, 0]),
            "depth_db": st.sampled_from([-45, -35]),
        }
    ),
    min_size=1,
    max_size=2,
)
ARRAYS = [grid(5), grid(6, 5), {"kind": "concentric", "rings": 2}, {"kind": "circular", "n": 16}, {"n": 10}]
GOALS = [{}, {"steer_deg": 10}, {"coverage": "cuts"}]
EAST = {"angle_deg": 70, "phi_deg": 0, "width_deg": 10, "depth_db": -45}


@pytest.mark.slow
@settings(max_examples=settings().max_examples // 2)
@given(st.sampled_from(ARRAYS), st.sampled_from(GOALS), st.sampled_from(["complex", "amplitude"]), some_nulls)
@example(grid(5), {}, "amplitude", [EAST | {"phi_deg": 20}])
@example(grid(5), {}, "complex", [EAST, EAST | {"angle_deg": -70}])
@example(grid(5), {}, "complex", [EAST, EAST | {"angle_deg": -70, "depth_db": -35}])
def test_a_bound_with_sectors_is_the_bound_without_any_symmetry(array, goal, control, nulls):
    if "kind" not in array:
        nulls = [null | {"phi_deg": 0} for null in nulls]
    spec = {"array": array, "control": {"kind": control}, "goal": goal | {"mainlobe_factor": 1.2}}

    class Undeclared(sectors(nulls)):
        keeps = Term.keeps

    whole = find_lower_bound(posed(spec | {"control": {"kind": control, "symmetric": False}}, Undeclared))
    assume(whole.cost is not None)
    assert find_lower_bound(posed(spec, sectors(nulls))).cost == approx(whole.cost, abs=0.03)
    assert find_lower_bound(posed(spec | {"goal": spec["goal"] | {"nulls": nulls}})).cost == approx(
        whole.cost, abs=0.03
    )


class TwoMirrors(Spots):
    def keeps(self, symmetry, terms):
        return np.trace(symmetry) == 1 and symmetry[0, 0] != 0


@pytest.mark.parametrize(
    ("kinds", "symmetries", "genes"),
    [
        ([], 8, 6),
        ([sectors([EAST])], 2, 9),
        ([sectors([EAST, EAST | {"angle_deg": -70}])], 4, 9),
        ([sectors([EAST | {"phi_deg": 20}])], 1, 18),
        ([Spots], 1, 18),
        ([TwoMirrors], 4, 9),
    ],
)
def test_amplitudes_share_genes_only_by_what_every_term_keeps(kinds, symmetries, genes):
    problem = posed({"array": grid(6)}, *kinds)
    assert (len(kept_symmetries(problem.context, problem.terms)), problem.encoding.groups.count) == (symmetries, genes)


@pytest.mark.parametrize(
    "spec",
    [
        {"array": {"n": 200}},  # Without the mask it would take Dolph's closed form.
        {"array": grid(6), "control": {"kind": "complex"}},
        {"array": {"n": 16}, "control": {"kind": "complex"}, "goal": {"pattern": "shaped"}},
    ],
)
def test_the_optimum_meets_a_mask_and_is_that_of_the_same_nulls(spec):
    nulls = [{"angle_deg": 62, "depth_db": -60}, {"angle_deg": 75, "depth_db": -40}]
    as_term, as_nulls = solved(spec, Spots), solved(spec | {"goal": spec.get("goal", {}) | {"nulls": nulls}})
    assert as_term.cost == approx(as_nulls.cost, abs=0.02)
    assert (as_term.pattern([62, 75]) <= [-59.99, -39.99]).all()


@pytest.mark.parametrize("spec", [{"array": {"n": 200}}, {"array": grid(5)}, {"goal": {"pattern": "shaped"}}])
def test_a_term_that_is_not_convex_gets_no_bound(spec):
    found = find_lower_bound(posed(spec, Lopsided))
    assert (found.cost, found.reason.code) == (None, "not_convex")


def test_the_enumeration_does_not_trust_a_new_terms_estimate():
    spec = {"array": {"n": 14}, "control": {"kind": "thinning"}}
    problem, result = posed(spec, Lopsided), solved(spec, Lopsided, algorithm="best")
    designs = np.array(list(itertools.product([0.0, 1.0], repeat=problem.space.size)))
    assert result.cost == approx(min(problem.cost.exact(problem.measure(genes)) for genes in designs), abs=0.011)
    assert result.optimal


@pytest.mark.parametrize(("goal", "kind"), [({"nulls": [EAST | {"phi_deg": 20}]}, Null), ({"hold": "hpbw"}, Beamwidth)])
def test_a_field_of_the_goal_does_nothing_without_its_term(goal, kind):
    plain, bare = posed({"array": grid(5)}), posed({"array": grid(5), "goal": goal}, without=kind)
    assert bare.space.size == plain.space.size
    assert find_lower_bound(bare).cost == approx(find_lower_bound(plain).cost, abs=1e-6)


def reads_of_the_goal(source):
    """Each place where code takes a goal from something, reads a goal's field or imports the goal's module."""
    reads = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Attribute) and "goal" in (node.attr, getattr(node.value, "id", None)):
            reads.append(ast.unparse(node))
        elif isinstance(node, ast.ImportFrom) and node.module in ("synth.problems.goal", "synth.spec"):
            reads.append(node.module)
    return reads


def test_no_solver_reads_the_goal():
    assert reads_of_the_goal("if problem.context.goal.nulls: pass") == ["problem.context.goal"]
    files = [*PACKAGE.glob("solvers/**/*.py"), PACKAGE / "problems/symmetries.py", PACKAGE / "problems/cost.py"]
    assert [(file.name, read) for file in files for read in reads_of_the_goal(file.read_bytes())] == []


def test_a_control_reads_only_the_beam_of_the_goal():
    reads = {read for file in PACKAGE.glob("problems/controls/*.py") for read in reads_of_the_goal(file.read_bytes())}
    assert reads == {"synth.problems.goal", "goal.beam"}
