"""The controls: what a search may change, and how its genes become a design.

A new control is one file here and one import below: see docs/extending.md.
"""

from functools import reduce
from inspect import isclass
from operator import or_
from typing import TYPE_CHECKING

from synth.problems.controls import encoding

# The form's menu has them in this order.
# isort: off
from synth.problems.controls.weights import Amplitude as Amplitude
from synth.problems.controls.weights import Complex as Complex
from synth.problems.controls.weights import Phase as Phase
from synth.problems.controls.position import Position as Position
from synth.problems.controls.thinning import Thinning as Thinning
from synth.problems.controls.mom import Moments as Moments
# isort: on

_IMPORTED = [item for item in globals().values() if isclass(item) and issubclass(item, encoding.BaseControl)]
if TYPE_CHECKING:
    Control = encoding.BaseControl
else:
    #: The union of every control that is imported above.
    Control = reduce(or_, _IMPORTED)
