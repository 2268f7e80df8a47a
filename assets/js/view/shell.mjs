// What is shown round every page.
import { setupPageOf } from "../state/state.mjs";

/** @import { State } from "../state/state.mjs" */

/** @param {State} state */
export function shellView(state) {
  const { theme, lecture, expert, polar } = state.display;
  const page = setupPageOf(state);
  const error = page ? state.setups[page].error : state.page === "papers" && state.papers.error;
  return {
    look: { theme, modes: { lecture, expert, polar } },
    banners: { error: error || "", notice: state.notice },
    strip: { lesson: page && state.lesson?.pages.includes(page) ? state.lesson : null },
  };
}
