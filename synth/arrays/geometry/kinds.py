"""The kinds of array that a spec can name. A new kind is one file here and one import below: see docs/extending.md."""

from functools import reduce
from inspect import isclass
from operator import or_
from typing import TYPE_CHECKING

from synth.arrays.geometry import base

# The form's menu has them in this order.
# isort: off
from synth.arrays.geometry.base import Linear as Linear
from synth.arrays.geometry.base import Circular as Circular
from synth.arrays.geometry.base import Elliptical as Elliptical
from synth.arrays.geometry.planar import Rectangular as Rectangular
from synth.arrays.geometry.planar import Concentric as Concentric
from synth.arrays.geometry.planar import Custom as Custom
# isort: on

_IMPORTED = [item for item in globals().values() if isclass(item) and issubclass(item, base.Geometry)]
if TYPE_CHECKING:
    Array = base.Geometry
else:
    #: The union of every kind that is imported above.
    Array = reduce(or_, _IMPORTED)
