// Moves the playbacks on as time passes.
import { moveTimeline } from "../state/landscape.mjs";
import { advanced, endOf, framesOf, isRolling, play } from "../state/playback.mjs";
import { dispatch, getState, watch } from "../state/store.mjs";
import { afterSeconds, isMoving } from "../state/timeline.mjs";

/** @import { State } from "../state/state.mjs" */

export function startClock() {
  for (const channel of /** @type {const} */ (["run", "study"])) {
    everyFrame(
      (state) => isRolling(state.playbacks[channel]),
      (seconds) => advancePlayback(channel, seconds),
    );
  }
  everyFrame(
    (state) => state.page === "landscape" && isMoving(state.landscape.timeline),
    (seconds) => {
      dispatch(moveTimeline, afterSeconds, seconds, Number(getState().choices.speed));
      return true;
    },
  );
}

/**
 * Between two frames of a run nothing changes, so the time is saved up until the next one is due.
 * @type {(channel: keyof State["playbacks"], seconds: number) => boolean}
 */
function advancePlayback(channel, seconds) {
  const { playbacks, display } = getState();
  const [present, pace] = [playbacks[channel], Number(display.pace)];
  const next = advanced(present, seconds, pace);
  const shown = framesOf(present);
  const isDue = next.place >= endOf(next) || framesOf(next).some((frame, at) => frame !== shown[at]);
  if (isDue) dispatch(play, channel, advanced, seconds, pace);
  return isDue;
}

/**
 * @param {(state: State) => boolean} isGoing
 * @param {(seconds: number) => boolean} advance Returns whether it has used the time, which otherwise adds up.
 */
function everyFrame(isGoing, advance) {
  /** @type {number | null} */
  let since = null;
  function tick() {
    const now = performance.now();
    if (since === null || !isGoing(getState())) {
      since = null;
      return;
    }
    if (advance((now - since) / 1000)) since = now;
    requestAnimationFrame(tick);
  }
  watch(isGoing, (goes) => {
    if (!goes || since !== null) return;
    since = performance.now();
    requestAnimationFrame(tick);
  });
}
