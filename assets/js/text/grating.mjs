// What the pages say of grating lobes.
import { gratingLobes, leavesLobesOut } from "../physics/grating.mjs";
import { fixed, withAnd } from "./numbers.mjs";

/** @import { Aim, Metrics, ProblemView } from "../messages.d.ts" */

const MOST_NAMED = 4;
const HIGH_LOBE_DB = -10;

/**
 * How many there are. Until a planar array's whole sky has been searched, one cut cannot show that there are none.
 * @param {Metrics} metrics
 * @param {boolean} planar
 * @param {boolean} [isAzimuth] Whether the beam lies on the horizon itself, so that its usual sidelobes do too.
 */
export function gratingCount(
  { grating_lobes_deg: { length }, sll_all_planes_db: worst, ...metrics },
  planar,
  isAzimuth = false,
) {
  const isComplete = !planar || worst != null;
  const highest = planar ? metrics.worst_sidelobe_deg : metrics.sll_deg;
  const isOnHorizon = Math.abs(Math.abs(highest ?? 0) - 90) < 0.01 && (worst ?? metrics.sll_db ?? 0) > HIGH_LOBE_DB;
  // That is the skirt of a grating lobe whose peak is just out of view, or a lobe that looks like one.
  if (!length && isOnHorizon && !isAzimuth) return "high lobe at the horizon";
  if (!length) return isComplete ? "no grating lobe" : "";
  return `${isComplete ? "" : "≥ "}${length} grating lobe${length > 1 ? "s" : ""}`;
}

/**
 * @param {Metrics} metrics
 * @param {Aim} beam Beside a map no plane goes without saying, not even the beam's own.
 */
export function gratingWarning(metrics, beam) {
  const places = gratingLobes(metrics).map(({ angle, plane }) => {
    const phi = plane ?? (beam.mapped ? beam.phi_deg : null);
    return fixed(angle, 1, "°") + (phi == null ? "" : ` in the plane φ = ${fixed(phi, 0, "°")}`);
  });
  if (!places.length) return "";
  const named = places.length > MOST_NAMED ? [...places.slice(0, MOST_NAMED - 1), "more"] : places;
  const list = withAnd(named);
  const subject = places.length > 1 ? "Grating lobes are" : "A grating lobe is";
  return `${subject} in view at ${list}. ${remedyFor(beam)}`;
}

/** @param {Aim} beam */
const remedyFor = (beam) =>
  beam.shape || beam.azimuth ? "Reduce the spacing." : "Reduce the spacing, or steer nearer to broadside.";

/**
 * The warning before a run, which also accounts for any gap in the shading.
 * @param {ProblemView} problem
 */
export function gratingOutlook(problem) {
  const warning = gratingWarning(problem.reference.metrics, problem.beam);
  if (!leavesLobesOut(problem)) return warning;
  const unseen = problem.beam.shape
    ? "Part of the mask repeats in view, as a grating lobe."
    : "A grating lobe lies at or just beyond the horizon.";
  const seen = warning || `${unseen} ${remedyFor(problem.beam)}`;
  const where = problem.beam.mapped ? "outside the dashed outlines" : "in the shaded region";
  return `${seen} No weights can remove a grating lobe, so a run lowers only the lobes ${where}.`;
}
