// The actions on a page's set-up: edits of its draft, and the server's replies to them.
import { valueAt, withValue } from "../data.mjs";
import { shapeDropped } from "../text/shaped.mjs";
import { following, SHARING_PAGES } from "./sharing.mjs";
import { notify } from "./shell.mjs";
import { NO_SETUP } from "./state.mjs";
import { endGesture } from "./undo.mjs";

/** @import { ErrorReply, Replies } from "../messages.d.ts" */
/** @import { Draft, Setup, SetupPage, State } from "./state.mjs" */

/** @type {(state: State, page: SetupPage, changes: Partial<Setup<unknown>>) => State} */
const withSetup = (state, page, changes) => withValue(state, `setups.${page}`, { ...state.setups[page], ...changes });

/**
 * One page starts again from a draft. No other page hears of it.
 * @type {(state: State, page: SetupPage, draft: Draft) => State}
 */
export function withOwnDraft(state, page, draft) {
  const { origin, formVersion } = state.setups[page];
  return withSetup(state, page, { ...NO_SETUP, draft, origin: origin + 1, formVersion: formVersion + 1 });
}

/**
 * Make a change to one page's draft on the pages that share its array or its problem.
 * @param {State} state
 * @param {SetupPage} page The one that has changed.
 * @param {Draft} before Its draft until then.
 */
function shared(state, page, before) {
  const { synthesis, explore, compare } = state.setups;
  const drafts = { synthesis: synthesis.draft, explore: explore.draft, compare: compare.draft };
  const followed = following(drafts, page, before);
  return SHARING_PAGES.reduce(
    (next, name) => (followed[name] === drafts[name] ? next : withOwnDraft(next, name, followed[name])),
    state,
  );
}

/**
 * A list of the draft. Until the user has changed it, it is the default one that the server filled in.
 * @type {(setup: Setup<{ setup: object }>, path: string) => any[]}
 */
export const listAt = ({ draft, preview }, path) => valueAt(draft, path) ?? valueAt(preview?.setup, path) ?? [];

/**
 * Set some of the draft's values, by their paths. The form keeps its fields, so this suits every step of a drag.
 * @param {State} state
 * @param {SetupPage} page
 * @param {Record<string, unknown>} values
 */
export function edit(state, page, values) {
  const setup = state.setups[page];
  let { draft } = setup;
  for (const [path, value] of Object.entries(values)) {
    if (valueAt(draft, path) === value) continue;
    const [, listPath, index] = path.match(/^(.+?)\.(\d+)(?:\.|$)/) ?? [];
    if (listPath) {
      const list = listAt({ ...setup, draft }, listPath);
      // A plot may still offer an item that has just been removed.
      if (Number(index) >= list.length) continue;
      draft = withValue(draft, listPath, list);
    }
    draft = withValue(draft, path, value);
  }
  if (draft === setup.draft) return state;
  const gesture = { paths: Object.keys(values).join() };
  return shared(withSetup({ ...state, notice: "", gesture }, page, { draft, isTyping: false }), page, setup.draft);
}

/**
 * An edit in a text box. The server is asked once the typing pauses.
 * @type {(state: State, page: SetupPage, path: string, value: unknown) => State}
 */
export const typeValue = (state, page, path, value) =>
  withSetup(edit(state, page, { [path]: value }), page, { isTyping: true });

/**
 * Have the form drawn again and the draft judged again. It ends a drag, too.
 * @type {(state: State, page: SetupPage) => State}
 */
export const redrawForm = (state, page) =>
  withSetup(endGesture(state), page, { formVersion: state.setups[page].formVersion + 1, isTyping: false });

/**
 * An edit after which the form may need other fields.
 * @type {(state: State, page: SetupPage, values: Record<string, unknown>) => State}
 */
export const editFields = (state, page, values) => redrawForm(edit(state, page, values), page);

/** @type {(state: State, page: SetupPage, draft: Draft) => State} */
export const replaceDraft = (state, page, draft) =>
  shared(withOwnDraft(state, page, draft), page, state.setups[page].draft);

/** @type {(state: State, page: SetupPage, listPath: string, item: unknown) => State} */
export const addItem = (state, page, listPath, item) =>
  editFields(state, page, { [listPath]: [...listAt(state.setups[page], listPath), item] });

/**
 * @param {State} state
 * @param {SetupPage} page
 * @param {string} path The item's own, which ends in its index.
 */
export function removeItem(state, page, path) {
  const cut = path.lastIndexOf(".");
  const [listPath, index] = [path.slice(0, cut), Number(path.slice(cut + 1))];
  return editFields(state, page, { [listPath]: listAt(state.setups[page], listPath).toSpliced(index, 1) });
}

/**
 * A reply to an earlier step of a drag is still worth showing, but not one to a draft that has been replaced.
 * @param {State} state
 * @param {SetupPage} page
 * @param {Pick<Setup<unknown>, "origin" | "draft">} asked The set-up when the server was asked.
 * @param {Replies["preview"] | Pick<ErrorReply, "error"> & Partial<ErrorReply>} reply
 * @returns {State}
 */
export function receivePreview(state, page, { origin, draft }, reply) {
  const setup = state.setups[page];
  if (origin !== setup.origin) return state;
  if ("error" in reply)
    return withSetup(state, page, { error: reply.error, notices: reply.notices ?? [], isSlow: false });
  const next = withSetup(state, page, { preview: reply, previewed: draft, error: null, notices: [], isSlow: false });
  if ("shot" in reply) {
    return { ...next, knownLevel: reply.shot.metrics.sll_db ?? (reply.partial ? state.knownLevel : 0) };
  }
  const dropped = state.page === page && shapeDropped(setup.preview, reply, setup.draft);
  return dropped ? notify(next, dropped) : next;
}

/**
 * Whether a page is open and its draft is worth judging. A sweep that awaits its values would only be refused.
 * @type {(state: State, page: SetupPage) => boolean}
 */
export const isSettled = (state, page) => state.page === page && !(page === "compare" && state.sweepQuestion);

/** @type {(state: State, page: SetupPage) => State} */
export const markSlow = (state, page) => withSetup(state, page, { isSlow: true });
