// How good Synthesize's run is: its sentence, its notes, and the tile with its distance from the optimum.
import { leavesLobesOut } from "../physics/grating.mjs";
import { allowsRipple } from "../physics/mask.mjs";
import { gratingOutlook, gratingWarning } from "../text/grating.mjs";
import { figureName } from "../text/names.mjs";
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
  const sentences = [withMinus(final.summary), hasMissed && controlWarning(problem), hopelessReason(state.run?.bound)];
  return { text: sentences.filter(Boolean).join(" "), warns: isStale || hasMissed };
}

/**
 * That no design is good is the one thing about the bound that a user has to act on.
 * @param {Run["bound"] | undefined} bound
 */
const hopelessReason = (bound) =>
  bound?.cost === null && (bound.infeasible || bound.notice?.code === "hopeless") ? bound.reason : "";

/**
 * What else there is to say of a finished run.
 * @type {(state: State, displayed: Displayed, problem: ProblemView) => string[]}
 */
export function runNotes({ run }, { final }, problem) {
  if (!final) return [];
  const found = Object.entries(final.settings).map(([key, value]) => {
    return `${key.replace("_deg", "")} ${fixed(value, 2, key.endsWith("_deg") ? "°" : "")}`;
  });
  const lines = [
    hopelessReason(run?.bound) ? "" : standingOf(final, problem, run?.bound ?? null),
    problem.beam.mapped ? `Sidelobes count ${coverageOf(problem)}.` : "",
    found.length ? `The search found ${found.join(", ")}.` : "",
    ...final.notes.map(withMinus),
  ];
  return lines.filter(Boolean);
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
  if (result.optimal) return `This is the best possible${aside}.`;
  if (bound?.cost == null || result.cost == null || (result.missed.length && result.cost < bound.cost)) {
    return problem.no_optimum ?? unknown?.reason ?? "";
  }
  const gap = Math.max(result.cost - bound.cost, 0);
  const subject = missesRipple(result) ? "With the penalty for that, its cost" : "It";
  const distance = `${bound.attained ? "" : "at most "}${fixed(gap, gap < 0.1 ? 2 : 1, " dB")}`;
  return `${subject} is ${distance} above the best possible${aside}.`;
}

/**
 * There is none until a run has a bound to be measured against. The notes say why, if it never will.
 * @type {(state: State, displayed: Displayed, problem: ProblemView) => Tile[]}
 */
export function gapTiles(state, { frame, final }, problem) {
  const bound = state.run?.bound;
  if (!frame || problem.no_optimum || bound?.cost == null) return [];
  const cost = costAt(state.playbacks.run.tracks[0].history, frame);
  if (cost == null || (final && cost < bound.cost - BELOW_BOUND_DB)) return [];
  // Until the end the cost is the search's own estimate.
  const gap = `${final ? "" : "≈ "}${fixed(Math.max(cost - bound.cost, 0), final ? 2 : 1, " dB")}`;
  // The gap is one of cost, and a broken mask can add far more to that than its sidelobes do.
  const { shape } = problem.beam;
  const isBroken = shape && (final ? missesRipple(final) : !allowsRipple(shape, frame.shot.metrics.ripple_db));
  let note = `${bound.attained ? "optimum" : "bound"} ${fixed(bound.cost, 2, " dB")}`;
  if (leavesLobesOut(problem)) note = "grating lobes aside";
  if (isBroken) note = "with ripple penalty";
  return [{ name: "gap", label: figureName("gap_db"), value: bound.attained ? gap : `≤ ${gap}`, note }];
}
