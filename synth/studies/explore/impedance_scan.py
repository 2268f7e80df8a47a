"""How the active impedances of coupled dipoles change as the beam is steered through its cut."""

from dataclasses import dataclass, replace

import numpy as np

from synth.arrays.design import Design
from synth.arrays.hardware import Hardware
from synth.metrics.cuts import Beam, Cut
from synth.schema.types import Complexes, Floats

#: A scan takes the finest of these steps, in degrees, that keeps its impedances to about this many.
#: A large array's impedances peak within a few degrees as a grating lobe comes into view, so none is coarser.
_SCAN_STEPS_DEG = (1, 2)
_MOST_IMPEDANCES = 48_000


@dataclass(frozen=True)
class ImpedanceScan:
    """The active impedance of every element at each steering angle."""

    #: Where the beam is steered to in its cut, rising.
    angles_deg: Floats
    #: The index of the design's own angle.
    present: int
    #: A row for each element and a column for each angle. It is NaN where the element's source is off.
    ohms: Complexes


def impedance_scan(ideal: Design, beam: Beam, hardware: Hardware) -> ImpedanceScan:
    """Steer the ideal weights to each angle of the beam's cut, and find the impedances of the design as it is built.

    The hardware is applied at every angle, because phase shifters round differently at each.
    """
    array, cut = ideal.array, beam.cut
    own_deg = beam.angle_deg % 360 if cut.closed else beam.angle_deg
    angles = np.union1d(_scan_angles(cut, len(array)), [own_deg])
    directions = cut.directions(np.array([cut.coordinate(angle) for angle in angles]))
    unsteered = ideal.weights * array.steering(beam.direction).conj()
    steered = [replace(ideal, weights=unsteered * phases) for phases in array.steering(directions)]
    present = int(np.searchsorted(angles, own_deg))
    steered[present] = ideal
    voltages = np.transpose([hardware.realise(design).weights for design in steered])
    return ImpedanceScan(angles, present, array.active_impedances(voltages))


def _scan_angles(cut: Cut, count: int) -> Floats:
    first, last = (0, 360) if cut.closed else (-90, 90)
    fitting = (step for step in _SCAN_STEPS_DEG if count * (last - first) / step <= _MOST_IMPEDANCES)
    return np.arange(first, last + 1.0, next(fitting, _SCAN_STEPS_DEG[-1]))
