"""The Landscape page's set-up, through its routes."""

import pytest
from hypothesis import given

from synth.schema.validation import parse
from synth.studies.landscape.setup import LandscapeSetup
from synth.web.server.links import token_for
from tests import strategies

PAIR = {
    "landscape": "one",
    "population": 6,
    "generations": 3,
    "side_by_side": True,
    "first": {"algorithm": {"name": "ga"}},
    "second": {"algorithm": {"name": "pso", "inertia": 0.4}},
}


def test_two_searches_start_from_one_population_and_a_link_repeats_them(call):
    shown = call("preview", page="landscape", draft=PAIR)
    first, second = (search["frames"] for search in shown["searches"])
    assert first[0]["members"] == second[0]["members"]
    assert [len(frame["members"]) for frame in first + second] == [6] * 8
    opened = call("link", page="landscape", token=shown["token"])
    assert call("preview", page="landscape", draft=opened["setup"]) == shown


def test_a_link_cannot_bring_what_the_form_hides(call):
    hidden = {"algorithm": {"name": "ga", "population": 1000, "encoding": "binary", "crossover": "blend"}}
    token = token_for(parse(LandscapeSetup, {**PAIR, "first": hidden}))
    shown = call("preview", page="landscape", draft=call("link", page="landscape", token=token)["setup"])
    assert len(shown["searches"][0]["frames"][0]["members"]) == 6


@pytest.mark.parametrize(
    ("change", "path", "words"),
    [
        ({"population": 41}, "population", "Population is 41; it must be from 4 to 40."),
        ({"generations": 61}, "generations", "Generations is 61; it must be from 1 to 60."),
        ({"first": {"algorithm": {"f": 9}}}, "first.algorithm.f", "Scale F is 9;"),
        ({"second": {"algorithm": {"name": "ga", "elites": 6}}}, "second.algorithm.elites", "Elites is 6;"),
    ],
)
def test_a_refusal_names_its_control(call, change, path, words):
    (notice,) = call("preview", page="landscape", draft=PAIR | change)["notices"]
    assert notice["path"] == path
    assert notice["text"].startswith(words)


@pytest.mark.parametrize("name", ["flat", None, ["one"]])
def test_an_unknown_landscape_is_refused(call, name):
    assert "no landscape called" in call("terrain", landscape=name)["error"]


@given(strategies.spoiled(parse(LandscapeSetup, PAIR).model_dump()))
def test_any_draft_gets_its_searches_or_a_refusal(call, draft):
    reply = call("preview", page="landscape", draft=draft)
    assert "searches" in reply or reply["error"].endswith(".")
