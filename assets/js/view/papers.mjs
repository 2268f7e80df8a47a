// What the Papers page shows: the claims and the printed weights at once, and our own runs as they finish.
import { hasAllRuns } from "../state/papers.mjs";
import { COLUMNS, COMPUTED } from "../text/papers.mjs";

/** @import { PaperRow, PaperView } from "../messages.d.ts" */
/** @import { State } from "../state/state.mjs" */

/** @type {Partial<Record<string, string>>} */
const WORDS = { done: "Done", stopped: "Stopped", failed: "Failed" };

/** @param {State} state */
export function papersView(state) {
  const { byNumber, jobRows } = state.papers;
  return {
    phase: hasAllRuns(state) ? "done" : "working",
    status: statusOf(state),
    switches: { "forget-job": { isOffered: jobRows.length > 0 } },
    papers: Object.values(byNumber).map((paper) => ({
      paper,
      mainRow: mainRow(paper),
      details: isUnfolded(state, paper.number)
        ? { chosenCase: state.choices[`case-${paper.number}`], tableRows: tableRows(state, paper) }
        : null,
    })),
  };
}

/**
 * The row of the case that a paper's picture shows.
 * @param {PaperView} paper
 */
export const mainRow = ({ rows, picture }) => rows.find((row) => row.case === picture?.case);

/**
 * Details that hold the figures of this tab's earlier job start unfolded.
 * @type {(state: State, number: number) => boolean}
 */
function isUnfolded({ choices, papers }, number) {
  const choice = choices[`details-${number}`];
  return choice ? choice === "open" : papers.jobRows.some((row) => row.paper === number);
}

/** @param {State} state */
function statusOf(state) {
  const { done = 0, total = 0, is_paused: isPaused = false } = state.papers.progress ?? {};
  const progress = total ? done / total : 0;
  if (state.papers.jobRows.length) {
    const word = WORDS[state.jobs.papers?.status?.state ?? ""] ?? "Working";
    return { text: `${word} · the tables show this tab's earlier job`, progress };
  }
  const word = hasAllRuns(state) ? "Done" : isPaused ? "Waiting for other jobs" : "Filling in";
  return { text: total ? `${word} · ${done} of ${total} runs` : "", progress };
}

/**
 * A paper's rows, with the figures of this tab's earlier job in the place of the current ones.
 * @type {(state: State, paper: PaperView) => PaperRow[]}
 */
export function tableRows({ papers: { jobRows } }, { rows }) {
  return rows.map((row) => {
    const stored = jobRows.find((other) => other.paper === row.paper && other.case === row.case);
    if (!stored) return row;
    const cells = COLUMNS.map((column) => [column, row[column] && { ...stored[column], spec: row[column].spec }]);
    const remarks = Object.entries(row.remarks ?? {}).filter(([key]) => !(key in COMPUTED));
    return { ...row, ...Object.fromEntries(cells), remarks: { ...Object.fromEntries(remarks), ...stored.remarks } };
  });
}

/**
 * @param {State} state
 * @param {string} plot Its kind and its paper's number, such as "levels-2".
 * @param {string} citation
 */
export function papersCaption({ papers, choices }, plot, citation) {
  const [kind, number] = plot.split("-");
  if (kind === "printed") return `${citation} ${choices[`case-${number}`]}, computed from the printed weights.`;
  const paper = papers.byNumber[Number(number)];
  if (!paper) return citation;
  if (kind === "picture") return `${citation} ${paper.picture?.case}. ${paper.verdict}`;
  const seeds = new Set(paper.rows.map((row) => row.ours?.spec.seed).filter((seed) => seed != null));
  return `${citation} ${paper.run_finding} Our runs have seed ${[...seeds].join(", ")}.`;
}
