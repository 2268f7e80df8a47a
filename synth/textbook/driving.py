"""The methods prescribe currents, and coupled dipoles are driven by voltages."""

import numpy as np

from synth.arrays.design import Design
from synth.arrays.response import AntennaArray
from synth.schema.types import Complexes


def carrying(array: AntennaArray, currents: Complexes) -> Design:
    """The design whose elements carry these currents."""
    return Design(array, np.linalg.solve(array.currents, currents) if array.is_coupled else currents)
