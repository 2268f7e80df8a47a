"""Check the arguments of the public functions, so that a wrong name or type is an InputError like any bad input."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from numbers import Real
from typing import Any, ParamSpec, TypeVar

from synth.schema.errors import InputError
from synth.schema.validation import shown

P = ParamSpec("P")
R = TypeVar("R")


def checked_call(*keywords: str) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Return a decorator that refuses a call which does not fit the function's signature.

    ``keywords`` are the names that the function's ``**`` takes.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        signature, name = inspect.signature(function), function.__name__
        named = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        allowed = [*(each.name for each in named), *keywords]

        @wraps(function)
        def checked(*args: P.args, **kwargs: P.kwargs) -> R:
            for keyword in kwargs:
                if keyword not in allowed:
                    message = f"{keyword} is not an argument of {name}; allowed: {', '.join(allowed)}."
                    raise InputError(message, code="unknown_field", path=keyword)
            try:
                given = signature.bind_partial(*args, **kwargs).arguments
            except TypeError as error:
                raise InputError(f"The arguments of {name} do not fit: {error}.", code="wrong_length") from None
            for each in named:
                if each.default is each.empty and each.name not in given:
                    raise InputError(f"{name} needs the argument {each.name}.", code="missing_field", path=each.name)
            return function(*args, **kwargs)

        return checked

    return decorate


def wrong_type(name: str, value: object, expected: str) -> InputError:
    """Return the error for an argument of the wrong type. ``expected`` follows the words "it must be"."""
    return InputError(f"{name} is {shown(value)}; it must be {expected}.", code="wrong_type", path=name)


def whole_number(name: str, value: Any) -> int:
    """Return the argument as an int, accepting 20.0 for 20. Anything else raises InputError."""
    is_whole = isinstance(value, Real) and value % 1 == 0
    if not is_whole:
        raise wrong_type(name, value, "a whole number")
    return int(value)


def items_of(name: str, value: Any) -> list[Any]:
    """Return the argument's items as a list. A string, or anything that has no items, raises InputError."""
    try:
        items: Iterable[Any] | None = None if isinstance(value, str | bytes) else iter(value)
    except TypeError:
        items = None
    if items is None:
        raise wrong_type(name, value, "a list")
    return list(items)


def check_progress(progress: object) -> None:
    """Raise InputError unless it is a function, None or False. Programs write ``verbose and report`` for it."""
    is_off = progress is None or (isinstance(progress, int) and not progress)
    if not (is_off or callable(progress)):
        raise wrong_type("progress", progress, "a function of the share done, or None")
