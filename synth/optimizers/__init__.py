"""Population methods. They search the unit cube through ask and tell, and know nothing of antennas.

A new one is one file here and one name in the union.
"""

from synth.optimizers.apso import APSO
from synth.optimizers.cma import CMAES
from synth.optimizers.csa import CSA
from synth.optimizers.de import DE
from synth.optimizers.ga import GA
from synth.optimizers.mde import MDE
from synth.optimizers.pso import PSO

PopulationMethod = GA | DE | MDE | PSO | APSO | CSA | CMAES

__all__ = ["APSO", "CMAES", "CSA", "DE", "GA", "MDE", "PSO", "PopulationMethod"]
