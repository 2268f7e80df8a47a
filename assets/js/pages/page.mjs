// What a page is, and the wiring that several pages share.
import { newTicket } from "../services/identity.mjs";
import { visit } from "../services/links.mjs";
import { play, sought, stepped, toggled } from "../state/playback.mjs";
import { repeatRun } from "../state/run.mjs";
import { edit, redrawForm } from "../state/setups.mjs";
import { dispatch, getState } from "../state/store.mjs";

/** @import { DragEdits } from "../panels/pattern/handles.mjs" */
/** @import { SetupPage, State } from "../state/state.mjs" */

/** @typedef {Record<string, (value: string, source: HTMLElement) => unknown>} Commands By a button's `data-action`. */
/** @import { Draw } from "../view/connect.mjs" */
/**
 * @typedef {object} Page
 * @property {Draw} draw
 * @property {Commands} commands
 * @property {() => void} [mount] It is called each time that the page appears.
 * @property {(scrubber: HTMLInputElement) => void} [seek]
 * @property {(state: State, plot: string) => string | undefined} [caption] For a plot that is saved as a figure.
 */

/** A panel that can wait is drawn this soon after a drag. */
const SETTLE_MS = 200;

/**
 * A panel that is too slow to follow a drag, and catches up when that pauses.
 * @template Part
 * @param {(part: Part) => unknown} draw
 * @returns {(part: Part) => void}
 */
export function whenSettled(draw) {
  /** @type {number | undefined} */
  let timer;
  return (part) => {
    const { page } = getState();
    clearTimeout(timer);
    timer = setTimeout(() => getState().page === page && draw(part), SETTLE_MS);
  };
}

/**
 * How a drag on a plot edits a page's draft.
 * @type {(page: SetupPage) => DragEdits}
 */
export const dragEdits = (page) => ({
  put: (values) => dispatch(edit, page, values),
  finish: () => dispatch(redrawForm, page),
});

/**
 * The commands of a playback's buttons and keys.
 * @param {keyof State["playbacks"]} channel
 */
export const playbackCommands = (channel) => ({
  pause: () => dispatch(play, channel, toggled),
  step: () => dispatch(play, channel, stepped, 1),
  back: () => dispatch(play, channel, stepped, -1),
});

/** @type {(channel: keyof State["playbacks"]) => Page["seek"]} */
export const seekIn = (channel) => (scrubber) =>
  dispatch(play, channel, sought, scrubber.valueAsNumber / Number(scrubber.max));

/**
 * Repeat a run on the Synthesize page.
 * @param {object | undefined} spec
 */
export function openRun(spec) {
  if (!spec) return;
  dispatch(repeatRun, spec, newTicket());
  visit("synthesis");
}
