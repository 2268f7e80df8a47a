// The points of a drawn pattern. Even samples would cut each null off wherever they happened to fall,
// so every peak and minimum is searched for and drawn at its own level.
import { DECLARED } from "../declared.mjs";
import { patternIn } from "./interpolation.mjs";

/** @import { Plane } from "./directions.mjs" */
/** @import { DesignView } from "../messages.d.ts" */
/** @typedef {Plane & { centre_deg?: number }} Centred The array's own plane may name the middle of its turn. */
/** @typedef {Centred & { marks: number[] }} Cut Its `marks` are angles to hit exactly, such as a goal's nulls. */
/** @typedef {{ angle: number, power: number }} Point */
/** @typedef {{ angles: number[], levels: number[] }} Curve */
/** @typedef {ReturnType<typeof patternIn>} Pattern */
/** @typedef {{ even: Point[], peaks: Point[], minima: Point[] }} Survey */

/** Below this nothing can be told from rounding error. */
export const NOISE_POWER = 10 ** (DECLARED.noise_db / 10);
/** About a plot's width in pixels. */
const COLUMNS = 500;
/** With more lobes in view than this, they are a solid band, and its outline is all that needs drawing. */
const MOST_LOBES = 700;
const SAMPLES_A_LOBE = 10;
/** Two nulls can lie far closer than a lobe is wide, so the steps beside a minimum are split into this many. */
const SPLIT = 8;
// Each round of the search narrows it by 0.618. A peak is flat, but a null needs ten digits to reach the noise.
const PEAK_ROUNDS = 14;
const MINIMUM_ROUNDS = 44;
const GOLDEN = (3 - Math.sqrt(5)) / 2;

/** @type {WeakMap<DesignView, { key: string, pattern: Pattern, whole: Survey, curves: Map<string, Curve> }>} */
const known = new WeakMap();

/** @param {Centred} plane */
export const rangeOf = ({ azimuth, centre_deg: centre = 180 }) => (azimuth ? [centre - 180, centre + 180] : [-90, 90]);

/**
 * The same direction, by the angle that it has in a cut's range.
 * @param {Centred} plane
 * @param {number} angle
 */
export const inRange = (plane, angle) =>
  plane.azimuth ? angle - 360 * Math.floor((angle - rangeOf(plane)[0]) / 360) : angle;

/** @param {Point} point */
const levelOf = ({ power }) => 10 * Math.log10(power);

/**
 * The whole cut, and in finer steps the part of it that a user has zoomed in on.
 * @param {DesignView} design
 * @param {Cut} cut
 * @param {number[]} [zoom]
 * @returns {Curve}
 */
export function curveOf(design, cut, zoom = rangeOf(cut)) {
  const { pattern, whole, curves } = surveyed(design, cut);
  const [first, last] = rangeOf(cut);
  const [from, to] = [Math.max(Math.min(...zoom), first), Math.min(Math.max(...zoom), last)];
  const key = JSON.stringify([from, to, cut.marks]);
  const kept = curves.get(key);
  if (kept) return kept;
  let points = toDraw(whole, first, last);
  if (from < to && to - from < last - first) {
    const outside = points.filter(({ angle }) => angle < from || angle > to);
    points = outside.concat(toDraw(survey(pattern, from, to), from, to));
  }
  points.push(...cut.marks.map((angle) => pointAt(pattern, inRange(cut, angle))));
  points.sort((a, b) => a.angle - b.angle);
  const curve = { angles: points.map(({ angle }) => angle), levels: points.map(levelOf) };
  // One for the zoom and one for the polar plot.
  if (curves.size > 1) curves.clear();
  curves.set(key, curve);
  return curve;
}

/**
 * Every peak in a cut, with its level in dB.
 * @param {DesignView} design
 * @param {Plane} plane
 */
export function peaksOf(design, plane) {
  return surveyed(design, plane).whole.peaks.map((point) => ({ angle: point.angle, level: levelOf(point) }));
}

/**
 * The peaks that a dip to half power parts from a range of angles, such as a shaped beam's top.
 * @type {(design: DesignView, plane: Plane, from: number, to: number) => ReturnType<typeof peaksOf>}
 */
export function lobesBeyond(design, plane, from, to) {
  const { pattern, whole } = surveyed(design, plane);
  const dipsBeside = (/** @type {number} */ end, /** @type {number} */ side) =>
    whole.minima
      .filter(({ angle, power }) => side * (angle - end) > 0 && power < pattern.power(end) / 2)
      .map(({ angle }) => angle);
  const [low, high] = [Math.max(...dipsBeside(from, -1)), Math.min(...dipsBeside(to, 1))];
  return peaksOf(design, plane).filter(({ angle }) => angle < low || angle > high);
}

/**
 * @param {DesignView} design
 * @param {Plane} plane
 * @param {number} angle
 */
export const levelIn = (design, plane, angle) => levelOf(pointAt(surveyed(design, plane).pattern, angle));

/**
 * @param {DesignView} design
 * @param {Centred} plane
 */
function surveyed(design, plane) {
  const key = `${plane.azimuth} ${plane.phi_deg} ${plane.tilt_deg ?? 0} ${rangeOf(plane)}`;
  let entry = known.get(design);
  if (entry?.key !== key) {
    const pattern = patternIn(design, plane);
    const [first, last] = rangeOf(plane);
    entry = { key, pattern, whole: survey(pattern, first, last), curves: new Map() };
    known.set(design, entry);
  }
  return entry;
}

/**
 * @param {Pattern} pattern
 * @param {number} angle
 * @returns {Point}
 */
const pointAt = (pattern, angle) => ({ angle, power: Math.max(pattern.power(angle), NOISE_POWER) });

/**
 * @param {Pattern} pattern
 * @param {number} from
 * @param {number} to
 * @returns {Survey}
 */
function survey(pattern, from, to) {
  const stride = Math.ceil((SAMPLES_A_LOBE * (to - from)) / pattern.lobe / COLUMNS);
  const steps = stride * COLUMNS;
  // A step beyond each end shows whether the pattern turns just inside it.
  const coarse = Array.from({ length: steps + 3 }, (_, k) => pointAt(pattern, from + ((to - from) * (k - 1)) / steps));
  const fine = splitAtMinima(pattern, coarse);
  /** @type {Survey} */
  const found = { even: coarse.slice(1, -1).filter((_, k) => k % stride === 0), peaks: [], minima: [] };
  for (let k = 1; k < fine.length - 1; k++) {
    const sign = turnAt(fine, k);
    if (!sign) continue;
    const point = turningPoint(pattern, fine[k - 1].angle, fine[k], fine[k + 1].angle, sign);
    if (point.angle >= from && point.angle <= to) (sign > 0 ? found.peaks : found.minima).push(point);
  }
  return found;
}

/**
 * 1 at a peak of the samples, −1 at a minimum, and else 0. The rounding errors of a flat pattern are neither.
 * @param {Point[]} points
 * @param {number} k
 */
function turnAt(points, k) {
  if (k < 1 || k > points.length - 2) return 0;
  const before = points[k].power - points[k - 1].power;
  const after = points[k].power - points[k + 1].power;
  if (Math.abs(before + after) < 1e-12 * points[k].power) return 0;
  if (before > 0 && after >= 0) return 1;
  return before < 0 && after <= 0 ? -1 : 0;
}

/**
 * @param {Pattern} pattern
 * @param {Point[]} points
 */
function splitAtMinima(pattern, points) {
  const step = (points[1].angle - points[0].angle) / SPLIT;
  const isMinimum = points.map((_, k) => turnAt(points, k) < 0);
  const split = [];
  for (let k = 0; k < points.length; k++) {
    split.push(points[k]);
    if (!(isMinimum[k - 1] || isMinimum[k] || isMinimum[k + 1] || isMinimum[k + 2])) continue;
    for (let part = 1; part < SPLIT; part++) split.push(pointAt(pattern, points[k].angle + part * step));
  }
  return split;
}

/**
 * A golden-section search for the peak (`sign` 1) or the minimum (−1) between two angles.
 * @param {Pattern} pattern
 * @param {number} low
 * @param {Point} best The best point so far, which lies between them.
 * @param {number} high
 * @param {number} sign
 */
function turningPoint(pattern, low, best, high, sign) {
  for (let round = sign > 0 ? PEAK_ROUNDS : MINIMUM_ROUNDS; round > 0; round--) {
    const upwards = high - best.angle > best.angle - low;
    const trial = pointAt(pattern, best.angle + GOLDEN * ((upwards ? high : low) - best.angle));
    const isBetter = sign * (trial.power - best.power) > 0;
    const worse = isBetter ? best : trial;
    if (isBetter) best = trial;
    if (worse.angle < best.angle) low = worse.angle;
    else high = worse.angle;
  }
  return best;
}

/**
 * @param {Survey} found
 * @param {number} from
 * @param {number} to
 */
function toDraw({ even, peaks, minima }, from, to) {
  if (peaks.length <= MOST_LOBES) return [...even, ...peaks, ...minima];
  /** @param {Point} point */
  const columnOf = ({ angle }) => Math.round((COLUMNS * (angle - from)) / (to - from));
  /** @type {(points: Point[], sign: number) => Point[]} */
  const outermost = (points, sign) => {
    /** @type {Map<number, Point>} */
    const best = new Map();
    for (const point of points) {
      const rival = best.get(columnOf(point));
      if (!rival || sign * (point.power - rival.power) > 0) best.set(columnOf(point), point);
    }
    return [...best.values()];
  };
  const outline = [...outermost(peaks, 1), ...outermost(minima, -1)];
  const filled = new Set(outline.map(columnOf));
  return [...outline, ...even.filter((_, column) => column % COLUMNS === 0 || !filled.has(column))];
}
