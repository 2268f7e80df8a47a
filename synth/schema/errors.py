"""What is said to a user about a fault, and the one exception that bad input raises."""

from collections.abc import Callable
from typing import Self

from synth.schema.params import Record


class Notice(Record):
    """A program reads the code and the path, and a person reads the text."""

    code: str
    #: The field that it concerns, such as ``goal.nulls[0]``, or empty if there is none.
    path: str
    text: str


class InputError(ValueError):
    """A spec, file or link that cannot be used. The message names the cause and is fit to show.

    ``notices`` has one entry for each fault that was found; ``code`` and ``path`` are the first one's.
    """

    def __init__(self, message: object = "", *more: object, code: str = "invalid_input", path: str = "") -> None:
        super().__init__(message, *more)
        self.notices = [Notice(code=code, path=path, text=str(message))]

    @classmethod
    def of(cls, *notices: Notice) -> Self:
        error = cls(" ".join(notice.text for notice in notices))
        error.notices = list(notices)
        return error

    def moved(self, new_path: Callable[[str], str]) -> Self:
        """The same faults, for a caller in whose input the fields have other paths."""
        return self.of(*(notice.model_copy(update={"path": new_path(notice.path)}) for notice in self.notices))

    @property
    def code(self) -> str:
        return self.notices[0].code

    @property
    def path(self) -> str:
        return self.notices[0].path
