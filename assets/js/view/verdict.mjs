// How good Synthesize's run is: the sentence under the tiles, and the tile with its distance from the optimum.
import { leavesLobesOut } from "../physics/grating.mjs";
import { allowsRipple } from "../physics/mask.mjs";
import { isActive } from "../state/jobs.mjs";
import { gratingOutlook, gratingWarning } from "../text/grating.mjs";
import { noBoundInBrief, noOptimumInBrief } from "../text/notices.mjs";
import { fixed, withMinus } from "../text/numbers.mjs";
import { coverageOf } from "../text/problem.mjs";
import { controlWarning } from "../text/shaped.mjs";
import { costAt } from "./common.mjs";

/** @import { ProblemView, Result } from "../messages.d.ts" */
/** @import { Run, State } from "../state/state.mjs" */
/** @import { Displayed } from "./synthesis.mjs" */
/** @import { Tile } from "./tiles.mjs" */
/** @typedef {{ text: string, warns?: boolean }} Verdict */

/** A cost that lies further than this below the lower bound was reached by missing a goal. */
const BELOW_BOUND_DB = 0.02;

/** @param {Result} result */
const missesRipple = ({ misses }) => Boolean(misses?.some(({ code }) => code === "ripple"));

/** @type {(state: State, displayed: Displayed, problem: ProblemView) => Verdict} */
export function runVerdict(state, { frame, final, isStale, isWorking }, problem) {
  if (state.setups.synthesis.error && !isWorking) {
    return { text: "The figures and plots are out of date until the error above is resolved.", warns: isStale };
  }
  if (isStale && !isWorking) {
    const which = frame ? "this" : problem.beam.mapped ? "the earlier" : "the dotted";
    const lobes = gratingWarning(problem.reference.metrics, problem.beam);
    return { text: `The controls have changed, so ${which} result is out of date. Press Run. ${lobes}`, warns: true };
  }
  if (!frame) {
    const warning = controlWarning(problem) || gratingOutlook(problem);
    return {
      text: warning || `This is the array before synthesis. Press Run to ${aimOf(problem)}`,
      warns: Boolean(warning),
    };
  }
  if (!final) {
    const over = problem.beam.shape ? "" : ", over the array before synthesis";
    const changed = isStale ? " The controls have changed since this run began." : "";
    return { text: `The best design so far${over}.${changed}`, warns: isStale };
  }
  const hasMissed = final.missed.length > 0;
  const found = Object.entries(final.settings).map(([key, value]) => {
    return `${key.replace("_deg", "")} ${fixed(value, 2, key.endsWith("_deg") ? "°" : "")}`;
  });
  const sentences = [
    withMinus(final.summary),
    problem.beam.mapped && `Sidelobes count ${coverageOf(problem)}.`,
    found.length && `Found ${found.join(", ")}.`,
    standingOf(final, problem, state.run?.bound ?? null) || (hasMissed && controlWarning(problem)),
  ];
  return { text: sentences.filter(Boolean).join(" "), warns: isStale || hasMissed };
}

/** @param {ProblemView} problem */
function aimOf(problem) {
  if (problem.beam.shape) return "fit the beam into the mask with the lowest sidelobes, or drag the mask's edges.";
  if (!problem.beam.mapped) return "lower the sidelobes in the shaded region.";
  return `lower the sidelobes ${coverageOf(problem)}. Drag on the map to steer; click it to add a null.`;
}

/**
 * Where a result stands against the best possible, or why that is not known.
 * @type {(result: Result, problem: ProblemView, bound: Run["bound"]) => string}
 */
function standingOf(result, problem, bound) {
  const aside = leavesLobesOut(problem) ? ", grating lobes aside" : "";
  const unknown = bound?.cost === null ? bound : null;
  if (result.optimal)
    return unknown?.notice?.code === "hopeless" ? unknown.reason : `This is the best possible${aside}.`;
  if (bound?.cost == null || result.cost == null || (result.missed.length && result.cost < bound.cost)) {
    return problem.no_optimum ?? unknown?.reason ?? "";
  }
  const gap = Math.max(result.cost - bound.cost, 0);
  const subject = missesRipple(result) ? "With the penalty for that, its cost" : "It";
  const distance = `${bound.attained ? "" : "at most "}${fixed(gap, gap < 0.1 ? 2 : 1, " dB")}`;
  return `${subject} is ${distance} above the best possible${aside}.`;
}

/** @type {(state: State, displayed: Displayed, problem: ProblemView) => Tile} */
export function gapTile(state, { frame, final }, problem) {
  const blank = { name: "gap", label: "Above the optimum", value: "–" };
  const bound = state.run?.bound;
  if (problem.no_optimum) return { ...blank, note: noOptimumInBrief(problem), title: problem.no_optimum };
  if (!frame) return { ...blank, note: "after a run" };
  if (!bound) return { ...blank, note: isActive(state.jobs.run) ? "solving…" : "not computed" };
  if (bound.cost === null) return { ...blank, note: noBoundInBrief(bound), title: bound.reason };
  const cost = costAt(state.playbacks.run.tracks[0].history, frame);
  if (cost == null || (final && cost < bound.cost - BELOW_BOUND_DB)) return { ...blank, note: "a goal was missed" };
  // Until the end the cost is the search's own estimate.
  const gap = `${final ? "" : "≈ "}${fixed(Math.max(cost - bound.cost, 0), final ? 2 : 1, " dB")}`;
  // The gap is one of cost, and a broken mask can add far more to that than its sidelobes do.
  const { shape } = problem.beam;
  const isBroken = shape && (final ? missesRipple(final) : !allowsRipple(shape, frame.shot.metrics.ripple_db));
  let note = `${bound.attained ? "optimum" : "bound"} ${fixed(bound.cost, 2, " dB")}`;
  if (leavesLobesOut(problem)) note = "grating lobes aside";
  if (isBroken) note = "with ripple penalty";
  return { ...blank, value: bound.attained ? gap : `≤ ${gap}`, note };
}
