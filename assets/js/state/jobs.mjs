// The actions on the jobs that this tab has in the server's queue. Each channel holds one job at a time.
import { withValue } from "../data.mjs";
import { notify } from "./shell.mjs";
import { NO_PLAYBACK } from "./state.mjs";

/** @import { JobStatus } from "../messages.d.ts" */
/** @import { Draft, PageName, State } from "./state.mjs" */
/** @typedef {keyof State["jobs"]} Channel */
/** @typedef {{ id: string, tab: string, sent: number }} Ticket What tells one request from every other. */
/**
 * @typedef {object} Job
 * @property {Ticket & { kind: string, payload: Draft }} request
 * @property {Omit<JobStatus, "view"> | null} status Null until the server has answered.
 * @property {boolean} isFresh Whether it was started since the page loaded, and not just found again.
 * @property {number} stops How often the user has asked it to stop.
 */

/** @type {Record<Channel, PageName>} The page that displays each channel's job. */
export const JOB_PAGES = { run: "synthesis", study: "compare", papers: "papers" };
export const CHANNELS = /** @type {Channel[]} */ (Object.keys(JOB_PAGES));

/** @param {Job | null} job */
export const isActive = (job) => job !== null && ["queued", "running", undefined].includes(job.status?.state);

/** @type {(state: State, channel: Channel, job: Job | null) => State} */
const withJob = (state, channel, job) => withValue(state, `jobs.${channel}`, job);

/** @type {(state: State, channel: Channel, request: Job["request"]) => State} */
export const startJob = (state, channel, request) =>
  withJob(notify(state, ""), channel, { request, status: null, isFresh: true, stops: 0 });

/**
 * A job that this tab started before it was reloaded.
 * @type {(state: State, channel: Channel, request: Job["request"]) => State}
 */
export const findJob = (state, channel, request) =>
  withJob(state, channel, { request, status: null, isFresh: false, stops: 0 });

/** @type {(state: State, channel: Channel) => State} */
export function stopJob(state, channel) {
  const job = state.jobs[channel];
  return job && isActive(job) ? withJob(state, channel, { ...job, stops: job.stops + 1 }) : state;
}

/**
 * Drop a job and its frames. One that is still going is stopped.
 * @type {(state: State, channel: Channel) => State}
 */
export function forgetJob(state, channel) {
  const next = withJob(state, channel, null);
  return channel === "papers" ? next : withValue(next, `playbacks.${channel}`, NO_PLAYBACK);
}

/**
 * Note a job's status, and its message if its page is open. Returns null for a status of any other job.
 * @param {State} state
 * @param {Channel} channel
 * @param {JobStatus} status
 * @returns {{ next: State, job: Job } | null}
 */
export function withStatus(state, channel, { view: _, ...status }) {
  const known = state.jobs[channel];
  if (!known || !isActive(known) || status.id !== known.request.id) return null;
  const job = { ...known, status };
  const next = withJob(state, channel, job);
  // That a job from an earlier visit has expired is no news.
  const isNews = status.message && state.page === JOB_PAGES[channel] && (job.isFresh || status.state !== "expired");
  return { job, next: isNews ? notify(next, status.message) : next };
}

/**
 * The channel of a job that is going on another page than the open one.
 * @param {State} state
 */
export const jobElsewhere = ({ jobs, page }) =>
  CHANNELS.find((channel) => isActive(jobs[channel]) && JOB_PAGES[channel] !== page);

/** @param {State} state */
export function stopOtherJob(state) {
  const channel = jobElsewhere(state);
  return channel ? stopJob(state, channel) : state;
}
