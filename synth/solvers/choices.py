"""The two algorithm choices that are not population methods."""

from typing import ClassVar, Literal

from synth.params import Variant


class Optimum(Variant):
    """Solves the convex problem, so nothing can do better. For amplitude and complex control."""

    title: ClassVar[str] = "Convex optimum"
    name: Literal["optimum"] = "optimum"


class Best(Variant):
    """Just the design: the optimum where there is one, otherwise a search made for the control."""

    title: ClassVar[str] = "Best available"
    name: Literal["best"] = "best"
