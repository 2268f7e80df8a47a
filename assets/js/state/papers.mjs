// The actions of the Papers page.
import { withValue } from "../data.mjs";
import { forgetJob, withStatus } from "./jobs.mjs";
import { notify } from "./shell.mjs";

/** @import { JobStatus, PapersProgress, PapersView } from "../messages.d.ts" */
/** @import { Failure } from "../services/api.mjs" */
/** @import { State } from "./state.mjs" */

/** @param {State} state */
export const hasAllRuns = ({ papers: { progress } }) => progress !== null && progress.done === progress.total;

/**
 * A reply holds only the papers that have changed, and their printed patterns only once.
 * @type {(state: State, reply: PapersProgress | Failure) => State}
 */
export function receivePapers(state, reply) {
  // A lost connection has a banner of its own.
  if ("error" in reply) return withValue(state, "papers.error", reply.lost ? "" : reply.error);
  const byNumber = { ...state.papers.byNumber };
  for (const paper of reply.papers) byNumber[paper.number] = { ...byNumber[paper.number], ...paper };
  const next = { ...state, papers: { ...state.papers, byNumber, progress: reply, error: "" } };
  return state.page === "papers" ? notify(next, reply.message) : next;
}

/**
 * Nothing starts such a job, but a tab may still have one from release 0.1.0, whose figures then stand in the tables.
 * @type {(state: State, status: JobStatus) => State}
 */
export function receivePapersStatus(state, status) {
  const next = withStatus(state, "papers", status)?.next;
  const view = /** @type {PapersView | null} */ (status.view);
  return next && view ? withValue(next, "papers.jobRows", view.rows) : (next ?? state);
}

/** @param {State} state */
export const forgetPapersJob = (state) => withValue(forgetJob(state, "papers"), "papers.jobRows", []);
