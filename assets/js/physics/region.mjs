// The sidelobe region: all that the goal covers but the main-lobe region and its copies round grating lobes.
import { angleIn, around, directionIn, directionOf, dot, placed, planeOf } from "./directions.mjs";
import { RADIANS } from "./field.mjs";
import { edgesOf } from "./mask.mjs";

/** @import { Direction, Plane } from "./directions.mjs" */
/** @import { ProblemView } from "../messages.d.ts" */

/** The region's ends in a cut are sought between this many samples, and then by bisection. */
const SAMPLES = 1440;
const BISECTIONS = 24;

/**
 * The planes that the goal covers, the beam's first. There are none if it covers the whole sky.
 * @param {ProblemView} problem
 * @returns {Plane[]}
 */
export function coveredPlanes({ beam, spec: { goal } }) {
  if (goal.coverage === "hemisphere") return [];
  const others = beam.azimuth ? [] : goal.cuts_deg.filter((phi) => phi !== beam.phi_deg);
  return [beam, ...others.map((phi_deg) => ({ azimuth: false, phi_deg }))];
}

/** @param {ProblemView} problem */
export const nullsOf = ({ beam, spec: { goal } }) =>
  placed(goal.nulls, { ...planeOf(beam), phi_deg: beam.azimuth ? 0 : goal.cuts_deg[0] });

/**
 * What a direction lies in, if that keeps it out of the sidelobe region.
 * @param {ProblemView} problem
 * @param {Direction} direction
 * @returns {"main" | "grating" | null}
 */
export function lobeAt({ beam, spec, left_out_discs: discs }, direction) {
  if (dot(direction, directionOf(beam)) > Math.cos(((spec.goal.mainlobe_deg ?? 0) / 2) * RADIANS)) return "main";
  const isInDisc = discs?.centres.some(([u, v]) => Math.hypot(direction[0] - u, direction[1] - v) < discs.radius);
  return isInDisc ? "grating" : null;
}

/**
 * Its ranges of angle in a cut, as the plot's axis has them.
 * @param {ProblemView} problem
 * @param {Plane} [cut]
 * @returns {number[][]}
 */
export function sidelobeSpans(problem, cut = problem.beam) {
  const planes = coveredPlanes(problem);
  /** @param {Plane} plane */
  const isCut = (plane) => [0, 45].every((angle) => angleIn(cut, directionIn(plane, angle)) != null);
  if (planes.length && !planes.some(isCut)) return [];
  const isOwn = planes.length > 0 && isCut(problem.beam) && cut.phi_deg === problem.beam.phi_deg;
  return isOwn && (problem.left_out_deg?.length || !problem.left_out_discs)
    ? ownSpans(problem)
    : searchedSpans(problem, cut);
}

/** @param {ProblemView} problem */
function ownSpans({ beam, spec, left_out_deg: leftOut = [] }) {
  const half = (spec.goal.mainlobe_deg ?? 0) / 2;
  const centres = beam.azimuth ? [-360, 0, 360].map((turn) => around(beam.angle_deg) + turn) : [beam.angle_deg];
  const own = beam.shape ? [edgesOf(beam.shape)] : centres.map((centre) => [centre - half, centre + half]);
  const gaps = [...own, ...leftOut].sort((a, b) => a[0] - b[0]);
  const [first, last] = beam.azimuth ? [0, 360] : [-90, 90];
  const spans = [];
  let start = first;
  for (const [from, to] of [...gaps, [last, last]]) {
    const end = Math.min(from, last);
    // Where two gaps meet, rounding may leave a sliver between them.
    if (end - start > 1e-6) spans.push([start, end]);
    start = Math.max(start, to);
  }
  return spans;
}

/**
 * @param {ProblemView} problem
 * @param {Plane} cut
 */
function searchedSpans(problem, cut) {
  const [first, last] = cut.azimuth ? [0, 360] : [-90, 90];
  /** @param {number} angle */
  const counts = (angle) => !lobeAt(problem, directionIn(cut, angle));
  const even = Array.from({ length: SAMPLES + 1 }, (_, k) => first + ((last - first) * k) / SAMPLES);
  // The beam's own angle is among them, so that a narrow cone is not stepped over.
  const angles = [...even, angleIn(cut, directionOf(problem.beam)) ?? first].sort((a, b) => a - b);
  const states = angles.map(counts);
  const ends = states[0] ? [first] : [];
  for (let k = 1; k < angles.length; k++) {
    if (states[k] === states[k - 1]) continue;
    let [low, high] = [angles[k - 1], angles[k]];
    for (let round = 0; round < BISECTIONS; round++) {
      const middle = (low + high) / 2;
      if (counts(middle) === states[k]) high = middle;
      else low = middle;
    }
    ends.push(high);
  }
  return ends.flatMap((start, at) => (at % 2 ? [] : [[start, ends[at + 1] ?? last]]));
}

/**
 * @param {number[][]} spans
 * @param {number} angle
 */
export const isWithin = (spans, angle) => spans.some(([from, to]) => angle >= from && angle <= to);
