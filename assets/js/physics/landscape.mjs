// The array that a point of a landscape stands for, and its pattern.
import { factorAlong, RADIANS } from "./field.mjs";

/** @import { LineDesign, Terrain } from "../messages.d.ts" */

/** Over sin θ: 40 to a lobe of the longest array. */
const SAMPLES = 801;

/**
 * @param {Terrain} terrain
 * @param {number[]} point
 * @returns {LineDesign}
 */
export function designAt({ corners: [origin, across, up] }, [x, y]) {
  /** @param {keyof LineDesign} key */
  const blended = (key) => origin[key].map((at, n) => at + x * (across[key][n] - at) + y * (up[key][n] - at));
  return { positions: blended("positions"), amplitudes: blended("amplitudes") };
}

/**
 * Each angle in degrees with its level in dB. The weights are positive, so the beam is their sum.
 * @param {LineDesign} design
 */
export function patternOf({ positions, amplitudes }) {
  const design = { positions: positions.map((x) => [x, 0]), amplitudes, phases_deg: amplitudes.map(() => 0) };
  const { re, im } = factorAlong(design, -1, 0, 2 / (SAMPLES - 1), 0, SAMPLES);
  const beam = amplitudes.reduce((sum, amplitude) => sum + amplitude);
  return Array.from(re, (_, k) => [
    Math.asin((2 * k) / (SAMPLES - 1) - 1) / RADIANS,
    20 * Math.log10(Math.hypot(re[k], im[k]) / beam),
  ]);
}
