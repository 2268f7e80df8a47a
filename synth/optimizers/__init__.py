"""Population methods. They search the unit cube through ask and tell, and know nothing of antennas.

A new method is one file here and one import below: see docs/extending.md.
"""

from functools import reduce
from inspect import isclass
from operator import or_
from typing import TYPE_CHECKING

from synth.optimizers import base

# The form's menu has them in this order.
# isort: off
from synth.optimizers.ga import GA as GA
from synth.optimizers.de import DE as DE
from synth.optimizers.mde import MDE as MDE
from synth.optimizers.pso import PSO as PSO
from synth.optimizers.apso import APSO as APSO
from synth.optimizers.csa import CSA as CSA
from synth.optimizers.cma import CMAES as CMAES
from synth.optimizers.lshade import LSHADE as LSHADE
from synth.optimizers.random_search import RandomSearch as RandomSearch
# isort: on

_IMPORTED = [item for item in globals().values() if isclass(item) and issubclass(item, base.Settings)]
if TYPE_CHECKING:
    PopulationMethod = base.Settings
else:
    #: The union of every method that is imported above.
    PopulationMethod = reduce(or_, _IMPORTED)
