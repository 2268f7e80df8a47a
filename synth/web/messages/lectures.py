"""A lecture as a browser holds it, and its limits."""

from typing import Annotated, Literal, TypeAlias

from typing_extensions import TypedDict

from synth.dumps import DumpOf
from synth.schema.types import Json
from synth.spec import Spec
from synth.studies.explore.exploration import Exploration
from synth.studies.landscape.setup import LandscapeSetup
from synth.studies.setup import StudySetup

MAX_STEPS = 60
#: In characters.
MAX_STEP_TEXT, MAX_TITLE = 400, 80

Page: TypeAlias = Literal["synthesis", "explore", "compare", "landscape", "papers", "learn"]


class Step(TypedDict):
    """One page as a lecture shows it, with a line of text."""

    page: Page
    #: The page's whole set-up, as a preview has it. Papers and Learn have none.
    setup: Annotated[Json, DumpOf(Spec | Exploration | StudySetup | LandscapeSetup)] | None
    #: On Learn or Papers, the lesson or the paper to scroll to, counted from 1.
    card: int | None
    text: str
    #: The paths of the controls that lecture mode shows. None means the usual ones.
    controls: list[str] | None


class Lecture(TypedDict):
    """A title, and the steps in the order in which they are shown."""

    title: str
    steps: list[Step]


class SavedLecture(TypedDict):
    """A lecture as the ``token`` of a link `/#lecture=<token>`, and as the ``name`` and ``text`` of a file."""

    token: str
    name: str
    text: str


class StepControl(TypedDict):
    """A control that a step can show. ``is_usual`` says whether a step that chooses no controls shows it."""

    path: str
    label: str
    is_usual: bool


class StepControls(TypedDict):
    """The controls that a step can show, in the order of its set-up's fields."""

    controls: list[StepControl]
