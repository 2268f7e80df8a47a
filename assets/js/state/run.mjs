// The actions on Synthesize's run and its history, and which design that page displays.
import { same, withValue } from "../data.mjs";
import { weightsOf } from "../physics/factor.mjs";
import { forgetJob, isActive, startJob, stopJob, withStatus } from "./jobs.mjs";
import { framesOf, halted, isAtEnd, play, received, skipped, started } from "./playback.mjs";
import { synthesisPreview } from "./prediction.mjs";
import { replaceDraft, withOwnDraft } from "./setups.mjs";
import { notify, toggle } from "./shell.mjs";
import { NO_PLAYBACK } from "./state.mjs";

/** @import { JobStatus, Playback, RunView, Spec } from "../messages.d.ts" */
/** @import { Ticket } from "./jobs.mjs" */
/** @import { Draft, State } from "./state.mjs" */

const MOST_REMEMBERED = 12;
/** A run that took less than this is simply made again to record its population. */
const REPEAT_SECONDS = 2;

/**
 * Whether an algorithm computes its design, and so has no generations to play.
 * @param {{ name: string }} algorithm
 */
export const isSolver = ({ name }) => name === "optimum" || name === "best";

/** @param {State} state */
export const resultOf = (state) => state.playbacks.run.tracks[0]?.result;

/**
 * A run that an earlier release stored lacks the fields added since, and means what they mean when not in use.
 * @this {{ pattern?: string }}
 * @param {string} key
 * @param {unknown} value
 */
function ifInUse(key, value) {
  const isIdle =
    value === null ||
    (["coupled", "baffled"].includes(key) && !value) ||
    (key === "facing" && value === "up") ||
    (key === "shape" && this.pattern !== "shaped");
  return isIdle ? undefined : value;
}

/** @type {(a: Partial<Spec>, b: Partial<Spec>) => boolean} */
function sameSpec(a, b) {
  const inUse = (/** @type {Partial<Spec>} */ spec) => JSON.parse(JSON.stringify(spec, ifInUse));
  return same(a, b) || same(inUse(a), inUse(b));
}

/**
 * Releases up to 0.2.0 had no choice of sharing genes, so their runs are not out of date for want of it.
 * @type {(asked: Spec, ran: Spec) => Spec}
 */
const comparable = (asked, ran) => ("shared" in ran.control ? asked : withValue(asked, "control.shared", null));

/** @param {Spec} spec */
const problemPartOf = ({ array, control, goal }) => ({ array, control, goal });

/**
 * What Synthesize displays: the run's frame, unless the controls have moved on to another problem. The frame is then
 * the `earlier` one, beside that problem's array before synthesis.
 * @param {State} state
 */
export function displayedRun(state) {
  const { run, jobs, playbacks, setups } = state;
  const previewed = synthesisPreview(state)?.scene;
  const hasResult = run?.id === jobs.run?.request.id && Boolean(resultOf(state));
  const isWorking = isActive(jobs.run) && !hasResult;
  const asked = run && previewed && comparable(previewed.spec, run.problem.spec);
  const hasChanged = run && asked && !sameSpec(asked, run.problem.spec);
  const isStale = Boolean(run && setups.synthesis.error) || Boolean(hasChanged);
  const latest = run ? framesOf(playbacks.run).at(0) : undefined;
  const keepsRun =
    run && latest && (isWorking || !asked || sameSpec(problemPartOf(asked), problemPartOf(run.problem.spec)));
  const problem = keepsRun ? run.problem : previewed;
  const [frame, earlier] = keepsRun ? [latest, undefined] : [undefined, latest];
  const isFinal = Boolean(frame) && isAtEnd(playbacks.run);
  return { problem, frame, earlier, isWorking, isStale, final: isFinal ? resultOf(state) : undefined };
}

/** @type {(state: State, ticket: Ticket) => State} */
export function startRun(state, ticket) {
  const kind = state.display.population ? "population" : "synthesis";
  return startJob(state, "run", { ...ticket, kind, payload: state.setups.synthesis.draft });
}

/**
 * Run a spec from another page. Its seed makes it the very run that was shown there. Looking at one run of a study
 * must not make it the study's problem.
 * @type {(state: State, spec: Draft, ticket: Ticket) => State}
 */
export function repeatRun(state, spec, ticket) {
  const adopt = state.page === "compare" ? withOwnDraft : replaceDraft;
  return startRun(adopt(state, "synthesis", spec), ticket);
}

/** @param {State} state */
export const stopRun = (state) => play(displayedRun(state).isWorking ? stopJob(state, "run") : state, "run", skipped);

/**
 * A run records its population only if asked. A short one is made again, and its seed makes it the same.
 * @type {(state: State, ticket: Ticket) => State}
 */
export function togglePopulation(state, ticket) {
  const next = notify(toggle(state, "population"), "");
  const { frame, isStale } = displayedRun(next);
  if (!next.display.population || !frame || frame.population) return next;
  const result = resultOf(next);
  const canRepeat = !isStale && result && result.seconds < REPEAT_SECONDS && result.ended_by !== "stop";
  return canRepeat
    ? startRun(next, ticket)
    : notify(next, "This run did not record its population. Press Run to see it.");
}

/** @type {(state: State, status: JobStatus) => State} */
export function receiveRunStatus(state, status) {
  const heard = withStatus(state, "run", status);
  if (!heard) return state;
  const { job } = heard;
  let { next } = heard;
  const view = /** @type {RunView | null} */ (status.view);
  const isKnown = state.run?.id === status.id;
  if (view && isKnown && resultOf(state)) {
    // The lower bound may come after the result.
    next = withValue(next, "run.bound", view.floor);
  } else if (view?.tracks && view.scene) {
    const before = isKnown ? state.playbacks.run : started(!job.isFresh || isSolver(view.scene.spec.algorithm));
    next = withValue(next, "playbacks.run", received(before, view.tracks, view.scene));
    next = remembered({ ...next, run: { id: status.id, problem: view.scene, bound: view.floor } }, job.request);
  }
  return isActive(job) ? next : play(next, "run", halted);
}

/**
 * The history with the displayed run first, if that has ended.
 * @type {(state: State, request: { id: string, payload: Draft }) => State}
 */
function remembered(state, { id, payload }) {
  const [{ result, frames }] = state.playbacks.run.tracks;
  if (!result || state.history.some((run) => run.id === id)) return state;
  // A seed repeats its run, and one row for it is enough.
  const others = state.history.filter(
    (run) => !same([run.result.spec, run.result.history], [result.spec, result.history]),
  );
  const run = { id, draft: payload, result, shot: frames[frames.length - 1].shot };
  return { ...state, history: [run, ...others].slice(0, MOST_REMEMBERED) };
}

/**
 * Display a saved result, with its settings in the form.
 * @type {(state: State, opened: Playback, draft?: Draft) => State}
 */
export function openResult(state, { scene: problem, tracks }, draft) {
  const next = withValue(forgetJob(state, "run"), "playbacks.run", skipped(received(NO_PLAYBACK, tracks, problem)));
  return replaceDraft(
    { ...next, notice: "", run: { id: null, problem, bound: null } },
    "synthesis",
    draft ?? problem.spec,
  );
}

/**
 * Give Explore the displayed design as its weights.
 * @param {State} state
 */
export function exploreDesign(state) {
  const { problem, frame, final } = displayedRun(state);
  if (!problem) return state;
  const { beam: aim, spec, reference } = problem;
  const { array, goal, control } = spec;
  const plane = { azimuth: "azimuth", hemisphere: "sky", horizontal: null, cuts: "elevation" }[goal.coverage ?? "cuts"];
  const beam = { pattern: goal.pattern, steer_deg: goal.steer_deg, plane, phi_deg: aim.phi_deg, shape: aim.shape };
  // On Explore a null with no plane lies in the beam's, which need not be the goal's first.
  const isApart = !aim.azimuth && aim.phi_deg !== goal.cuts_deg[0];
  const nulls = goal.nulls.map((item) => (isApart ? { ...item, phi_deg: item.phi_deg ?? goal.cuts_deg[0] } : item));
  const label = `Synthesis result, ${control.kind} control`;
  const weights = { label, ...weightsOf(final ?? frame?.shot ?? reference) };
  return replaceDraft(state, "explore", { array, beam, nulls, weights });
}
