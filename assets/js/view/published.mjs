// What the open page publishes for Dash callbacks. docs/extending.md describes both.
import { isActive } from "../state/jobs.mjs";
import { resultOf } from "../state/run.mjs";
import { setupPageOf } from "../state/state.mjs";
import { displayedStudy } from "../state/study.mjs";

/** @import { State } from "../state/state.mjs" */

/**
 * The last set-up that the server accepted, with every default filled in.
 * @type {(state: State) => object | undefined}
 */
export function publishedSetup(state) {
  const page = setupPageOf(state);
  return page && state.setups[page].preview?.setup;
}

/** @type {(state: State) => object | undefined} */
export function publishedResult(state) {
  if (state.page === "synthesis") return resultOf(state);
  if (state.page === "explore") return state.setups.explore.preview?.shot;
  const study = state.page === "compare" && !isActive(state.jobs.study) ? displayedStudy(state) : null;
  return study?.comparison ?? study?.sweep;
}
