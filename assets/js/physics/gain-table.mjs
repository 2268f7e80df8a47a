// An element's pattern from a table of gains, interpolated in dB exactly as synth/arrays/elements/gain_table.py does.
import { DECLARED } from "../declared.mjs";

/** @typedef {{ theta_deg: number[], phi_deg?: number[], gain_db: (number | number[])[] }} TableElement */
/**
 * The planes run from the first once round to the same plane again. Each has a row of gains, relative to the highest.
 * @typedef {{ thetas: number[], phis: number[], rows: Float64Array[] }} Grid
 */

const DEGREES = 180 / Math.PI;
/** Beyond its last θ an outward element fades to silence over this many degrees. */
const OUTWARD_FADE_DEG = 10;

/** @type {WeakMap<TableElement, Grid>} */
const grids = new WeakMap();

/** @param {number} angle */
function withinTurn(angle) {
  const rest = angle % 360;
  return rest < 0 ? rest + 360 : rest;
}

/**
 * Planes that cover only a quarter or a half of the circle are mirrored into the rest.
 * @param {TableElement} element
 * @returns {Grid}
 */
function gridOf({ theta_deg: thetas, phi_deg: given = [], gain_db: gains }) {
  const table = /** @type {number[][]} */ (given.length ? gains : [gains]);
  const highest = Math.max(...table.map((row) => Math.max(...row)));
  let planes = table.map((row, at) => ({
    phi: given[at] ?? 0,
    row: Float64Array.from(row, (gain) => Math.max(gain - highest, DECLARED.noise_db)),
  }));
  for (const last of [90, 180]) {
    if (!planes.every(({ phi }) => phi >= 0 && phi <= last)) continue;
    planes = [...planes, ...planes.map(({ phi, row }) => ({ phi: 2 * last - phi, row }))];
  }
  // Of two rows for one plane the first counts, and a Map keeps the last.
  const distinct = new Map(planes.toReversed().map(({ phi, row }) => [withinTurn(phi), row]));
  const sorted = [...distinct].sort(([a], [b]) => a - b);
  sorted.push([sorted[0][0] + 360, sorted[0][1]]);
  return { thetas, phis: sorted.map(([phi]) => phi), rows: sorted.map(([, row]) => row) };
}

/**
 * The index of the knot below a value.
 * @param {number} value
 * @param {number[]} knots
 */
function knotBelow(value, knots) {
  let low = 0;
  let high = knots.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * The field in a direction, by the element's own axes. Only an outward element is read behind, where a table may end.
 * @param {TableElement} element
 * @param {number} u
 * @param {number} v
 * @param {number} w
 */
export function tableField(element, u, v, w) {
  let grid = grids.get(element);
  if (!grid) {
    grid = gridOf(element);
    grids.set(element, grid);
  }
  const { thetas, phis, rows } = grid;
  const offAxis = Math.atan2(Math.sqrt(u * u + v * v), w) * DEGREES;
  const theta = Math.min(offAxis, thetas[thetas.length - 1]);
  const share = Math.max(1 - (offAxis - theta) / OUTWARD_FADE_DEG, 0);
  const phi = withinTurn(Math.atan2(v, u) * DEGREES - phis[0]) + phis[0];
  const column = knotBelow(theta, thetas);
  const row = knotBelow(phi, phis);
  const right = (theta - thetas[column]) / (thetas[column + 1] - thetas[column]);
  const down = (phi - phis[row]) / (phis[row + 1] - phis[row]);
  const near = (1 - right) * rows[row][column] + right * rows[row][column + 1];
  const far = (1 - right) * rows[row + 1][column] + right * rows[row + 1][column + 1];
  return share * 10 ** (((1 - down) * near + down * far) / 20);
}
