// The Papers page.
import { slot } from "../dom.mjs";
import { drawPaper } from "../panels/papers/paper.mjs";
import { STAGE } from "../panels/stage.mjs";
import { ask, sleep } from "../services/api.mjs";
import { exportTable } from "../services/downloads.mjs";
import { forgetPapersJob, hasAllRuns, receivePapers } from "../state/papers.mjs";
import { pick } from "../state/shell.mjs";
import { dispatch, getState } from "../state/store.mjs";
import { COMPUTED, papersTable } from "../text/papers.mjs";
import { connect } from "../view/connect.mjs";
import { mainRow, papersCaption, papersView, tableRows } from "../view/papers.mjs";
import { openRun } from "./page.mjs";

/** @import { PaperRow } from "../messages.d.ts" */
/** @import { Column } from "../text/papers.mjs" */

const PAUSE_MS = 1000;
/** A slow reply lengthens the pause, though never to the five seconds after which the server gives up. */
const LONGEST_PAUSE_MS = 3000;
let isFollowing = false;

const allPapers = () => Object.values(getState().papers.byNumber);

/** The server computes the runs when it has nothing else to do, and only while a page keeps asking. */
async function followRuns() {
  if (isFollowing) return;
  isFollowing = true;
  while (getState().page === "papers" && !hasAllRuns(getState())) {
    const asked = performance.now();
    const done = Object.fromEntries(allPapers().map((paper) => [paper.number, paper.done]));
    dispatch(receivePapers, await ask("papers", { done }));
    await sleep(Math.min(PAUSE_MS + 4 * (performance.now() - asked), LONGEST_PAUSE_MS));
  }
  isFollowing = false;
}

/**
 * A run is repeated, and any other point shows its case's printed design.
 * @type {(row: PaperRow | undefined, key: string) => void}
 */
function openPoint(row, key) {
  if (key in COMPUTED) openRun(row?.[/** @type {Column} */ (key)]?.spec);
  else if (row?.printed) dispatch(pick, `case-${row.paper}`, row.case);
}

/** @param {Event} event */
function noteFolding({ target }) {
  if (!(target instanceof HTMLDetailsElement && target.dataset.slot)) return;
  dispatch(pick, target.dataset.slot, target.open ? "open" : "folded");
}

/** @type {import("./page.mjs").Page} */
export const papers = {
  mount() {
    // This event does not bubble, so it is caught on its way down.
    document.querySelector(".papers")?.addEventListener("toggle", noteFolding, true);
    followRuns();
  },
  draw: connect(papersView, {
    ...STAGE,
    papers(each) {
      for (const paper of each) drawPaper(paper, openPoint);
    },
  }),
  caption(state, plot) {
    const citation = slot(plot)?.closest(".panel-paper")?.querySelector("cite")?.textContent;
    return papersCaption(state, plot, citation ?? "");
  },
  commands: {
    "forget-job": () => dispatch(forgetPapersJob),
    "run-case"(number) {
      const paper = getState().papers.byNumber[Number(number)];
      if (paper) openPoint(mainRow(paper), "ours");
    },
    open(key) {
      const [number, name, column] = JSON.parse(key);
      const row = getState().papers.byNumber[number].rows.find((each) => each.case === name);
      openPoint(row, column);
    },
    "save-table": () =>
      exportTable("papers", papersTable(allPapers().flatMap((paper) => tableRows(getState(), paper)))),
  },
};
