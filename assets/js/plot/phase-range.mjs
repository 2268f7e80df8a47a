// The range that a plot of phases covers: round numbers that hold the data.

/** @import { DesignView } from "../messages.d.ts" */
/** @typedef {{ low: number, high: number, step: number }} PhaseRange */

/** @type {PhaseRange} */
export const WHOLE_TURN = { low: -180, high: 180, step: 90 };
const STEPS = [1, 2, 5, 10, 15, 30, 45];
const MOST_STEPS = 5;
/** Less than this is rounding error. */
const TINY_DEG = 1e-3;

/**
 * Null for an element that is off. Half a turn is always +180°, whichever way it was rounded.
 * @param {DesignView} design
 */
export const phasesOf = ({ amplitudes, phases_deg: phases }) =>
  phases.map((phase, at) => (amplitudes[at] ? (phase < TINY_DEG - 180 ? 180 : phase) : null));

/**
 * It always holds zero. Phases that are all zero have no scale of their own, and get the whole turn.
 * @param {DesignView} design
 * @returns {PhaseRange}
 */
export function phaseRange(design) {
  const phases = phasesOf(design).map((phase) => phase ?? 0);
  const [least, most] = [Math.min(0, ...phases), Math.max(0, ...phases)];
  const ranges = STEPS.map((step) => ({
    low: step * Math.floor((least + TINY_DEG) / step),
    high: step * Math.ceil((most - TINY_DEG) / step),
    step,
  }));
  return ranges.find(({ low, high, step }) => high > low && high - low <= MOST_STEPS * step) ?? WHOLE_TURN;
}
