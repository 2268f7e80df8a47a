"""The titles, limits and margins that the scripts need, so that each is declared in Python alone."""

from typing import get_args

from typing_extensions import TypedDict

from synth.arrays.design import NOISE_DB
from synth.arrays.tapers.classical import Taper
from synth.files import MAX_FILE_BYTES
from synth.metrics.shapes import Shape
from synth.optimizers import PopulationMethod
from synth.problems.controls import Control
from synth.problems.goal import MAX_NULLS, Null
from synth.problems.terms.base import TOLERANCE_DB
from synth.problems.terms.shape import RIPPLE_TOLERANCE
from synth.schema.params import described
from synth.spec import Algorithm, algorithm_styles
from synth.studies.explore.methods import Method
from synth.textbook.adaptive import MAX_INTERFERERS

#: The path of each page that has a set-up.
PATHS = {"synthesis": "/", "explore": "/explore", "compare": "/compare", "landscape": "/landscape"}


class Range(TypedDict):
    """The limits of a number, and its default."""

    lowest: float
    highest: float
    default: float


class Declared(TypedDict):
    """What every page is given as it loads."""

    paths: dict[str, str]
    #: By tag, the title of each algorithm, control, taper, textbook method and shape.
    titles: dict[str, str]
    #: By tag, each algorithm's short name.
    labels: dict[str, str]
    #: The tags of the population methods.
    searches: list[str]
    most_nulls: int
    most_interferers: int
    most_file_bytes: int
    null_depth_db: Range
    angle_step_deg: float
    #: Nothing below this level can be told from rounding error.
    noise_db: float
    #: A null counts as met up to this far above its depth.
    null_tolerance_db: float
    #: A ripple counts as met up to this many times its limit.
    ripple_margin: float


def declared() -> Declared:
    """Return the declarations, read from the models and constants that the server itself uses."""
    depth, angle = (described(Null.model_fields[name]) for name in ("depth_db", "angle_deg"))
    assert depth
    assert depth.limits
    assert angle
    variants = [variant for union in (Algorithm, Control, Taper, Method, Shape) for variant in get_args(union)]
    return {
        "paths": PATHS,
        "titles": {variant.tag(): variant.title for variant in variants},
        "labels": {tag: style.short_label for tag, style in algorithm_styles().items()},
        "searches": [method.tag() for method in get_args(PopulationMethod)],
        "most_nulls": MAX_NULLS,
        "most_interferers": MAX_INTERFERERS,
        "most_file_bytes": MAX_FILE_BYTES,
        "null_depth_db": {"lowest": depth.limits[0], "highest": depth.limits[1], "default": Null().depth_db},
        "angle_step_deg": angle.step,
        "noise_db": NOISE_DB,
        "null_tolerance_db": TOLERANCE_DB,
        "ripple_margin": RIPPLE_TOLERANCE,
    }
