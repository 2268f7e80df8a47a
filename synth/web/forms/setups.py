"""Each page's set-up: its model, and the job it starts."""

from typing import Annotated

from pydantic import Field

from synth.jobs.plan import Plan
from synth.schema.errors import InputError, errors_worded_for
from synth.schema.params import Model
from synth.schema.types import Json
from synth.schema.validation import parse, shown
from synth.spec import Spec
from synth.studies.compare.comparison import ComparisonStudy
from synth.studies.explore.exploration import Exploration
from synth.studies.landscape.setup import LandscapeSetup
from synth.studies.papers.cases import PAPERS
from synth.studies.papers.reproduction import Reproduction
from synth.studies.setup import StudySetup
from synth.web.forms.drafts import Draft
from synth.web.messages.labels import on_a_page
from synth.web.plans.pages import ComparisonPlan, PapersPlan, RunPlan, SweepPlan


class PaperChoice(Model):
    """The papers whose cases a job runs, by number."""

    papers: Annotated[list[int], Field(max_length=len(PAPERS))] = list(PAPERS)


MODELS: dict[str, type[Model]] = {
    "synthesis": Spec,
    "explore": Exploration,
    "compare": StudySetup,
    "landscape": LandscapeSetup,
}


def model_of(page: str) -> type[Model]:
    """Return the model of a page's set-up. A page that has none raises InputError."""
    if page not in MODELS:
        raise InputError(f"There is no page called {shown(page)}.", code="bad_request", path="page")
    return MODELS[page]


def settle(page: str, draft: object) -> Model:
    """Return a page's draft as its validated model, or raise InputError."""
    model = model_of(page)
    return parse(model, Draft(model, draft).data)


@errors_worded_for(on_a_page)
def plan_for(kind: str, payload: Json) -> Plan:
    """Return the plan of the job that a page asks for. A bad request raises InputError, in the page's words."""
    if kind == "papers":
        return PapersPlan(Reproduction(parse(PaperChoice, payload).papers))
    with_population = kind == "population"
    setup = settle("synthesis" if with_population else kind, payload)
    if isinstance(setup, Spec):
        return RunPlan(setup.filled(), with_population=with_population)
    if not isinstance(setup, StudySetup):
        raise InputError(f"The {kind.capitalize()} page has no job to run.", code="bad_request", path="kind")
    planned = setup.planned()
    return ComparisonPlan(planned) if isinstance(planned, ComparisonStudy) else SweepPlan(planned)
