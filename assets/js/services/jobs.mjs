// The channels to the job queue. They outlive the pages, and find their jobs again after a reload or an outage.
import { setProps } from "../dom.mjs";
import { CHANNELS, isActive } from "../state/jobs.mjs";
import { receivePapersStatus } from "../state/papers.mjs";
import { receiveRunStatus } from "../state/run.mjs";
import { dispatch, getState, watch } from "../state/store.mjs";
import { receiveStudyStatus } from "../state/study.mjs";
import { randomId } from "./identity.mjs";
import { checkConnection } from "./server.mjs";

/** @import { JobStatus } from "../messages.d.ts" */
/** @import { Channel, Job } from "../state/jobs.mjs" */

/** The server answers a poll within two seconds. */
const SILENCE_MS = 4000;
const RECEIVERS = { run: receiveRunStatus, study: receiveStudyStatus, papers: receivePapersStatus };
/** When each channel last sent its request or heard of it. */
const lastWord = { run: 0, study: 0, papers: 0 };

/** Call it once Dash is running. */
export function startJobs() {
  addEventListener("job-status", (event) => {
    /** @type {{ channel: Channel, status: JobStatus | null }} */
    const { channel, status } = /** @type {CustomEvent} */ (event).detail;
    if (!status || status.id !== getState().jobs[channel]?.request.id) return;
    lastWord[channel] = performance.now();
    dispatch(RECEIVERS[channel], status);
  });
  for (const channel of CHANNELS) {
    watch(
      ({ jobs }) => jobs[channel],
      (job, before) => tellServer(channel, job, before),
    );
    addEventListener("connected", () => isSilent(channel) && attach(channel));
    attach(channel);
  }
  setInterval(() => CHANNELS.some(isSilent) && checkConnection(), 1000);
}

/** @type {(channel: Channel, job: Job | null, before: Job | null) => void} */
function tellServer(channel, job, before) {
  if (!job) {
    if (before && isActive(before)) sendStop(channel, before);
  } else if (job.request !== before?.request) {
    sendRequest(channel, job, false);
  } else if (job.stops > before.stops) {
    sendStop(channel, job);
  }
}

/** @param {Channel} channel */
function attach(channel) {
  const job = getState().jobs[channel];
  if (!job) return;
  // A request that the server never got must be made again, not looked for.
  sendRequest(channel, job, !job.isFresh || job.status !== null);
  if (job.stops) sendStop(channel, job);
}

/** @type {(channel: Channel, job: Job, isKnown: boolean) => void} */
function sendRequest(channel, { request }, isKnown) {
  lastWord[channel] = performance.now();
  setProps(`${channel}-request`, { data: { ...request, attach: isKnown, nonce: randomId() } });
}

/** @type {(channel: Channel, job: Job) => void} */
const sendStop = (channel, { request }) => setProps(`${channel}-stop`, { data: { id: request.id, nonce: randomId() } });

/** @param {Channel} channel */
const isSilent = (channel) => isActive(getState().jobs[channel]) && performance.now() - lastWord[channel] > SILENCE_MS;
