"""The algorithm choices that are not population methods."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from synth.optimizers.base import AlgorithmChoice, Colours
from synth.schema.params import Param

MAX_FUNCTION_NAME = 40
_TEXT_COLOUR = Colours("var(--ink)", "var(--ink)")


class Optimum(AlgorithmChoice):
    """Solves the convex problem of amplitude or complex control, and says if its design is proved the best."""

    title: ClassVar[str] = "Convex optimum"
    short_label: ClassVar[str] = "Optimum"
    colours: ClassVar[Colours] = _TEXT_COLOUR
    name: Literal["optimum"] = "optimum"


class Best(AlgorithmChoice):
    """Just the design: the optimum where one is found in good time, otherwise the best of several searches."""

    title: ClassVar[str] = "Best available"
    short_label: ClassVar[str] = "Best"
    colours: ClassVar[Colours] = _TEXT_COLOUR
    name: Literal["best"] = "best"


class Own(AlgorithmChoice):
    """A search function written in Python, by you or by whoever hosts this dashboard."""

    title: ClassVar[str] = "Own function"
    short_label: ClassVar[str] = "Own"
    colours: ClassVar[Colours] = Colours("#8c6d31", "#d2b36f")
    name: Literal["own"] = "own"
    function: Annotated[
        str,
        Field(min_length=1, max_length=MAX_FUNCTION_NAME),
        Param("Function", "The function's name. Its code is never part of a spec."),
    ] = "own"
