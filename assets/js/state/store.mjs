// The browser's one state. It changes only by actions, which are pure functions from one state to the next.
import { INITIAL } from "./state.mjs";
import { recorded } from "./undo.mjs";

/** @import { State } from "./state.mjs" */

let state = INITIAL;
/** @type {(() => void)[]} */
const watchers = [];

export const getState = () => state;

/**
 * Apply an action, note it for Undo if it is an edit, and tell the watchers.
 * @template {unknown[]} Arguments
 * @param {(state: State, ...values: Arguments) => State} action
 * @param {Arguments} values
 */
export function dispatch(action, ...values) {
  const next = recorded(state, action(state, ...values));
  if (next === state) return;
  state = next;
  for (const check of watchers) check();
}

/**
 * Call `react` whenever a part of the state is replaced. It may dispatch actions of its own.
 * @template Part
 * @param {(state: State) => Part} select
 * @param {(now: Part, before: Part) => unknown} react
 */
export function watch(select, react) {
  let known = select(state);
  watchers.push(() => {
    const [now, before] = [select(state), known];
    known = now;
    if (now !== before) react(now, before);
  });
}
