"""The titles, limits and margins that the scripts need, so that each is declared in Python alone."""

from typing import get_args

from typing_extensions import TypedDict

from synth.arrays.design import NOISE_DB
from synth.arrays.tapers.classical import Taper
from synth.files import MAX_FILE_BYTES, PATTERN_SIZE
from synth.metrics.figures_of_merit import FIGURE_NAMES
from synth.metrics.shapes import Shape
from synth.optimizers import PopulationMethod
from synth.problems.controls import Control
from synth.problems.goal import MAX_NULLS, Null
from synth.problems.terms.base import TOLERANCE_DB
from synth.problems.terms.shape import RIPPLE_TOLERANCE
from synth.schema.params import described
from synth.spec import Algorithm, Spec, algorithm_styles
from synth.studies.explore.exploration import Exploration
from synth.studies.explore.methods import Method
from synth.studies.sweep import Figure
from synth.textbook.adaptive import MAX_INTERFERERS
from synth.web.messages.labels import labels_of
from synth.web.messages.lectures import MAX_STEP_TEXT, MAX_STEPS, MAX_TITLE

#: The path of each page that has a set-up.
PATHS = {"synthesis": "/", "explore": "/explore", "compare": "/compare", "landscape": "/landscape"}
#: Every page's name in the header, in the header's order.
PAGE_NAMES = {
    "synthesis": "Synthesize",
    "explore": "Explore",
    "compare": "Compare",
    "landscape": "Landscape",
    "papers": "Papers",
    "learn": "Learn",
}
#: The figures that a sweep can show, in the order of its menu.
OUTCOMES: tuple[Figure, ...] = (
    "sll_db",
    "cost",
    "ripple_db",
    "hpbw_deg",
    "directivity_dbi",
    "sll_all_planes_db",
    "worst_null_db",
    "seconds",
)


class Range(TypedDict):
    """The limits of a number, and its default."""

    lowest: float
    highest: float
    default: float


class NamedFigure(TypedDict):
    """What a figure is called wherever it is shown, and its unit."""

    name: str
    unit: str


class Declared(TypedDict):
    """What every page is given as it loads."""

    paths: dict[str, str]
    page_names: dict[str, str]
    #: The label of each field of Synthesize and Explore, by a path that has no list indexes.
    fields: dict[str, str]
    figures: dict[str, NamedFigure]
    #: The keys of the figures that a sweep can show, in the order of its menu.
    outcomes: list[str]
    #: By tag, the title of each algorithm, control, taper, textbook method and shape.
    titles: dict[str, str]
    #: By tag, each algorithm's short name.
    labels: dict[str, str]
    #: The tags of the population methods.
    searches: list[str]
    most_nulls: int
    most_interferers: int
    most_file_bytes: int
    most_pattern_bytes: int
    most_steps: int
    #: In characters.
    longest_step_text: int
    longest_lecture_title: int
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
        "paths": PATHS | {"papers": "/papers", "learn": "/learn"},
        "page_names": PAGE_NAMES,
        "fields": labels_of(Spec) | labels_of(Exploration),
        "figures": {key: {"name": name, "unit": unit} for key, (name, unit) in FIGURE_NAMES.items()},
        "outcomes": list(OUTCOMES),
        "titles": {variant.tag(): variant.title for variant in variants},
        "labels": {tag: style.short_label for tag, style in algorithm_styles().items()},
        "searches": [method.tag() for method in get_args(PopulationMethod)],
        "most_nulls": MAX_NULLS,
        "most_interferers": MAX_INTERFERERS,
        "most_file_bytes": MAX_FILE_BYTES,
        "most_pattern_bytes": PATTERN_SIZE.file_bytes,
        "most_steps": MAX_STEPS,
        "longest_step_text": MAX_STEP_TEXT,
        "longest_lecture_title": MAX_TITLE,
        "null_depth_db": {"lowest": depth.limits[0], "highest": depth.limits[1], "default": Null().depth_db},
        "angle_step_deg": angle.step,
        "noise_db": NOISE_DB,
        "null_tolerance_db": TOLERANCE_DB,
        "ripple_margin": RIPPLE_TOLERANCE,
    }
