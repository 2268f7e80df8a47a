// The power along a cut at any angle, for a cost that does not grow with the number of elements.
// The array factor is band-limited, so a few exact samples a lobe determine all that lies between them.
import { around, directionIn } from "./directions.mjs";
import { factorOf } from "./factor.mjs";
import { elementField, extentOf, facesOutward, factorAlong, RADIANS } from "./field.mjs";

/** @import { Plane } from "./directions.mjs" */
/** @import { DesignView } from "../messages.d.ts" */
/** @typedef {{ re: Float64Array, im: Float64Array }} Samples */

// Lagrange's remainder is about (π / 2 / SAMPLES_A_LOBE) ** TAPS / 6 of the beam's field, which is −195 dB.
const SAMPLES_A_LOBE = 4;
const TAPS = 22;
// The samples run on past both ends, so that every angle has its taps on either side.
const MARGIN = TAPS;
// Round a small ring the field has more harmonics than its size suggests.
const SPARE_WAVELENGTHS = 8;

/** Barycentric weights for even steps are the binomial coefficients, with alternating signs. */
const WEIGHTS = new Float64Array(TAPS).fill(1);
for (let k = 1; k < TAPS; k++) WEIGHTS[k] = (-WEIGHTS[k - 1] * (TAPS - k)) / k;

/**
 * `power` is relative to 0 dB and takes degrees. `lobe` is about the narrowest that a lobe usually is, in degrees.
 * @param {DesignView} design
 * @param {Plane} plane
 * @returns {{ power: (angle: number) => number, lobe: number }}
 */
export function patternIn(design, plane) {
  if (facesOutward(design.element)) return summedIn(design, plane);
  const positions = centred(design.positions);
  const [cos, sin] = [Math.cos(plane.phi_deg * RADIANS), Math.sin(plane.phi_deg * RADIANS)];
  // In a plane φ a flat layout's lobes are evenly wide in sin θ, as a row's are in any plane that holds it.
  // Anywhere else they are so in the angle.
  const bySine =
    !plane.azimuth && positions.every(([x, y, z]) => !z && (!plane.tilt_deg || Math.abs(y * cos - x * sin) < 1e-9));
  const reach = positions.map(([x, y, z]) => (bySine ? Math.abs(x * cos + y * sin) : Math.hypot(x, y, z)));
  const aperture = 2 * Math.max(...reach) + SPARE_WAVELENGTHS;
  const step = 1 / (SAMPLES_A_LOBE * aperture);
  const [low, high] = bySine ? [-1, 1] : plane.azimuth ? [0, 2 * Math.PI] : [-Math.PI / 2, Math.PI / 2];
  const first = low - MARGIN * step;
  const count = Math.ceil((high - low) / step) + 2 * MARGIN;
  const samples = bySine
    ? factorAlong({ ...design, positions }, first * cos, first * sin, step * cos, step * sin, count)
    : factorAround({ ...design, positions }, plane, first, step, count);

  /** @param {number} angle */
  function elementAt(angle) {
    if (design.element.kind === "isotropic") return 1;
    const [u, v, w] = directionIn(plane, angle);
    return elementField(design.element, u, v, w * w);
  }

  /** @param {number} angle */
  function power(angle) {
    const t = bySine ? Math.sin(angle * RADIANS) : (plane.azimuth ? around(angle) : angle) * RADIANS;
    return powerBetween(samples, (t - first) / step) * (elementAt(angle) / (design.peak || 1)) ** 2;
  }
  return { power, lobe: 1 / aperture / RADIANS };
}

/**
 * An outward element's pattern has corners, which no interpolation follows, so every angle takes the whole sum.
 * @type {typeof patternIn}
 */
function summedIn(design, plane) {
  const factor = factorOf(design);
  /** @param {number} angle */
  const power = (angle) => (Math.hypot(...factor(directionIn(plane, angle))) / (design.peak || 1)) ** 2;
  return { power, lobe: 1 / (extentOf(design) + SPARE_WAVELENGTHS) / RADIANS };
}

/**
 * Moving the array changes no level, and about its centre the field turns the most slowly.
 * @param {number[][]} positions
 */
function centred(positions) {
  const [x0, y0, z0] = [0, 1, 2].map((axis) => {
    const values = positions.map((place) => place[axis] ?? 0);
    return (Math.min(...values) + Math.max(...values)) / 2;
  });
  return positions.map(([x, y, z = 0]) => [x - x0, y - y0, z - z0]);
}

/**
 * The array factor at even steps of a plane's angle.
 * @param {DesignView} design
 * @param {Plane} plane
 * @param {number} first In radians, as is `step`.
 * @param {number} step
 * @param {number} count
 * @returns {Samples}
 */
function factorAround(design, plane, first, step, count) {
  const [re, im, factor] = [new Float64Array(count), new Float64Array(count), factorOf(design)];
  for (let k = 0; k < count; k++) [re[k], im[k]] = factor(directionIn(plane, (first + k * step) / RADIANS));
  return { re, im };
}

/**
 * @param {Samples} samples
 * @param {number} place An index, which need not be whole.
 */
function powerBetween({ re, im }, place) {
  if (Number.isInteger(place)) return re[place] ** 2 + im[place] ** 2;
  const start = Math.floor(place) - TAPS / 2 + 1;
  let real = 0;
  let imaginary = 0;
  let total = 0;
  for (let k = 0; k < TAPS; k++) {
    const weight = WEIGHTS[k] / (place - start - k);
    real += weight * re[start + k];
    imaginary += weight * im[start + k];
    total += weight;
  }
  return (real * real + imaginary * imaginary) / (total * total);
}
