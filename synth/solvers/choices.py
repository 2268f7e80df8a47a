"""The algorithm choices that are not population methods."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from synth.schema.params import Param, Variant

MAX_FUNCTION_NAME = 40


class Optimum(Variant):
    """Solves the convex problem of amplitude or complex control, and says if its design is proved the best."""

    title: ClassVar[str] = "Convex optimum"
    name: Literal["optimum"] = "optimum"


class Best(Variant):
    """Just the design: the optimum where one is found in good time, otherwise the best of several searches."""

    title: ClassVar[str] = "Best available"
    name: Literal["best"] = "best"


class Own(Variant):
    """A search function written in Python, by you or by whoever hosts this dashboard."""

    title: ClassVar[str] = "Own function"
    name: Literal["own"] = "own"
    function: Annotated[
        str,
        Field(min_length=1, max_length=MAX_FUNCTION_NAME),
        Param("Function", "The function's name. Its code is never part of a spec."),
    ] = "own"
