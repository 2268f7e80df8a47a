// The actions of a lesson, whose exercise stays above the pages that it sets up.
import { forgetJob } from "./jobs.mjs";
import { replaceDraft } from "./setups.mjs";
import { setDisplay } from "./shell.mjs";

/** @import { Lesson, State } from "./state.mjs" */

/**
 * Clear away all that would give the exercise's answer away. The lesson's link then sets the page up.
 * @param {State} state
 * @param {Lesson} lesson
 * @returns {State}
 */
export function startLesson(state, lesson) {
  let next = setDisplay(state, { skyView: "map", optimum: false, magnified: false });
  if (lesson.pages.includes("synthesis")) next = { ...forgetJob(next, "run"), run: null, overlaid: [] };
  if (lesson.pages.includes("compare")) next = { ...forgetJob(next, "study"), study: null };
  if (lesson.pages.includes("explore")) next = { ...next, pins: [] };
  return { ...replaceDraft(next, lesson.pages[0], {}), lesson };
}

/** @type {(state: State) => State} */
export const closeLesson = (state) => ({ ...state, lesson: null });

/** @type {(state: State, number: number) => State} */
export const wantLesson = (state, number) => ({ ...state, wantedLesson: number });
