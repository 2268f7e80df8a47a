// What a page is, and the wiring that several pages share.
import { chooseFile } from "../dom.mjs";
import { newTicket } from "../services/identity.mjs";
import { visit } from "../services/links.mjs";
import { caughtUp } from "../services/previews.mjs";
import { upload } from "../services/server.mjs";
import { keep, keepDisplayed, recentDesigns, removeKept, toggleDrawn } from "../state/kept.mjs";
import { play, sought, stepped, toggled } from "../state/playback.mjs";
import { openResult, repeatRun } from "../state/run.mjs";
import { edit, redrawForm, replaceDraft } from "../state/setups.mjs";
import { notify, toggle } from "../state/shell.mjs";
import { dispatch, getState } from "../state/store.mjs";

/** @import { DragEdits } from "../panels/pattern/handles.mjs" */
/** @import { Design } from "../state/kept.mjs" */
/** @import { Draft, SetupPage, State } from "../state/state.mjs" */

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
 * A minor panel, which lets the main plot reach the screen first.
 * @template Part
 * @param {(part: Part) => unknown} draw
 * @returns {(part: Part) => void}
 */
export function inNextFrame(draw) {
  return (part) => {
    const { page } = getState();
    requestAnimationFrame(() => getState().page === page && draw(part));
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

/**
 * Display a saved result on the Synthesize page. Its figures are computed again from its weights.
 * @type {(content: Blob, draft?: Draft) => Promise<void>}
 */
export async function openSaved(content, draft) {
  const reply = await upload("result", content);
  if (reply.error) return dispatch(notify, reply.error);
  dispatch(openResult, reply, draft);
  visit("synthesis");
}

/**
 * Open one of the tray's designs on the page that made it.
 * @param {Design} design
 */
function openDesign({ result, draft, spec, exploration }) {
  if (result) return openSaved(new Blob([JSON.stringify(result)]), draft);
  if (spec?.algorithm.name === "optimum") return openRun(spec);
  const page = exploration ? "explore" : "synthesis";
  dispatch(replaceDraft, page, { ...(exploration ?? draft ?? spec) });
  visit(page);
}

/** @type {Commands} */
export const trayCommands = {
  keep: () => caughtUp().then(() => dispatch(keepDisplayed)),
  tray: () => dispatch(toggle, "tray"),
  "keep-recent": (index) => dispatch(keep, [recentDesigns(getState())[Number(index)]]),
  "draw-kept": (index) => dispatch(toggleDrawn, Number(index)),
  "remove-kept": (index) => dispatch(removeKept, Number(index)),
  "open-kept": (index) => openDesign(getState().kept[Number(index)]),
  "open-recent": (index) => openDesign(recentDesigns(getState())[Number(index)]),
  "open-result": () => chooseFile(openSaved),
};
