// Has the server judge and measure the open page's draft, whenever that changes.
import { isPredicted } from "../state/prediction.mjs";
import { isSettled, markSlow, receivePreview, redrawForm } from "../state/setups.mjs";
import { SETUP_PAGES, setupPageOf } from "../state/state.mjs";
import { dispatch, getState, watch } from "../state/store.mjs";
import { ask, sleep } from "./api.mjs";

/** @import { SetupPage, Setup } from "../state/state.mjs" */

export const TYPING_PAUSE_MS = 250;
/** The slow figures wait until the controls have been still for this long. */
const STILL_MS = 200;
/** After this long without a reply, what is displayed is marked as old. */
const SLOW_MS = 300;
const RETRY_MS = 20;

/** @type {(a: Setup<unknown>, b: Setup<unknown>) => boolean} */
const asksTheSame = (a, b) => a.draft === b.draft && a.formVersion === b.formVersion;

export function startPreviews() {
  for (const page of SETUP_PAGES) follow(page);
}

/** @param {SetupPage} page */
function follow(page) {
  const current = () => getState().setups[page];
  let isAsking = false;
  let isCompleting = false;
  /** @type {number | undefined} */
  let timer;

  /** One request at a time, always for the newest draft: replies cannot overtake, and a drag cannot pile up. */
  async function refresh() {
    if (isAsking || !isSettled(getState(), page)) return;
    isAsking = true;
    const asked = current();
    const waiting = setTimeout(dispatch, SLOW_MS, markSlow, page);
    const reply = await ask("preview", { page, draft: asked.draft, thorough: false });
    clearTimeout(waiting);
    isAsking = false;
    // The next request sets out before this reply is drawn.
    if (asksTheSame(asked, current())) timer = setTimeout(complete, STILL_MS);
    else refresh();
    dispatch(receivePreview, page, asked, reply);
  }

  /** The slow figures can take seconds, so the next edit does not wait for them. */
  async function complete() {
    const asked = current();
    const isPartial = asked.preview && "partial" in asked.preview && asked.preview.partial;
    if (isCompleting || isAsking || asked.error || !isPartial) return;
    isCompleting = true;
    const reply = await ask("preview", { page, draft: asked.draft, thorough: true });
    isCompleting = false;
    if (asksTheSame(asked, current())) dispatch(receivePreview, page, asked, reply);
    else complete();
  }

  watch(current, (setup, before) => {
    if (asksTheSame(setup, before)) return;
    clearTimeout(timer);
    if (setup.isTyping) timer = setTimeout(refresh, TYPING_PAUSE_MS);
    // The request would take the processor from plots that need no reply.
    else if (isPredicted(getState())) requestAnimationFrame(() => setTimeout(refresh));
    else refresh();
  });
  addEventListener("connected", () => current().error && dispatch(redrawForm, page));
}

/** Resolves once the server has judged the open page's draft, so that what is kept is what the controls say. */
export async function caughtUp() {
  const page = setupPageOf(getState());
  const isBehind = (/** @type {Setup<unknown>} */ { draft, previewed, error }) => draft !== previewed && !error;
  while (page && isSettled(getState(), page) && isBehind(getState().setups[page])) await sleep(RETRY_MS);
}
