// Playing a job's frames at a chosen pace. The worker is never slowed: it has usually finished long before.
import { withValue } from "../data.mjs";

/** @import { DesignView, Frame, ProblemView, Track } from "../messages.d.ts" */
/** @import { State } from "./state.mjs" */
/** @typedef {Omit<Frame, "shot"> & { shot: DesignView }} WholeFrame */
/** @typedef {Omit<Track, "frames"> & { frames: WholeFrame[] }} WholeTrack */
/**
 * @typedef {object} Playback
 * @property {WholeTrack[]} tracks For each run its frames, its curves and, when it is over, its result.
 * @property {number} place The playhead, from 0 to 1.
 * @property {boolean} isPlaying
 * @property {boolean} isInstant Whether it always shows the latest frame.
 */

const MOST_FRAMES = 400;
/** A streaming run's frames come a few at a time. They are spaced out again, unless that falls too far behind. */
const STREAM_GAP_SECONDS = 0.025;
const MOST_BEHIND = 6;
const ROUNDING = 1e-12;

/**
 * The playhead moves with the root of the progress, so the busy first generations get more of the time.
 * @param {WholeFrame} frame
 */
const placeOf = (frame) => Math.sqrt(frame.progress);

/** @param {Playback} playback */
export const endOf = ({ tracks }) => Math.max(0, ...tracks.map(({ frames }) => placeOf(frames[frames.length - 1])));

/** @param {Playback} playback */
export const isComplete = ({ tracks }) => tracks.length > 0 && tracks.every((track) => track.result);

/** @param {Playback} playback */
export const isAtEnd = (playback) => isComplete(playback) && playback.place >= endOf(playback);

/** @param {Playback} playback */
export const isRolling = ({ isPlaying, tracks }) => isPlaying && tracks.length > 0;

/**
 * The place that the far end of the slider stands for.
 * @param {Playback} playback
 */
export const spanOf = (playback) => (isComplete(playback) ? endOf(playback) : 1);

/**
 * The displayed frame of each track. A frame whose figures were not measured is shown only in passing.
 * @param {Playback} playback
 */
export function framesOf({ tracks, place, isPlaying }) {
  /** @param {WholeFrame} frame */
  const isDue = (frame) => placeOf(frame) <= place + ROUNDING && (isPlaying || !frame.passing);
  return tracks.map(({ frames }) => frames.findLast(isDue) ?? frames[0]);
}

/**
 * A playback that waits for its first frames.
 * @type {(isInstant: boolean) => Playback}
 */
export const started = (isInstant) => ({ tracks: [], place: 0, isPlaying: true, isInstant });

/**
 * Add a job's report, which holds only a run's first and latest frames. A finished run brings them all.
 * @param {Playback} playback
 * @param {Track[]} reported
 * @param {ProblemView} problem A frame leaves out what is the same as in its reference.
 * @returns {Playback}
 */
export function received(playback, reported, { reference: { positions, element } }) {
  const tracks = reported.map((track, at) => {
    const known = track.result ? [] : (playback.tracks[at]?.frames ?? []);
    const frames = known.filter((_, index) => known.length <= MOST_FRAMES || index % 2 === 0);
    for (const frame of track.frames) {
      const isNew = track.result || (frame.generation ?? 0) > (frames.at(-1)?.generation ?? -1);
      if (isNew) frames.push({ ...frame, shot: { positions, element, ...frame.shot } });
    }
    return { ...track, frames };
  });
  return { ...playback, tracks };
}

/** @type {(playback: Playback, place: number) => Playback} */
const pausedAt = (playback, place) => ({
  ...playback,
  place: Math.min(place, endOf(playback)),
  isPlaying: false,
  isInstant: false,
});

/**
 * For a job that has ended without its results: its last frame stays.
 * @param {Playback} playback
 */
export const halted = (playback) => (isComplete(playback) ? playback : pausedAt(playback, 1));

/**
 * Show the latest frame from now on.
 * @type {(playback: Playback) => Playback}
 */
export const skipped = (playback) => ({
  ...playback,
  place: endOf(playback),
  isPlaying: !isComplete(playback),
  isInstant: true,
});

/** @type {(playback: Playback) => Playback} */
export function toggled(playback) {
  if (!playback.tracks.length) return playback;
  const start = isAtEnd(playback) ? { place: 0, isInstant: false } : {};
  return { ...playback, ...start, isPlaying: !playback.isPlaying };
}

/** @type {(playback: Playback, direction: number) => Playback} */
export function stepped(playback, direction) {
  if (!playback.tracks.length) return playback;
  const measured = playback.tracks[0].frames.filter((frame) => !frame.passing);
  const [present] = framesOf({ ...playback, isPlaying: false });
  const next = measured[measured.indexOf(present) + direction];
  return pausedAt(playback, next ? placeOf(next) : Math.max(direction, 0));
}

/**
 * @param {Playback} playback
 * @param {number} share How far along the slider is, from 0 to 1.
 */
export const sought = (playback, share) => pausedAt(playback, share * spanOf(playback));

/**
 * @param {Playback} playback
 * @param {number} seconds The time since it last moved.
 * @param {number} pace The seconds that a whole run takes, or 0 to go straight to its latest frame.
 * @returns {Playback}
 */
export function advanced(playback, seconds, pace) {
  if (!isRolling(playback)) return playback;
  const wanted = playback.isInstant || !pace ? 1 : playback.place + seconds / pace;
  let place = Math.min(wanted, endOf(playback));
  const due = playback.tracks[0].frames.map(placeOf).filter((at) => at > playback.place + ROUNDING && at <= place);
  if (!isComplete(playback) && due.length && due.length <= MOST_BEHIND) {
    if (seconds < STREAM_GAP_SECONDS) return playback;
    if (due.length > 1) place = due[0];
  }
  const isPlaying = !isAtEnd({ ...playback, place });
  return place === playback.place && isPlaying ? playback : { ...playback, place, isPlaying };
}

/**
 * The action that applies one of the changes above to a channel's playback.
 * @template {unknown[]} Arguments
 * @param {State} state
 * @param {keyof State["playbacks"]} channel
 * @param {(playback: Playback, ...values: Arguments) => Playback} change
 * @param {Arguments} values
 */
export function play(state, channel, change, ...values) {
  const playback = change(state.playbacks[channel], ...values);
  return playback === state.playbacks[channel] ? state : withValue(state, `playbacks.${channel}`, playback);
}
