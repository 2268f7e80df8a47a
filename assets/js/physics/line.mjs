// An evenly spaced line of isotropic elements, whose facts follow from a formula alone (Balanis, chapters 6 and 7).
import { clamp } from "../data.mjs";
import { factorOf } from "./factor.mjs";
import { RADIANS } from "./field.mjs";

/** @import { DesignView } from "../messages.d.ts" */

/**
 * Centred on the origin, and without figures. 0 dB stands for a field of `count`, which is a uniform beam's.
 * @param {number} count
 * @param {number} spacing
 * @param {(x: number, index: number) => number[]} [weightAt] An amplitude, and a phase in degrees.
 */
export function lineOf(count, spacing, weightAt = () => [1, 0]) {
  const xs = Array.from({ length: count }, (_, n) => spacing * (n - (count - 1) / 2));
  const weights = xs.map(weightAt);
  return /** @type {DesignView} */ ({
    positions: xs.map((x) => [x, 0]),
    amplitudes: weights.map(([amplitude]) => amplitude),
    phases_deg: weights.map(([, phase]) => phase),
    element: { kind: "isotropic" },
    peak: count,
  });
}

/**
 * The array factor's real and imaginary parts, where sin θ is `sine`. That may lie beyond the horizon.
 * @param {DesignView} line
 * @param {number} sine
 */
export const fieldOf = (line, sine) => factorOf(line)([sine, 0, 0]);

/**
 * The running sum of the elements' phasors in a direction: the origin, and then each one's head.
 * @param {DesignView} line
 * @param {number} angle
 */
export function phasorChain({ positions, amplitudes, phases_deg: phases }, angle) {
  const chain = [[0, 0]];
  positions.forEach(([x], n) => {
    const phase = phases[n] * RADIANS + 2 * Math.PI * x * Math.sin(angle * RADIANS);
    chain.push([chain[n][0] + amplitudes[n] * Math.cos(phase), chain[n][1] + amplitudes[n] * Math.sin(phase)]);
  });
  return chain;
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} steps
 */
export const evenly = (low, high, steps) =>
  Array.from({ length: steps + 1 }, (_, k) => low + ((high - low) * k) / steps);

/**
 * The phase step from each element to the next that steers a line to an angle: β = −360° d sin θ, within one turn.
 * @type {(spacing: number, angle: number) => number}
 */
export function phaseStepFor(spacing, angle) {
  const turns = -spacing * Math.sin(angle * RADIANS);
  return 360 * (Math.abs(turns) > 1 ? turns - Math.round(turns) : turns);
}

/**
 * The angles in view at which z = exp(j 2π d sin θ) meets a zero on the unit circle, in rising order.
 * @param {number} turns The zero's own angle.
 * @param {number} spacing
 */
export function nullsOfZero(turns, spacing) {
  const first = Math.ceil(-spacing - turns - 1e-9);
  const length = Math.floor(spacing - turns + 1e-9) - first + 1;
  return Array.from({ length }, (_, k) => Math.asin(clamp((turns + first + k) / spacing, -1, 1)) / RADIANS);
}
