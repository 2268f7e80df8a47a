"""What mutual coupling does to a design: its pattern without it, and the impedances that its sources see."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from typing_extensions import TypedDict

from synth.arrays.design import Design
from synth.metrics.cuts import Beam, Cut
from synth.metrics.pattern import Pattern
from synth.schema.types import Floats
from synth.web.messages.views import DesignView, sketch_of

#: A scan takes the finest of these steps, in degrees, that keeps its impedances to about this many.
#: A large array's impedances peak within a few degrees as a grating lobe comes into view, so none is coarser.
_SCAN_STEPS_DEG = (1, 2)
_MOST_IMPEDANCES = 48_000
#: Below this share of the largest voltage, a source is off.
_OFF = 1e-9


class CouplingView(TypedDict):
    #: The same weights on dipoles that do not couple.
    without: DesignView
    #: The resistance and the reactance of one dipole alone, in ohms.
    alone: list[float]
    #: Where the beam is steered to in its cut. ``present`` is the index of the design's own angle.
    scan_deg: list[float]
    present: int
    #: Active impedances in ohms, with a row for each element and a column for each angle.
    resistance: list[list[float | None]]
    reactance: list[list[float | None]]


def coupling_view(ideal: Design, beam: Beam, realise: Callable[[Design], Design]) -> CouplingView:
    """``realise`` gives a design as it is built, which for phase shifters differs at every angle of the scan."""
    array, cut = ideal.array, beam.cut
    own_deg = beam.angle_deg % 360 if cut.closed else beam.angle_deg
    angles = np.union1d(_scan_angles(cut, len(array)), [own_deg])
    directions = cut.directions(np.array([cut.coordinate(angle) for angle in angles]))
    unsteered = ideal.weights * array.steering(beam.direction).conj()
    present, built = int(np.searchsorted(angles, own_deg)), realise(ideal)
    scan = [realise(replace(ideal, weights=unsteered * phases)).weights for phases in array.steering(directions)]
    scan[present] = built.weights
    voltages = np.transpose(scan)
    currents = array.currents @ voltages
    # An element whose source is off is only a load, and the ratio would be minus the source's own impedance.
    is_driven = (np.abs(voltages) > _OFF * np.abs(voltages).max()) & (currents != 0)
    ohms = np.where(is_driven, array.impedances @ currents / np.where(is_driven, currents, 1), complex(np.nan, np.nan))
    alone = array.impedances[0, 0]
    return {
        "without": sketch_of(Pattern(Design(array.uncoupled, built.weights), beam)),
        "alone": [round(float(alone.real), 2), round(float(alone.imag), 2)],
        "scan_deg": angles.tolist(),
        "present": present,
        "resistance": _listed(ohms.real),
        "reactance": _listed(ohms.imag),
    }


def _scan_angles(cut: Cut, count: int) -> Floats:
    first, last = (0, 360) if cut.closed else (-90, 90)
    fitting = (step for step in _SCAN_STEPS_DEG if count * (last - first) / step <= _MOST_IMPEDANCES)
    return np.arange(first, last + 1.0, next(fitting, _SCAN_STEPS_DEG[-1]))


def _listed(ohms: Floats) -> list[list[float | None]]:
    rows: list[list[float | None]] = np.where(np.isnan(ohms), np.array(None), ohms.round(2)).tolist()
    return rows
