// What the pages of an array show alike.
import { isPlanar } from "../physics/field.mjs";
import { coveredPlanes, nullsOf } from "../physics/region.mjs";
import { jobElsewhere } from "../state/jobs.mjs";
import { isAtEnd, isComplete, isRolling, spanOf } from "../state/playback.mjs";

/** @import { Aim, DesignView, ProblemView } from "../messages.d.ts" */
/** @import { MovableNull } from "../panels/pattern/null-handles.mjs" */
/** @import { Marks } from "../panels/sky/marks.mjs" */
/** @import { Transport } from "../panels/transport.mjs" */
/** @import { PlacedNull, Plane } from "../physics/directions.mjs" */
/** @import { Job } from "../state/jobs.mjs" */
/** @import { State } from "../state/state.mjs" */

/**
 * Which kind of plots the stylesheet is to lay out.
 * @type {(beam: Aim, design: DesignView) => "mapped" | "ring" | "line"}
 */
export const shapeOf = (beam, design) => (beam.mapped ? "mapped" : isPlanar(design) ? "ring" : "line");

/** @type {(problem: ProblemView, cut: Plane | null) => Marks} */
export const marksOf = (problem, cut) => ({
  beam: problem.beam,
  cut,
  nulls: nullsOf(problem),
  regionDeg: problem.spec.goal.mainlobe_deg ?? 0,
  discs: problem.left_out_discs,
  planes: coveredPlanes(problem),
});

/**
 * @param {string} list The list's path in the draft.
 * @param {PlacedNull[]} nulls
 * @returns {MovableNull[]}
 */
export const nullsAt = (list, nulls) =>
  nulls.map((item, at) => ({ ...item, name: `Null ${at + 1}`, path: `${list}.${at}` }));

/**
 * The state of the playback's buttons and slider.
 * @type {(state: State, channel: keyof State["playbacks"], isWorking: boolean) => Transport}
 */
export function transportOf(state, channel, isWorking) {
  const playback = state.playbacks[channel];
  return {
    canPlay: playback.tracks[0]?.frames.length > 1,
    canStop: isWorking || (isComplete(playback) && !isAtEnd(playback)) || Boolean(jobElsewhere(state)),
    isPlaying: isRolling(playback),
    share: playback.place / (spanOf(playback) || 1),
    pace: state.display.pace,
  };
}

/**
 * The toolbar's line when the page has nothing of its own going. A tab may have only one job at a time.
 * @param {State} state
 */
export const idleLine = (state) => (jobElsewhere(state) ? "Stop the other page's job to run here" : "Ready");

/**
 * A line for the toolbar while a job has nothing to show yet.
 * @param {Job | null} job
 */
export function waitingLine(job) {
  if (job?.status?.state !== "queued") return "Starting…";
  const place = job.status.place ?? 1;
  return place > 1 ? `Waiting: number ${place} in the queue` : "Waiting: next in the queue";
}

/**
 * The best cost that a run had reached by a frame.
 * @type {(history: number[][], frame: { evaluations: number }) => number | undefined}
 */
export const costAt = (history, frame) => history.findLast(([spent]) => spent <= frame.evaluations)?.[1];
