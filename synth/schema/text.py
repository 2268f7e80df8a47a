"""Sentences that keep the fields they name as typed values, so that each audience can name them in its own way.

>>> text = Text("{goal.cost=power} takes one plane in {goal.cuts_deg}, not {}.", 3)
>>> print(text)
'power' takes one plane in goal.cuts_deg, not 3.
>>> print(worded_for(lambda value: "Planes" if value == FieldName("goal.cuts_deg") else None, text))
'power' takes one plane in Planes, not 3.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from string import Formatter
from typing import Annotated, Any, LiteralString, Self, TypeAlias, TypeVar, cast

from pydantic import WrapValidator

from synth.schema.params import Record

T = TypeVar("T")


@dataclass(frozen=True)
class FieldName:
    """A field, by its path. Python shows the path, and after it the label if one is given."""

    path: str
    label: str = ""

    def __str__(self) -> str:
        return f"{self.path} ({self.label})" if self.label else self.path


@dataclass(frozen=True)
class OptionName:
    """One of the options of the field at ``path``, by the key that a spec has for it."""

    path: str
    key: str

    def __str__(self) -> str:
        return repr(self.key)


@dataclass(frozen=True)
class ReaderOption:
    """An option that says how to read a file, such as length_unit. A name with a capital letter starts a sentence."""

    name: str

    def __str__(self) -> str:
        return " ".join(["the" if self.name.islower() else "The", *self.name.lower().split("_"), "option"])


@dataclass(frozen=True)
class FrequencyWords:
    """Words about a frequency, which Python and the command line take in hertz, and a dialog in gigahertz."""

    in_hertz: str
    in_gigahertz: str

    def __str__(self) -> str:
        return self.in_hertz


Value: TypeAlias = FieldName | OptionName | ReaderOption | FrequencyWords
#: It returns its own words for a value, or None to leave the value as it is.
Audience: TypeAlias = Callable[[Value], str | None]


class Text(str):
    """A string, worded for Python and the command line, that remembers which of its parts are typed values.

    In the template, ``{goal.cost}`` is a field, ``{goal.cost=power}`` is one of its options, and ``{--length_unit}``
    is a reader's option. Each ``{}`` or ``{:g}`` takes the next argument. That may be a typed value or another Text;
    anything else, such as what a user typed, is plain text that no audience changes.

    An f-string, ``+`` and ``str.join`` forget the values, so combine texts with a template or with `joined`.
    """

    parts: tuple[str | Value, ...]

    def __new__(cls, template: LiteralString, *arguments: object) -> Self:
        """Fill in the template, which must be the programmer's own words and never a user's."""
        parts: list[str | Value] = []
        remaining = iter(arguments)
        for words, name, number_format, _ in Formatter().parse(template):
            parts.append(words)
            if name:
                parts.append(_named(name))
            elif name is not None:
                argument = next(remaining)
                parts.append(argument if isinstance(argument, str | Value) else format(argument, number_format or ""))
        return cls.of(parts)

    @classmethod
    def of(cls, parts: Iterable[str | Value]) -> Self:
        """Return the text that these strings, texts and values make, one after another."""
        flat = tuple(each for part in parts for each in (part.parts if isinstance(part, Text) else [part]))
        text = str.__new__(cls, "".join(map(str, flat)))
        text.parts = flat
        return text

    def __reduce__(self) -> tuple[Any, ...]:
        """A user's pickle must not depend on this class, so it holds the plain string."""
        return str, (str(self),)


def _named(name: str) -> Value:
    if name.startswith("--"):
        return ReaderOption(name.removeprefix("--"))
    path, _, key = name.partition("=")
    return OptionName(path, key) if key else FieldName(path)


#: A record's string that may be a Text, which pydantic would otherwise copy into a plain string.
Prose: TypeAlias = Annotated[str, WrapValidator(lambda text, check: text if isinstance(text, Text) else check(text))]


def joined(separator: str, texts: Iterable[str | Value]) -> Text:
    """Return the texts with the separator between them, as ``str.join`` does, but with their values kept."""
    return Text.of([part for text in texts for part in (separator, text)][1:])


def worded_for(audience: Audience, said: T) -> T:
    """Return a copy of a text, a record or a list of either, with the audience's words in place of its values."""
    worded: object = said
    if isinstance(said, Text):
        words = [None if isinstance(part, str) else audience(part) for part in said.parts]
        worded = Text.of(part if own is None else own for part, own in zip(said.parts, words, strict=True))
    elif isinstance(said, Record):
        worded = said.model_copy(update={name: worded_for(audience, value) for name, value in said})
    elif isinstance(said, list) and said and isinstance(said[0], str | Record):
        worded = [worded_for(audience, item) for item in said]
    return cast(T, worded)
