// The actions on Compare's comparison or sweep.
import { withValue } from "../data.mjs";
import { DECLARED } from "../declared.mjs";
import { isActive, startJob, stopJob, withStatus } from "./jobs.mjs";
import { halted, isComplete, play, received, skipped, started } from "./playback.mjs";
import { addItem, edit, editFields, listAt, replaceDraft } from "./setups.mjs";
import { unrecorded } from "./undo.mjs";

/** @import { ComparisonView, JobStatus, SweepView } from "../messages.d.ts" */
/** @import { Ticket } from "./jobs.mjs" */
/** @import { Draft, State, SweepQuestion } from "./state.mjs" */

/** @type {Partial<Record<string, string>>} What a sweep starts with, for the arrays whose size is not `array.n`. */
const FIRST_SWEPT = { rectangular: "array.nx", concentric: "array.rings", custom: "goal.mainlobe_deg" };
const SIZES = ["array.n", "array.nx", "array.rings"];
const VALUES_OF = { parameter: "values", series: "series_values" };

/**
 * The study, if it is of the kind that the form asks for.
 * @param {State} state
 */
export const displayedStudy = ({ study, setups }) =>
  Boolean(study?.sweep) === (setups.compare.draft.mode === "sweep") ? study : null;

/** @type {(state: State, ticket: Ticket) => State} */
export const startStudy = (state, ticket) =>
  startJob(state, "study", { ...ticket, kind: "compare", payload: state.setups.compare.draft });

/** @param {State} state */
export const stopStudy = (state) => play(stopJob(state, "study"), "study", skipped);

/** @type {(state: State, status: JobStatus) => State} */
export function receiveStudyStatus(state, status) {
  const heard = withStatus(state, "study", status);
  if (!heard) return state;
  const { job } = heard;
  let { next } = heard;
  if (status.view) {
    const { scene, tracks, floor, comparison, sweep } = /** @type {Partial<ComparisonView & SweepView>} */ (
      status.view
    );
    const before = state.study?.id === status.id ? state.playbacks.study : started(!job.isFresh);
    const playback = tracks && scene && !isComplete(before) ? received(before, tracks, scene) : before;
    const study = { id: status.id, draft: job.request.payload, problem: scene, bound: floor, comparison, sweep };
    next = { ...withValue(next, "playbacks.study", playback), study };
  }
  return isActive(job) ? next : play(next, "study", halted);
}

/**
 * One field's values mean nothing for another, so a newly chosen axis gets values from the server.
 * @type {(state: State, path: string) => State}
 */
export function chooseSweep(state, path) {
  if (!["sweep.parameter", "sweep.series"].includes(path)) return suitSweep(state);
  const axis = path === "sweep.series" ? "series" : "parameter";
  const { series, parameter } = state.setups.compare.draft.sweep;
  const next = axis === "parameter" && series === parameter ? edit(state, "compare", { "sweep.series": "" }) : state;
  return { ...next, sweepQuestion: { axis, draft: next.setups.compare.draft } };
}

/**
 * A sweep of one kind of array's size becomes a sweep of this kind's.
 * @type {(state: State) => State}
 */
export function suitSweep(state) {
  const { mode, spec, sweep } = state.setups.compare.draft;
  const [present, suited] = [sweep?.parameter ?? "array.n", FIRST_SWEPT[spec?.array?.kind] ?? "array.n"];
  if (mode !== "sweep" || present === suited || !SIZES.includes(present)) return state;
  return chooseSweep(edit(state, "compare", { "sweep.parameter": suited }), "sweep.parameter");
}

/**
 * What was chosen or typed since the server was asked stands.
 * @type {(state: State, question: SweepQuestion, values: number[]) => State}
 */
export function receiveSweepValues(state, question, values) {
  const key = VALUES_OF[question.axis];
  const [asked, present] = [question.draft.sweep, state.setups.compare.draft.sweep];
  const isUnchanged = [question.axis, key].every((field) => present?.[field] === asked[field]);
  const next = state.sweepQuestion === question ? { ...state, sweepQuestion: null } : state;
  return unrecorded(editFields(next, "compare", isUnchanged ? { [`sweep.${key}`]: values } : {}));
}

/**
 * Add an entry, with the first algorithm that has none yet.
 * @param {State} state
 */
export function addEntry(state) {
  const taken = listAt(state.setups.compare, "lineup.entries").map((entry) => entry.algorithm.name);
  const name = DECLARED.searches.find((tag) => !taken.includes(tag)) ?? DECLARED.searches[0];
  return addItem(state, "compare", "lineup.entries", { algorithm: { name } });
}

/** @type {(state: State, preset: Draft) => State} */
export const applyPreset = (state, preset) =>
  replaceDraft(state, "compare", { ...state.setups.compare.draft, mode: "sweep", ...preset });

/**
 * The spec of one run of the study.
 * @param {State} state
 * @param {string} key Its entry and its run, or its series, point and run, joined by dots.
 * @returns {Draft | undefined}
 */
export function specOfRun({ study }, key) {
  const [first, second, third] = key.split(".").map(Number);
  if (study?.sweep) {
    const { spec, seeds } = study.sweep.series[first].points[second];
    return { ...spec, seed: seeds[third] };
  }
  if (!study?.comparison) return undefined;
  const { algorithm, seeds } = study.comparison.entries[first];
  return { ...study.comparison.spec, algorithm, seed: seeds[second], target_cost: null };
}
