"""Follow each recipe of docs/extending.md in a copy of the package, and use what it adds as a user would."""

import subprocess
import sys

from tests.recipes import follow

#: What every check can use. It makes sure that the copy was imported, and not the package under test.
PRELUDE = """
from pathlib import Path
import numpy as np
import synth
from synth.reference import markdown
from synth.web.forms.drafts import Draft

assert Path(synth.__file__).parents[1] == Path.cwd()

def form(values):
    return {field.path: field for field in Draft(synth.Spec, values).fields}

def compared(spec, algorithms=("ga", "de")):
    comparison = synth.compare(spec | {"evaluations": 200}, algorithms, runs=2)
    assert comparison.plot().data
    return comparison
"""


def check(folder, script):
    command = [sys.executable, "-c", PRELUDE + script]
    finished = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert finished.returncode == 0, finished.stderr


TERM = """
grid = {"array": {"kind": "rectangular", "nx": 8, "ny": 8}, "control": {"kind": "complex"}}
result = synth.run(grid, algorithm="optimum")
assert (round(result.cost, 2), result.optimal) == (-27.68, True)
assert result.pattern(np.linspace(60, 90, 301)).max() <= -69.99
assert result.plot().data
(miss,) = [miss for miss in synth.run({"control": {"kind": "phase"}, "evaluations": 1}).misses if miss.code == "ground"]
assert miss.text.startswith("the pattern towards the ground reaches")
assert compared({}).optimum_db == synth.run({}, algorithm="optimum").cost
"""


def test_a_new_term_is_obeyed_and_reported(tmp_path):
    assert follow("A term", tmp_path) == 1
    check(tmp_path, TERM)


ALGORITHM = """
from synth.spec import algorithm_styles
from synth.web.layout.shell import index

result = synth.run({"evaluations": 2000}, algorithm={"name": "climb", "sigma": 0.05})
assert result.cost < result.history[0][1] - 5
styles = algorithm_styles()
climb = styles.pop("climb")
assert climb[:3] == ("climb", "Hill climbing", "CLIMB")
assert not set(climb.colours) & {colour for other in styles.values() for colour in other.colours}
assert result.plot().data
assert result.plot("convergence").data[0].line.color == climb.colours.light
assert all(f"--algorithm-climb: {colour};" in index("/") for colour in climb.colours)
assert [entry["label"] for entry in compared({}, ["de", "climb"]).entries] == ["DE", "CLIMB"]
fields = form({"algorithm": {"name": "climb"}})
assert (fields["algorithm.name"].options["climb"], fields["algorithm.sigma"].value) == ("Hill climbing", 0.03)
assert "`climb`: Tries random steps" in markdown()
"""


def test_a_new_algorithm_runs_and_has_a_colour(tmp_path):
    assert follow("An algorithm", tmp_path) == 1
    check(tmp_path, ALGORITHM)


ARRAY = """
spec = {"array": {"kind": "zigzag", "n": 12, "width": 0.4}}
result = synth.run(spec, algorithm="optimum")
assert np.allclose(result.positions[:2], [[-2.75, -0.2], [-2.25, 0.2]])
# In the plane along x it is a line, so it has the line's optimum.
assert abs(result.cost - synth.run({"array": {"n": 12}}, algorithm="optimum").cost) < 0.02
assert result.plot().data
compared(spec)
fields = form(spec)
assert (fields["array.kind"].options["zigzag"], fields["array.width"].value) == ("Zigzag", 0.4)
assert "`zigzag`: Elements along x" in markdown()
"""


def test_a_new_array_is_solved_and_drawn(tmp_path):
    assert follow("An array", tmp_path) == 1
    check(tmp_path, ARRAY)


CONTROL = """
spec = {"array": {"n": 12}, "control": {"kind": "stepped", "step_db": 2}}
result = synth.run(spec, algorithm="best")
steps = -20 * np.log10(result.amplitudes) / 2
assert np.allclose(steps, steps.round())
assert synth.run({"array": {"n": 12}}, algorithm="optimum").cost < result.cost < -20
assert not result.optimal
assert result.plot().data
assert compared(spec).optimum_db is None
fields = form(spec)
assert (fields["control.kind"].options["stepped"], fields["control.step_db"].value) == ("Step attenuators", 2)
assert "optimum" not in fields["algorithm.name"].options
assert "`stepped`: Set each element's amplitude" in markdown()
"""


def test_a_new_control_is_searched_and_claims_no_proof(tmp_path):
    assert follow("A control", tmp_path) == 1
    check(tmp_path, CONTROL)
