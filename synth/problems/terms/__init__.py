"""The terms that a goal is made of. Each measures one property of a design; base.py says how.

A new term is one file here and one import below: see docs/extending.md.
"""

from inspect import isclass

from synth.problems.terms import base

# A verdict lists what was missed in this order.
# isort: off
from synth.problems.terms.nulls import Null as Null
from synth.problems.terms.shape import Ripple as Ripple
from synth.problems.terms.aim import Aim as Aim
from synth.problems.terms.nulls import Boresight as Boresight
from synth.problems.terms.twins import TwinLobes as TwinLobes
from synth.problems.terms.beamwidth import Beamwidth as Beamwidth
from synth.problems.terms.efficiency import Efficiency as Efficiency
from synth.problems.terms.grating import GratingLobe as GratingLobe
from synth.problems.terms.sidelobes import Sidelobes as Sidelobes
from synth.problems.terms.shape import BeyondTransitions as BeyondTransitions
from synth.problems.terms.means import ChebyshevDistance as ChebyshevDistance
from synth.problems.terms.means import MeanPower as MeanPower
# isort: on

#: Every term that is imported above.
TERMS = [item for item in globals().values() if isclass(item) and issubclass(item, base.Term)]
