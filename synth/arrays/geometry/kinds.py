"""The kinds of array that a spec can name."""

from synth.arrays.geometry.base import Circular, Elliptical, Linear
from synth.arrays.geometry.planar import Concentric, Custom, Rectangular

Array = Linear | Circular | Elliptical | Rectangular | Concentric | Custom
