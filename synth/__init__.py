"""Antenna-array pattern synthesis. The names in ``__all__`` are the public interface; all else may change."""

from synth.analysis import Analysis
from synth.api import analyze, compare, problem, read_element, read_layout, reproduce, run
from synth.files.element_patterns import ElementPattern
from synth.files.layouts import Layout
from synth.result import Result
from synth.schema.errors import InputError
from synth.spec import Spec
from synth.studies.compare.comparison import Comparison
from synth.version import __version__ as __version__

__all__ = [
    "Analysis",
    "Comparison",
    "ElementPattern",
    "InputError",
    "Layout",
    "Result",
    "Spec",
    "analyze",
    "compare",
    "problem",
    "read_element",
    "read_layout",
    "reproduce",
    "run",
]
