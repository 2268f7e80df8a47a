"""What a search may change. A new control is one file here and one name in the union."""

from synth.problems.controls.mom import Moments
from synth.problems.controls.position import Position
from synth.problems.controls.thinning import Thinning
from synth.problems.controls.weights import Amplitude, Complex, Phase

Control = Amplitude | Complex | Phase | Position | Thinning | Moments

__all__ = ["Amplitude", "Complex", "Control", "Moments", "Phase", "Position", "Thinning"]
