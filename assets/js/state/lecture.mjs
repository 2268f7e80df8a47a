// The actions of a lecture: preparing its steps, and going through them. The lessons are a lecture too.
import { same } from "../data.mjs";
import { DECLARED } from "../declared.mjs";
import { forgetJob } from "./jobs.mjs";
import { hideKept } from "./kept.mjs";
import { replaceDraft } from "./setups.mjs";
import { notify, setDisplay } from "./shell.mjs";
import { INITIAL, SETUP_PAGES, setupPageOf } from "./state.mjs";

/** @import { Lecture, Step } from "../messages.d.ts" */
/** @import { State } from "./state.mjs" */

/** @param {State} state */
export const presentStep = ({ presented }) => presented?.lecture.steps[presented.index];

/**
 * Set a step's page up, with nothing left of any other step's answer.
 * @type {(state: State, lecture: Lecture, index: number) => State}
 */
export function openStep(state, lecture, index) {
  const step = lecture.steps[index];
  if (!step) return state;
  const opened = { ...state, notice: "", presented: { lecture, index }, openedSteps: state.openedSteps + 1 };
  const page = SETUP_PAGES.find((name) => name === step.page);
  if (!page) return opened;
  const { cut, phi, turn, scanned, table, followed, ...choices } = state.choices;
  const { display } = INITIAL;
  const clean = {
    ...hideKept(forgetJob(forgetJob(opened, "run"), "study")),
    choices,
    run: null,
    study: null,
    landscape: INITIAL.landscape,
  };
  const { skyView, optimum, magnified, population, polar, tray, closeUp } = display;
  const plain = setDisplay(clean, { skyView, optimum, magnified, population, polar, tray, closeUp });
  return replaceDraft(plain, page, step.setup ?? {});
}

/**
 * Go to the next step or the last. With no lecture open, going on begins the user's own.
 * @type {(state: State, direction: number) => State}
 */
export function turnStep(state, direction) {
  const { lecture, index } = state.presented ?? { lecture: state.lecture, index: -1 };
  return openStep(state, lecture, index + direction);
}

/** @type {(state: State) => State} */
export const closeLecture = (state) => ({ ...state, presented: null });

/**
 * The open page as a step. Its set-up is the last one that the server accepted.
 * @param {State} state
 * @param {number | null} card On Learn or Papers, the number of the card that is in view.
 * @returns {Pick<Step, "page" | "setup" | "card"> | null}
 */
function pageAsStep(state, card) {
  const page = setupPageOf(state);
  if (!page) return state.page && { page: state.page, setup: null, card };
  const { preview, error } = state.setups[page];
  return preview && !error ? { page, setup: { ...preview.setup }, card: null } : null;
}

/**
 * If the user is presenting their own lecture, that follows its edits.
 * @type {(state: State, steps: Step[], title?: string) => State}
 */
function withSteps(state, steps, title = state.lecture.title) {
  const lecture = { title, steps };
  const { presented } = state;
  if (!presented || !same(presented.lecture, state.lecture)) return { ...state, lecture };
  const moved = steps.indexOf(state.lecture.steps[presented.index]);
  const index = moved >= 0 ? moved : Math.min(presented.index, steps.length - 1);
  return { ...state, lecture, presented: steps.length ? { lecture, index } : null };
}

/** @type {(state: State, card: number | null) => State} */
export function saveStep(state, card) {
  const { steps } = state.lecture;
  const most = DECLARED.most_steps;
  if (steps.length >= most) return notify(state, `A lecture can have at most ${most} steps.`);
  const step = pageAsStep(state, card);
  if (!step) return notify(state, "Correct the controls first, and then save the step.");
  return withSteps(state, [...steps, { ...step, text: "", controls: null }]);
}

/** @type {(state: State, index: number, changes: Partial<Step>) => State} */
export function editStep(state, index, changes) {
  const { steps } = state.lecture;
  const gesture = "text" in changes ? { paths: `steps.${index}.text` } : null;
  return { ...withSteps(state, steps.with(index, { ...steps[index], ...changes })), gesture };
}

/**
 * Give a step the open page and its set-up. Its text stays, and so do its controls if the page is the same.
 * @type {(state: State, index: number, card: number | null) => State}
 */
export function updateStep(state, index, card) {
  const step = pageAsStep(state, card);
  if (!step) return state;
  return editStep(state, index, step.page === state.lecture.steps[index].page ? step : { ...step, controls: null });
}

/** @type {(state: State, index: number, direction: number) => State} */
export function moveStep(state, index, direction) {
  const { steps } = state.lecture;
  if (!steps[index + direction]) return state;
  return withSteps(state, steps.toSpliced(index, 1).toSpliced(index + direction, 0, steps[index]));
}

/** @type {(state: State, index: number) => State} */
export const removeStep = (state, index) => withSteps(state, state.lecture.steps.toSpliced(index, 1));

/** @type {(state: State, title: string) => State} */
export const nameLecture = (state, title) => ({
  ...withSteps(state, state.lecture.steps, title),
  gesture: { paths: "title" },
});

/** @type {(state: State, lecture: Lecture) => State} */
export const replaceLecture = (state, lecture) => ({ ...state, lecture });
