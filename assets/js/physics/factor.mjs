// The exact field in any direction, for a layout that need not be flat.
import { DECLARED } from "../declared.mjs";
import { elementField, facesOutward, outwardField, RADIANS, radiating } from "./field.mjs";

/** @import { Direction } from "./directions.mjs" */
/** @import { Currents, DesignView, Excitation } from "../messages.d.ts" */

/**
 * The distinct items, and each item's place among them.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => unknown} [keyOf]
 */
export function grouped(items, keyOf = (item) => item) {
  /** @type {Item[]} */
  const distinct = [];
  const places = new Map();
  const index = Int32Array.from(items, (item) => {
    const key = keyOf(item);
    if (!places.has(key)) places.set(key, distinct.push(item) - 1);
    return places.get(key);
  });
  return { distinct, index };
}

/**
 * The array factor's real and imaginary parts. Elements in one column or row share a phasor, so a grid needs few sines.
 * @param {DesignView} design
 * @returns {(direction: Direction) => number[]}
 */
export function factorOf(design) {
  const { positions } = design;
  /** @type {Currents} */
  const { amplitudes, phases_deg: phases } = radiating(design);
  const re = Float64Array.from(amplitudes, (amplitude, n) => amplitude * Math.cos(phases[n] * RADIANS));
  const im = Float64Array.from(amplitudes, (amplitude, n) => amplitude * Math.sin(phases[n] * RADIANS));
  if (facesOutward(design.element)) return outwardFactor(design, re, im);
  const columns = grouped(positions.map(([x]) => x));
  const rows = grouped(positions, ([, y, z]) => (z ? `${y} ${z}` : y));
  const [cos, sin] = [0, 1].map(() => new Float64Array(columns.distinct.length));
  const [rowRe, rowIm] = [0, 1].map(() => new Float64Array(rows.distinct.length));
  return ([u, v, w]) => {
    for (let k = 0; k < cos.length; k++) {
      cos[k] = Math.cos(2 * Math.PI * columns.distinct[k] * u);
      sin[k] = Math.sin(2 * Math.PI * columns.distinct[k] * u);
    }
    rowRe.fill(0);
    rowIm.fill(0);
    for (let n = 0; n < re.length; n++) {
      const column = columns.index[n];
      rowRe[rows.index[n]] += re[n] * cos[column] - im[n] * sin[column];
      rowIm[rows.index[n]] += re[n] * sin[column] + im[n] * cos[column];
    }
    let real = 0;
    let imaginary = 0;
    for (let k = 0; k < rowRe.length; k++) {
      const phase = 2 * Math.PI * (rows.distinct[k][1] * v + (rows.distinct[k][2] ?? 0) * w);
      const [c, s] = [Math.cos(phase), Math.sin(phase)];
      real += rowRe[k] * c - rowIm[k] * s;
      imaginary += rowRe[k] * s + rowIm[k] * c;
    }
    return [real, imaginary];
  };
}

/**
 * The whole field of elements that look away from the z axis. Those in one column of a cylinder share their pattern.
 * @param {DesignView} design
 * @param {Float64Array} re The weights' real parts.
 * @param {Float64Array} im
 * @returns {(direction: Direction) => number[]}
 */
function outwardFactor({ positions, element }, re, im) {
  const columns = grouped(positions, ([x, y]) => `${x} ${y}`);
  const facings = columns.distinct.map(([x, y]) => [x / Math.hypot(x, y), y / Math.hypot(x, y)]);
  return (direction) => {
    const [u, v, w] = direction;
    const gains = facings.map(([x, y]) => outwardField(element, x, y, direction));
    let real = 0;
    let imaginary = 0;
    for (let n = 0; n < re.length; n++) {
      const gain = gains[columns.index[n]];
      if (!gain) continue;
      const phase = 2 * Math.PI * (positions[n][0] * u + positions[n][1] * v + (positions[n][2] ?? 0) * w);
      const [cos, sin] = [gain * Math.cos(phase), gain * Math.sin(phase)];
      real += re[n] * cos - im[n] * sin;
      imaginary += re[n] * sin + im[n] * cos;
    }
    return [real, imaginary];
  };
}

/**
 * The level in dB, no lower than the noise.
 * @param {DesignView} design
 * @param {Direction} direction
 */
export function levelAt(design, direction) {
  const [u, v, w] = direction;
  const field = Math.hypot(...factorOf(design)(direction)) * elementField(design.element, u, v, w * w);
  return Math.max(20 * Math.log10(field / (design.peak || 1)), DECLARED.noise_db);
}

/**
 * A design's positions and weights, and nothing else of it.
 * @type {(design: Excitation) => Excitation}
 */
export const weightsOf = ({ positions, amplitudes, phases_deg }) => ({ positions, amplitudes, phases_deg });
