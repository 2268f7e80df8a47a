// The actions that every page has: opening it, its notice, its pickers, and how things are displayed.
import { withValue } from "../data.mjs";
import { unrecorded } from "./undo.mjs";

/** @import { Display, PageName, State } from "./state.mjs" */
/** @typedef {{ [Name in keyof Display]: Display[Name] extends boolean ? Name : never }[keyof Display]} Switch */

/**
 * Take over what an earlier visit stored, or what another tab has stored since.
 * @type {(state: State, path: string, value: unknown) => State}
 */
export const restore = (state, path, value) => unrecorded(withValue(state, path, value));

/**
 * @param {State} state
 * @param {PageName | null} page
 * @param {Record<string, string>} choices What the page's pickers start with.
 * @returns {State}
 */
export const openPage = (state, page, choices) => ({ ...state, page, choices, notice: "" });

/** @type {(state: State, notice: string | null | undefined) => State} */
export const notify = (state, notice) => (state.notice === (notice ?? "") ? state : { ...state, notice: notice ?? "" });

/** @type {(state: State, picker: string, value: string | number) => State} */
export const pick = (state, picker, value) => ({ ...state, choices: { ...state.choices, [picker]: String(value) } });

/** @type {(state: State, changes: Partial<Display>) => State} */
export const setDisplay = (state, changes) => ({ ...state, display: { ...state.display, ...changes } });

/** @type {(state: State, name: Switch) => State} */
export const toggle = (state, name) => setDisplay(state, { [name]: !state.display[name] });

/** @param {State} state */
export const toggleTheme = (state) => setDisplay(state, { theme: state.display.theme === "dark" ? "light" : "dark" });
