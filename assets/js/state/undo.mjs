// Undo and redo. A step back is a copy of all that the user edits: the drafts, the kept designs and the lecture.
import { same, withValue } from "../data.mjs";
import { NO_SETUP, SETUP_PAGES } from "./state.mjs";

/** @import { Draft, State } from "./state.mjs" */
/** @typedef {Pick<State, "page" | "kept" | "lecture" | "presented"> & { drafts: Draft[] }} Snapshot `page` is where the edit was made. */

const MOST_STEPS = 100;

/** @type {(state: State, page?: State["page"]) => Snapshot} */
const snapshotOf = ({ setups, kept, lecture, presented, page: open }, page = open) => ({
  page,
  kept,
  lecture,
  presented,
  drafts: SETUP_PAGES.map((name) => setups[name].draft),
});

/**
 * For a change that the user did not make, or that belongs to their last one.
 * @type {(state: State) => State}
 */
export const unrecorded = (state) => ({ ...state, undo: { ...state.undo } });

/**
 * Take over the kept designs or the lecture that another tab has stored. Undo in this tab must not take those back.
 * @template {"kept" | "lecture"} Name
 * @param {State} state
 * @param {Name} name
 * @param {State[Name]} value
 * @returns {State}
 */
export function adoptStored(state, name, value) {
  const [past, future] = [state.undo.past, state.undo.future].map((steps) =>
    steps.map((step) => ({ ...step, [name]: value })),
  );
  return { ...state, [name]: value, undo: { past, future } };
}

/**
 * The state after an action, with a step to undo if that was an edit. A drag is one step, and so is a typed number.
 * @type {(before: State, after: State) => State}
 */
export function recorded(before, after) {
  if (after.undo !== before.undo) return after;
  const snapshot = snapshotOf(before);
  if (same(snapshot, { ...snapshotOf(after, before.page), presented: before.presented })) return after;
  const isGoingOn = after.gesture !== before.gesture && after.gesture && after.gesture.paths === before.gesture?.paths;
  const past = isGoingOn ? before.undo.past : [...before.undo.past, snapshot].slice(-MOST_STEPS);
  return { ...after, undo: { past, future: [] } };
}

/** @type {(state: State) => State} */
export const endGesture = (state) => (state.gesture ? { ...state, gesture: null } : state);

/**
 * @param {State} state
 * @param {"past" | "future"} from Undo takes a step from the past, and redo one from the future.
 * @returns {State}
 */
export function travel(state, from) {
  const snapshot = state.undo[from].at(-1);
  if (!snapshot) return state;
  const to = from === "past" ? "future" : "past";
  const undo = {
    ...state.undo,
    [from]: state.undo[from].slice(0, -1),
    [to]: [...state.undo[to], snapshotOf(state, snapshot.page)],
  };
  // A step's text goes with its set-up, unless the lecture has been closed since.
  const presented = state.presented && snapshot.presented;
  let next = { ...state, undo, kept: snapshot.kept, lecture: snapshot.lecture, presented, gesture: null, notice: "" };
  SETUP_PAGES.forEach((page, at) => {
    const [setup, draft] = [state.setups[page], snapshot.drafts[at]];
    if (draft === setup.draft) return;
    // The open page keeps its plots until the new ones come.
    const base = page === state.page ? setup : NO_SETUP;
    next = withValue(next, `setups.${page}`, {
      ...base,
      draft,
      origin: setup.origin + 1,
      formVersion: setup.formVersion + 1,
      isTyping: false,
    });
  });
  return next;
}
