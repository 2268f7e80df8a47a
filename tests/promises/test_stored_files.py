"""The specs, results and comparisons that a release wrote open whole, in Python and on the command line."""

import json

import numpy as np
import pytest

import synth
from tests.promises import searches
from tests.promises.releases import (
    FIGURE_TOLERANCE,
    changed_design,
    changes,
    each_release,
    each_result,
    for_releases_with,
    load,
    lost_fields,
)


@each_result
def test_a_result_loads_with_every_value(file):
    stored = load(file)
    assert changes(stored, synth.Result.model_validate(stored).to_dict()) == []
    assert changes(stored["spec"], synth.Spec.model_validate(stored["spec"]).model_dump(mode="json")) == []


@each_result
def test_a_result_runs_again_with_its_spec_unchanged(file, array_synth):
    stored = load(file)
    if stored["ended_by"] == "stop":  # Its whole budget would take many seconds.
        stored["spec"]["evaluations"] = 300
    if function := stored["spec"]["algorithm"].get("function"):  # A spec holds only its name.
        found = synth.run(stored["spec"], algorithm=getattr(searches, function)).to_dict()
    else:
        found = json.loads(array_synth("run", "-", stdin=stored))
    assert changes(stored["spec"], found["spec"]) + lost_fields(stored, found) == []
    if stored["optimal"]:  # Unlike a search's outcome, the optimum is the same in every release.
        assert changes({"optimal": True, "cost": stored["cost"]}, found, 0.02) == []


@each_result
def test_a_result_is_analysed_with_its_own_figures(file, array_synth):
    stored = load(file.parents[1] / "analyses.json")[file.stem]
    # Release 0.1.0 passed over a result's element and goal. The right figures are the result's own.
    corrected = stored | {"metrics": load(file)["metrics"]}
    assert changed_design(corrected, json.loads(array_synth("analyze", file))) == []
    assert changes(stored, synth.Analysis.model_validate(stored).to_dict()) == []


@for_releases_with("patterns.json")
def test_a_loaded_result_has_the_pattern_that_it_had(release):
    stored = load(release / "patterns.json")
    for name, levels in stored["levels_db"].items():
        found = synth.Result.model_validate(load(release / "results" / f"{name}.json")).pattern(**stored["directions"])
        # The depth of a perfect null is rounding noise.
        assert np.maximum(found, -100) == pytest.approx(np.maximum(levels, -100), abs=FIGURE_TOLERANCE), name


@each_release
def test_a_comparison_loads_with_every_value(release):
    stored = load(release / "comparison.json")
    assert changes(stored, synth.Comparison.model_validate(stored).to_dict()) == []
