// Where the Landscape page's playback is, in generations. Between two whole numbers the members are on their way.
import { clamp } from "../data.mjs";

/**
 * @typedef {object} Timeline
 * @property {number} at
 * @property {number} goal The generation at which it will come to rest.
 * @property {number} last
 * @property {boolean} isPlaying Whether it is playing, and not just taking a step.
 */

/** A single step is slow enough to follow a member along its arrow. */
const STEP_SECONDS = 0.5;

/** @param {Timeline} timeline */
export const isMoving = ({ at, goal }) => at !== goal;

/** @type {(timeline: Timeline, generation: number) => Timeline} */
const headingFor = (timeline, generation) => ({
  ...timeline,
  goal: clamp(generation, 0, timeline.last),
  isPlaying: false,
});

/** @type {(timeline: Timeline) => Timeline} */
const arrived = (timeline) => ({ ...timeline, at: timeline.goal });

/** @type {(timeline: Timeline, generation: number) => Timeline} */
export const atGeneration = (timeline, generation) => arrived(headingFor(timeline, generation));

/** @type {(timeline: Timeline) => Timeline} */
export const fromStart = (timeline) => ({ ...timeline, at: 0, goal: timeline.last, isPlaying: timeline.last > 0 });

/** @type {(timeline: Timeline) => Timeline} */
export const paused = (timeline) => headingFor(timeline, Math.ceil(timeline.at));

/** @type {(timeline: Timeline) => Timeline} */
export function playedOrPaused(timeline) {
  if (timeline.isPlaying) return paused(timeline);
  return timeline.at === timeline.last ? fromStart(timeline) : { ...timeline, goal: timeline.last, isPlaying: true };
}

/**
 * Set out for the generation after or before the one that it was to rest at.
 * @param {Timeline} timeline
 * @param {number} direction 1 or −1.
 * @param {boolean} isAbrupt For a user who has asked their browser for less motion.
 */
export function oneGeneration(timeline, direction, isAbrupt) {
  const next = headingFor(arrived(timeline), timeline.goal + direction);
  return isAbrupt ? arrived(next) : next;
}

/**
 * For searches of another length. One that was shown at its end still is.
 * @type {(timeline: Timeline, last: number) => Timeline}
 */
export function resized(timeline, last) {
  if (last === timeline.last) return timeline;
  const wasAtEnd = timeline.at === timeline.last && timeline.last > 0;
  if (wasAtEnd || timeline.at >= last) return atGeneration({ ...timeline, last }, last);
  return { ...timeline, last, goal: timeline.isPlaying ? last : Math.min(timeline.goal, last) };
}

/**
 * @param {Timeline} timeline
 * @param {number} seconds
 * @param {number} pace In generations a second.
 * @returns {Timeline}
 */
export function afterSeconds(timeline, seconds, pace) {
  const left = timeline.goal - timeline.at;
  const stride = seconds * (timeline.isPlaying ? pace : 1 / STEP_SECONDS);
  if (stride >= Math.abs(left)) return { ...arrived(timeline), isPlaying: false };
  return { ...timeline, at: timeline.at + Math.sign(left) * stride };
}
