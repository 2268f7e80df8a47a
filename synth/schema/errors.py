"""What is said to a user about a fault, and the one exception that bad input raises."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Self

from synth.schema.params import Record
from synth.schema.text import Audience, Prose, Text, joined, worded_for


class Notice(Record):
    """One message about an input or a result. A program reads the code and the path, and a person reads the text."""

    code: str
    #: The field that it concerns, such as ``goal.nulls[0]``, or empty if there is none.
    path: str
    text: Prose


class InputError(ValueError):
    """A spec, file or link that cannot be used. The message names the cause and is fit to show.

    ``notices`` has one entry for each fault that was found; ``code`` and ``path`` are the first one's.
    """

    def __init__(self, message: object = "", *more: object, code: str = "invalid_input", path: str = "") -> None:
        super().__init__(message, *more)
        self.notices = [Notice(code=code, path=path, text=message if isinstance(message, Text) else str(message))]

    @classmethod
    def of(cls, *notices: Notice) -> Self:
        """Return one error for all these faults, whose message is their texts in order."""
        error = cls(" ".join(notice.text for notice in notices))
        error.notices = list(notices)
        return error

    def moved(self, new_path: Callable[[str], str]) -> Self:
        """Return the same faults, for a caller in whose input the fields have other paths."""
        return self.of(*(notice.model_copy(update={"path": new_path(notice.path)}) for notice in self.notices))

    @property
    def code(self) -> str:
        """The kind of the first fault, such as "out_of_range"."""
        return self.notices[0].code

    @property
    def path(self) -> str:
        """The field of the first fault, or "" if it concerns none."""
        return self.notices[0].path

    @property
    def text(self) -> str:
        """The message with its typed values, which ``str(error)`` forgets. Use this to quote it in another."""
        return joined(" ", [notice.text for notice in self.notices])


@contextmanager
def errors_worded_for(audience: Audience) -> Iterator[None]:
    """Raise any InputError again in the audience's words. It also serves as a decorator."""
    try:
        yield
    except InputError as error:
        raise error.of(*worded_for(audience, error.notices)) from None
