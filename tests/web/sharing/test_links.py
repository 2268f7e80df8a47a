"""Links are short, open as what was shared, and keep their meaning."""

import base64
import copy
import json
import re
import zlib
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from synth.schema.errors import InputError
from synth.schema.params import Model, described, nested_model
from synth.schema.validation import parse
from synth.web.forms.drafts import Draft
from synth.web.forms.setups import MODELS, settle
from synth.web.server.links import open_token, token_for
from synth.web.sharing import differences
from tests import strategies

FOLDER = Path(differences.__file__).parent
#: Two links as the pages first wrote them.
STORED_TOKENS = ["v2.eLtP4eV8q8bX-arVwe9GXRMDkBkAKCEXXw", "v2.eLtP4eV8I8NMVDlgJWmgZ4wpjm4RAJLsJHg"]


def by_hand(version, data):
    return f"v{version}." + base64.urlsafe_b64encode(zlib.compress(json.dumps(data).encode())).decode().rstrip("=")


def edited(setup, path, value):
    """A copy with one value changed. Choosing another variant drops the fields of the last one."""
    holder = changed = copy.deepcopy(setup)
    *steps, name = path.split(".")
    for step in steps:
        holder = holder[int(step) if step.isdecimal() else step]
    if name in ("kind", "name"):
        holder.clear()
    holder[name] = value
    return changed


def values_for(field):
    """Every choice, or numbers with more digits than a slider gives."""
    low, high = field.about.usual or field.about.limits or (1, 9)
    return {
        "choice": list(field.options),
        "switch": [True, False],
        "integer": [int(low), int(high), int((field.about.limits or (low, high))[1])],
        "number": [round(low + share * (high - low), 4) for share in (0.137, 0.861)],
        "numbers": [[0.35, 0.65], [12.5, 22.5, 45, 60]],
        "integers": [[3, 7, 12]],
        "text": ["array.spacing"],
    }.get(field.kind, [])


def edits_of(page, setup):
    """Each control of the form with each of its values, and each list with one item more."""
    for field in Draft(MODELS[page], setup).fields:
        trials = [(field.path, value) for value in values_for(field)]
        if field.kind == "list":
            items = setup
            for step in field.path.split("."):
                items = items[step]
            added = {"algorithm": {"name": "cmaes"}} if field.path.endswith("entries") else {"angle_deg": -37.5}
            trials.append((field.path, [*items, added]))
        for path, value in trials:
            with suppress(InputError):
                yield field, settle(page, edited(setup, path, value))


@pytest.mark.parametrize("page", MODELS)
def test_any_one_edit_makes_a_short_link_that_opens_as_it_was(page):
    start = MODELS[page]().model_dump(mode="json")
    edits = list(edits_of(page, start))
    assert {field.path for field, _ in edits} == {field.path for field in Draft(MODELS[page], start).fields}
    for field, setup in edits:
        token = token_for(setup)
        assert re.fullmatch(r"v2\.[\w-]{1,76}", token, re.ASCII), field.path
        assert open_token(page, token) == setup


@pytest.mark.slow
@pytest.mark.parametrize("page", MODELS)
def test_so_does_an_edit_of_a_control_that_another_edit_reveals(page):
    start = MODELS[page]().model_dump(mode="json")
    seen = {(field.path, field.about.help) for field in Draft(MODELS[page], start).fields}
    for _, first in edits_of(page, start):
        draft = first.model_dump(mode="json")
        if not (new := {(field.path, field.about.help) for field in Draft(MODELS[page], draft).fields} - seen):
            continue
        seen |= new
        for field, setup in edits_of(page, draft):
            if (field.path, field.about.help) in new:
                assert len(token := token_for(setup)) < 80, field.path
                assert open_token(page, token) == setup


@given(st.sampled_from(list(MODELS)), st.data())
def test_any_run_of_edits_opens_as_it_was(page, data):
    setup = MODELS[page]()
    for _ in range(8):
        draft = setup.model_dump(mode="json")
        field = data.draw(st.sampled_from([field for field in Draft(MODELS[page], draft).fields if values_for(field)]))
        with suppress(InputError):
            setup = settle(page, edited(draft, field.path, data.draw(st.sampled_from(values_for(field)))))
    assert open_token(page, token_for(setup)) == setup


@settings(max_examples=3 * settings().max_examples)
@given(strategies.specs, st.lists(st.sampled_from(strategies.ALGORITHMS), min_size=2, max_size=8), st.text(max_size=40))
def test_any_spec_and_line_up_open_as_they_were(spec, names, label):
    entries = [{"algorithm": {"name": name}, "label": label[at:]} for at, name in enumerate(names)]
    for page, values in (("synthesis", spec), ("compare", {"spec": spec, "lineup": {"entries": entries}})):
        setup = parse(MODELS[page], values)
        assert open_token(page, token_for(setup)) == setup


@pytest.mark.parametrize(
    ("page", "values"),
    [
        ("landscape", {"side_by_side": True, "second": {"algorithm": {"name": "de"}}}),
        ("explore", {"method": {"name": "mvdr", "interferers": []}}),
        ("explore", {"taper": {"name": "taylor"}, "weights": None}),
        (
            "synthesis",
            {"control": {"kind": "phase", "taper": {"name": "uniform"}}, "target_cost": 0, "seed": 2**53 - 1},
        ),
    ],
)
def test_a_value_that_is_the_default_somewhere_else_is_kept(page, values):
    setup = parse(MODELS[page], values)
    assert open_token(page, token_for(setup)) == setup


def records_in(model):
    """The class of each record that the model can hold, with the name of its row in the table."""
    for name, info in model.model_fields.items():
        variants = getattr(described(info), "variants", ())
        rows = {f"{name}={kind.tag()}": kind for kind in variants} or {name: nested_model(info)}
        for row, kind in rows.items():
            if kind:
                yield row, kind
                yield from records_in(kind)


def test_every_field_has_a_frozen_default():
    table = json.loads((FOLDER / "defaults.json").read_bytes())
    for row, model in {**MODELS, **{row: kind for page in MODELS.values() for row, kind in records_in(page)}}.items():
        fields = {name for name, info in model.model_fields.items() if not info.is_required()} - {"kind", "name"}
        assert fields == table[row].keys(), f"Add to {row} in defaults.json the value that changes no earlier link."


def test_the_frozen_files_have_not_changed():
    """A row may gain a field, whose name is then added here, and the table may gain a row at its end."""
    added_since = {("element=isotropic", "baffled"), ("element=cosine", "facing"), ("element=table", "facing")}
    added_since |= {("beam", "find"), ("control=amplitude", "shared"), ("control=complex", "shared")}
    rows = list(json.loads((FOLDER / "defaults.json").read_bytes()).items())[:58]
    values = [
        (row, name, value) for row, each in rows for name, value in each.items() if (row, name) not in added_since
    ]
    assert zlib.crc32(json.dumps(values).encode()) == 2915130856
    assert zlib.crc32(b"".join((FOLDER / "dictionary.txt").read_bytes().splitlines())) == 1879472966


def test_links_that_were_shared_keep_their_meaning():
    spec, study = open_token("synthesis", STORED_TOKENS[0]), open_token("compare", STORED_TOKENS[1])
    assert (spec.array.kind, spec.array.n, spec.array.eccentricity) == ("elliptical", 20, 0.6)
    assert [(null.angle_deg, null.depth_db) for null in spec.goal.nulls] == [(-40, -60)]
    assert [entry.algorithm.name for entry in study.lineup.entries] == ["ga", "de", "pso"]
    assert study.lineup.entries[1].algorithm.f == 0.3


def test_a_later_default_cannot_reach_a_link():
    """A link is completed before a model sees it, so the model has no field left to fill in."""

    def left_to_the_model(value):
        if isinstance(value, Model):
            unset = type(value).model_fields.keys() - value.model_fields_set
            return [*unset, *(name for _, item in value for name in left_to_the_model(item))]
        return [name for item in value for name in left_to_the_model(item)] if isinstance(value, list) else []

    for page, model in MODELS.items():
        for _, setup in edits_of(page, model().model_dump(mode="json")):
            assert left_to_the_model(open_token(page, token_for(setup))) == []


@pytest.mark.parametrize(
    ("version", "values", "count"),
    [(1, {}, 16), (1, {"taper": {"name": "hann"}}, 16), (1, {"array": {"spacing": 0.6}}, 20), (2, {}, 20)],
)
def test_a_link_of_explore_without_a_count_means_what_it_did(version, values, count):
    """In releases 0.1.0 and 0.2.0, only a link that left out the whole array had Explore's 16 elements."""
    assert open_token("explore", by_hand(version, values)).array.n == count


def test_the_default_interferer_of_version_1_stays_where_it_was():
    assert open_token("explore", by_hand(1, {"method": {"name": "mvdr"}})).method.interferers[0].angle_deg == 43.5


@given(st.sampled_from(list(MODELS)), st.data())
def test_any_content_opens_or_is_refused(call, page, data):
    spoiled = data.draw(strategies.spoiled(MODELS[page]().model_dump(mode="json")))
    reply = call("link", page=page, token=by_hand(2, spoiled))
    assert "setup" in reply or "defaults are shown" in reply["error"]


def test_a_changed_character_never_opens_as_another_set_up():
    setup = parse(MODELS["synthesis"], {"array": {"n": 32}, "goal": {"steer_deg": 20}})
    token = token_for(setup)
    for at in range(3, len(token)):
        for letter in "Az9_":
            with suppress(InputError):
                assert open_token("synthesis", token[:at] + letter + token[at + 1 :]) == setup
