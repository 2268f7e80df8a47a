"""The cost, in dB: a sidelobe measure plus a penalty for each part of the goal that is missed."""

import numpy as np

from synth.arrays.design import FLOOR
from synth.problems.goal import Goal
from synth.problems.probes import AIM_OFFSET
from synth.problems.readings import Readings
from synth.types import Floats

#: A difference pattern's boresight counts as a null of this depth.
BORESIGHT_DB = -60.0
#: Its taller lobe may stand this far above the mean of the two.
TALLER_LOBE_DB = 0.4

# These are steeper than what the sidelobes usually gain by missing that part of the goal.
_DB_A_LOBE_OFF_AIM = 60
_MOST_FOR_AIM = 20
_DB_A_SHARE_OF_WIDTH = 200
_DB_A_DB_OF_IMBALANCE = 3
_DB_THAT_HALVE_THE_GAIN = 2
#: A search aims a little past each limit, since it sees only samples.
_NULL_MARGIN_DB = 0.1
_WIDTH_MARGIN = 0.002


def to_db(amplitudes: Floats) -> Floats:
    levels: Floats = 20 * np.log10(np.maximum(amplitudes, FLOOR**0.5))
    return levels


class Cost:
    def __init__(self, goal: Goal, min_efficiency: float | None, offset_db: float, *, strict: bool) -> None:
        """Where an optimum exists the cost is ``strict``: missing a limit must never be a way to beat it."""
        self.goal, self.min_efficiency, self.offset_db, self.strict = goal, min_efficiency, offset_db, strict
        self.depths_db = np.array([null.depth_db for null in goal.nulls])

    def __call__(self, readings: Readings, *, exact: bool = False) -> Floats:
        goal, level, margin = self.goal, readings.level.astype(float), 0 if exact else 1
        if goal.cost == "power" and readings.nulls is not None:
            level = np.sqrt(level**2 + (readings.nulls**2).sum(axis=1))
        cost, misses = to_db(level) - self.offset_db, []
        if goal.cost != "power" and readings.nulls is not None:
            misses.append(_excess(to_db(readings.nulls) + margin * _NULL_MARGIN_DB, self.depths_db).sum(axis=1))
        if readings.boresight is not None:
            misses.append(_excess(to_db(readings.boresight), BORESIGHT_DB))
        if readings.efficiency is not None and self.min_efficiency:
            misses.append(_excess(-to_db(readings.efficiency / self.min_efficiency) / 2, 0))
        if readings.beside is not None:
            # Near a peak, the level rises by about 2 x AIM_OFFSET for each lobe width that it is off aim.
            lobes_off = _excess(readings.beside, 1) / (2 * AIM_OFFSET)
            misses.append(_MOST_FOR_AIM * np.tanh(lobes_off * _DB_A_LOBE_OFF_AIM / _MOST_FOR_AIM))
        if readings.taller_lobe is not None:
            misses.append(_DB_A_DB_OF_IMBALANCE * _excess(to_db(readings.taller_lobe), TALLER_LOBE_DB))
        if misses:
            missed_db = np.sum(misses, axis=0)
            if self.strict:
                # Near a goal's limit a dB of null buys many dB of sidelobe, so a miss also forfeits that gain.
                cost = np.maximum(cost, cost / (1 + missed_db / _DB_THAT_HALVE_THE_GAIN))
            cost += missed_db
        if readings.width_deg is not None and goal.hold_deg:
            stray = np.abs(readings.width_deg / goal.hold_deg - 1)
            cost += _DB_A_SHARE_OF_WIDTH * _excess(stray, goal.tolerance - margin * _WIDTH_MARGIN)
        return cost


def _excess(values: Floats, limit: Floats | float) -> Floats:
    excess: Floats = np.maximum(values - limit, 0)
    return excess
