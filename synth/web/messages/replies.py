"""The replies that are too small for a file of their own."""

from typing import Annotated

from typing_extensions import TypedDict

from synth.dumps import DumpOf, NoticeDump
from synth.schema.errors import InputError
from synth.schema.types import Json
from synth.spec import Spec
from synth.studies.explore.exploration import Exploration
from synth.studies.landscape.setup import LandscapeSetup
from synth.studies.setup import StudySetup


class ErrorReply(TypedDict):
    """Why a request was refused. Any route may answer with this."""

    error: str
    notices: list[NoticeDump]


class OpenedLink(TypedDict):
    """The set-up that a link holds."""

    setup: Annotated[Json, DumpOf(Spec | Exploration | StudySetup | LandscapeSetup)]


class SweepValues(TypedDict):
    """The values that are suggested for a swept parameter."""

    values: list[float]


class QrCode(TypedDict):
    """A link as a QR code."""

    #: A data URI, or None if the link is too long.
    image: str | None


def error_reply(error: InputError) -> ErrorReply:
    """The error's message, with a notice for each fault."""
    return {"error": str(error), "notices": [notice.to_dict() for notice in error.notices]}
