// A problem in words.
import { coveredPlanes } from "../physics/region.mjs";
import { arrayName, spacingOf } from "./names.mjs";
import { fixed, listed } from "./numbers.mjs";
import { shapeInWords } from "./shaped.mjs";

/** @import { ProblemView } from "../messages.d.ts" */

/**
 * Where the goal's sidelobes count, in words.
 * @param {ProblemView} problem
 */
export function coverageOf(problem) {
  const planes = coveredPlanes(problem).map(({ phi_deg: phi }) => `${phi}°`);
  if (!planes.length) return "over the whole sky";
  if (problem.beam.azimuth) return "in the array's own plane only";
  if (problem.beam.tilt_deg) return "in the horizontal plane only";
  return `in the plane${planes.length > 1 ? "s" : ""} φ = ${planes.join(", ")} only`;
}

/**
 * The whole problem in one sentence, for a page whose controls for it are folded away.
 * @param {ProblemView} problem
 */
export function problemInWords(problem) {
  const { array, control, goal } = problem.spec;
  /** @type {(angle: string, phi: number | null) => string} */
  const inPlane = (angle, phi) => angle + (phi == null ? "" : ` (φ = ${phi}°)`);
  const kind = "eccentricity" in array ? `${array.kind} (e = ${array.eccentricity})` : array.kind;
  const size = "n" in array ? `${array.n} elements, ${kind}` : arrayName(array);
  const aim = `${goal.pattern} pattern at ${inPlane(`${goal.steer_deg}°`, goal.steer_phi_deg)}`;
  const nulls = goal.nulls.map((item) => inPlane(fixed(item.angle_deg, 1, "°"), item.phi_deg));
  const parts = [
    listed(size, spacingOf(array) && `${spacingOf(array)} λ apart`),
    `${control.kind} control`,
    problem.beam.shape ? shapeInWords(goal.shape) : `${aim}, main-lobe region ${fixed(goal.mainlobe_deg, 1, "°")}`,
    nulls.length && `nulls at ${nulls.join(", ")}`,
    array.kind !== "linear" && `sidelobes count ${coverageOf(problem)}`,
  ];
  return `${parts.filter(Boolean).join("; ")}.`;
}
