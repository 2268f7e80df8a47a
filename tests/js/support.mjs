// States to start a test from, and comparisons of numbers.
import assert from "node:assert/strict";
import { receiveRunStatus, startRun } from "../../assets/js/state/run.mjs";
import { receivePreview } from "../../assets/js/state/setups.mjs";
import { INITIAL } from "../../assets/js/state/state.mjs";
import { recorded } from "../../assets/js/state/undo.mjs";
import { PYTHON } from "./python.mjs";

/** @import { SetupPage, State } from "../../assets/js/state/state.mjs" */

export const TICKET = { id: "job", tab: "tab", sent: 0 };

/**
 * An action that changed its argument would throw.
 * @template Data
 * @param {Data} data
 * @returns {Data}
 */
export function frozen(data) {
  if (data && typeof data === "object" && !Object.isFrozen(data)) Object.values(Object.freeze(data)).forEach(frozen);
  return data;
}

/** @type {(state: State, page: SetupPage, preview: string) => State} */
export const withPreview = (state, page, preview) =>
  frozen(receivePreview(state, page, state.setups[page], PYTHON.previews[preview]));

/** @type {(page: SetupPage, preview?: string) => State} */
export const opened = (page, preview = page) => withPreview({ ...INITIAL, page }, page, preview);

/** @type {(changes: object) => import("../../assets/js/messages.d.ts").JobStatus} */
export const statusWith = (changes) => ({
  ...{ id: TICKET.id, state: "done", message: null, place: null, done: 2, total: 2, view: null, tick: 0 },
  ...changes,
});

/**
 * Synthesize, once the default run has come with this lower bound. Its playback has yet to begin.
 * @param {object | null} floor
 */
export function afterRun(floor = null) {
  const view = { ...PYTHON.runs.default, floor };
  return frozen(receiveRunStatus(startRun(opened("synthesis"), TICKET), statusWith({ view })));
}

/** @type {(found: number[], wanted: number[], tolerance: number) => void} */
export function assertClose(found, wanted, tolerance) {
  assert.equal(found.length, wanted.length);
  const worst = Math.max(...found.map((value, at) => Math.abs(value - wanted[at])));
  assert.ok(found.length > 0 && worst <= tolerance, `They differ by ${worst}.`);
}

/**
 * The state after each of these actions in turn, with the steps to undo that the store would note.
 * @type {(state: State, ...actions: ((state: State) => State)[]) => State}
 */
export const after = (state, ...actions) => actions.reduce((now, action) => frozen(recorded(now, action(now))), state);
