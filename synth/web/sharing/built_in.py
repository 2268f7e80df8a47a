"""The two lectures that come with the package."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from synth.schema.types import Json
from synth.web.forms import step_choices
from synth.web.lessons import LESSONS, Lesson
from synth.web.messages.lectures import Lecture
from synth.web.sharing import lectures


@cache
def _lessons() -> Lecture:
    """Two steps for each lesson: its card on the Learn page, and then its exercise."""
    steps: list[Json] = []
    for number, lesson in enumerate(LESSONS, start=1):
        steps.append({"page": "learn", "card": number, "text": lesson.title})
        steps.append({"page": lesson.page, "setup": lesson.setup, "text": lesson.exercise, "controls": _shown(lesson)})
    return lectures.checked({"title": "Lessons", "steps": steps})


def _shown(lesson: Lesson) -> list[str] | None:
    """The usual controls and those that the exercise needs, or None if the usual ones will do."""
    usual = [control["path"] for control in step_choices.offered(lesson.page, lesson.setup) if control["is_usual"]]
    return [*usual, *lesson.controls] if lesson.controls else None


@cache
def _papers() -> Lecture:
    return lectures.from_file(Path(__file__).with_name("lecture-five-papers.json").read_bytes())


#: By the token that names each in a link.
LECTURES: dict[str, Callable[[], Lecture]] = {"lessons": _lessons, "papers": _papers}
