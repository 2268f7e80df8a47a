// Publishes the open page's set-up and result in its two `dcc.Store`s, for panels that are written in plain Dash.
import { same } from "../data.mjs";
import { setProps } from "../dom.mjs";
import { setupPageOf } from "../state/state.mjs";
import { getState, watch } from "../state/store.mjs";
import { publishedResult, publishedSetup } from "../view/published.mjs";

/** Dash takes longer over a change than the plots do, so it hears of a drag only when that pauses. */
const PAUSE_MS = 300;

export function startDashStores() {
  for (const [name, select] of Object.entries({ setup: publishedSetup, result: publishedResult })) {
    /** @type {number | undefined} */
    let timer;
    function publish() {
      const page = setupPageOf(getState());
      if (page) setProps(`${page}-${name}`, { data: select(getState()) ?? null });
    }
    function publishSoon() {
      clearTimeout(timer);
      timer = setTimeout(publish, PAUSE_MS);
    }
    watch(select, (now, before) => same(now, before) || publishSoon());
  }
}
