"""The form and the refusals read the same rules, so they have to agree."""

import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from synth.problems.rules import RULES, objection, refuse_what_does_not_apply, values_of
from synth.schema.errors import InputError
from synth.schema.validation import parse
from synth.spec import Spec
from synth.studies.explore.exploration import EXPLORATION_RULES, Exploration
from synth.studies.sweep import sweepable
from synth.web.forms.drafts import Draft
from synth.web.forms.setups import MODELS, settle
from synth.web.messages.explore import exploration_view

#: Each page starts with genetic algorithms too, since they have the most choices.
GA = {"algorithm": {"name": "ga"}}
STARTS = [
    ("synthesis", {}),
    ("synthesis", GA),
    ("explore", {}),
    ("explore", {"beam": {"hansen_woodyard": True}}),
    ("compare", {"lineup": {"entries": [GA, copy.deepcopy(GA)]}}),
    ("compare", {"mode": "sweep", "spec": GA, "lineup": {"entries": [{}, {}]}}),
]


def place_of(values, path):
    *parents, name = path.split(".")
    for key in parents:
        values = values[int(key)] if isinstance(values, list) else values.setdefault(key, {})
    return values, name


def with_choice(values, path, option):
    changed = copy.deepcopy(values)
    holder, name = place_of(changed, path)
    holder[name] = option
    return changed


def choices(draft):
    """Each path and option that the form offers."""
    for field in draft.fields:
        options = [True, False] if field.kind == "switch" else field.options
        yield from ((field.path, option) for option in options)


@st.composite
def drafts(draw):
    """What a form holds after some choices. Those that a later one has hidden stay in it."""
    page, values = draw(st.sampled_from(STARTS))
    for _ in range(draw(st.integers(0, 8))):
        values = with_choice(values, *draw(st.sampled_from(list(choices(Draft(MODELS[page], values))))))
    return MODELS[page], values


def ruled_parts(setup):
    """The rules and the parts that they are held against, for each algorithm that the set-up would run."""
    if isinstance(setup, Exploration):
        return {"": (EXPLORATION_RULES, {"array": setup.array, "beam": setup.beam})}
    spec, holder = (setup, "") if isinstance(setup, Spec) else (setup.spec, "spec.")
    problem = {"array": spec.array, "control": spec.control, "goal": spec.goal}
    found = {holder: (RULES, {**problem, "algorithm": spec.algorithm})}
    if holder and setup.mode == "compare":
        for at, entry in enumerate(setup.lineup.entries):
            found[f"lineup.entries.{at}."] = (RULES, {**problem, "algorithm": entry.algorithm})
    return found


@pytest.mark.slow
@settings(max_examples=3 * settings().max_examples)
@given(drafts())
def test_whatever_the_form_offers_is_kept_and_no_rule_refuses_it(case):
    model, values = case
    for path, option in choices(Draft(model, values)):
        data = Draft(model, with_choice(values, path, option)).data
        holder, name = place_of(data, path)
        assert holder[name] == ("isotropic" if option == "table" else option)  # Until a table is given.
        for rules, parts in ruled_parts(parse(model, data)).values():
            refuse_what_does_not_apply(rules, **parts)


@settings(max_examples=10 * settings().max_examples)
@given(drafts())
def test_the_form_offers_an_option_just_when_no_rule_objects_to_it(case):
    model, values = case
    draft = Draft(model, values)
    for holder, (rules, parts) in ruled_parts(parse(model, draft.data)).items():
        for field in draft.fields:
            key = field.path.removeprefix(holder)
            for option in field.about.options or [variant.tag() for variant in field.about.variants]:
                if option == "own":  # The host offers it, and no rule does.
                    assert option not in field.options
                elif field.path.startswith(holder) and key in (seen := values_of(**parts)):
                    assert (option in field.options) == (objection(rules, f"{key}={option}", seen) is None)


def test_hansen_woodyard_is_hidden_on_a_ring_and_refused_by_the_same_rule():
    values = {"array": {"kind": "circular"}, "beam": {"hansen_woodyard": True}}
    assert Draft(Exploration, values).under("beam.hansen_woodyard") == []
    with pytest.raises(InputError) as raised:
        exploration_view(parse(Exploration, values), thorough=False)
    assert (raised.value.code, raised.value.path) == ("does_not_apply", "beam.hansen_woodyard")


def test_mutual_coupling_is_never_folded_away():
    array = {"array": {"element": {"kind": "dipole"}}}
    for page, draft in (("synthesis", array), ("explore", array), ("compare", {"spec": array})):
        fields = Draft(MODELS[page], draft).under("array.element.coupled", "spec.array.element.coupled")
        assert [field.expert for field in fields] == [False]


def test_an_azimuth_is_labelled_phi():
    ring = {"array": {"kind": "circular"}, "goal": {"coverage": "azimuth"}}
    weights = {"positions": [[0, 0], [0, 1]], "amplitudes": [1, 1], "phases_deg": [0, 0]}
    for page, draft in (("synthesis", ring), ("explore", {"weights": weights, "beam": {"plane": "azimuth"}})):
        fields = Draft(MODELS[page], draft).under("goal.steer_deg", "beam.steer_deg")
        assert [field.about.label for field in fields] == ["Steer φ"]
    assert sweepable(settle("synthesis", ring))["goal.steer_deg"].label == "Steer φ"
