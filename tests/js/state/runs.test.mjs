import assert from "node:assert/strict";
import { test } from "node:test";
import { withValue } from "../../../assets/js/data.mjs";
import {
  advanced,
  framesOf,
  isAtEnd,
  received,
  started,
  stepped,
  toggled,
} from "../../../assets/js/state/playback.mjs";
import { displayedRun, receiveRunStatus, repeatRun, startRun } from "../../../assets/js/state/run.mjs";
import { afterSeconds, fromStart, paused, resized } from "../../../assets/js/state/timeline.mjs";
import { PYTHON } from "../python.mjs";
import { afterRun, frozen, opened, statusWith, TICKET, withPreview } from "../support.mjs";

const { scene, tracks } = PYTHON.runs.default;

/**
 * A report of a run of 100 generations.
 * @param {number[]} generations
 * @param {object} [more]
 */
const report = (generations, more) => [
  {
    history: [],
    median: [],
    frames: generations.map((generation) => ({
      ...tracks[0].frames[0],
      generation,
      progress: generation / 100,
      passing: generation === 9,
    })),
    ...more,
  },
];
const whole = frozen(received(started(false), report([1, 4, 9, 25, 100], { result: tracks[0].result }), scene));
const shown = (/** @type {typeof whole} */ playback) => framesOf(playback)[0].generation;

test("reports add up to a run's frames, each once", () => {
  const playback = [
    [1, 1],
    [1, 4],
    [1, 4],
    [1, 9],
  ].reduce((so, next) => received(so, report(next), scene), started(false));
  assert.deepEqual(
    playback.tracks[0].frames.map(({ generation }) => generation),
    [1, 4, 9],
  );
});

test("the playhead moves with the root of the progress, and stops at the end", () => {
  assert.deepEqual(
    [1.1, 1.6, 2.6].map((seconds) => shown(advanced(whole, seconds, 5))),
    [4, 9, 25],
  );
  assert.deepEqual([isAtEnd(advanced(whole, 5, 5)), advanced(whole, 0.01, 0).isPlaying], [true, false]);
});

test("a pause and a step go only to frames that were measured", () => {
  const held = toggled(advanced(whole, 1.6, 5));
  assert.deepEqual([held, stepped(held, 1), stepped(held, -1)].map(shown), [4, 25, 1]);
});

test("a status of another job changes nothing", () => {
  const state = startRun(opened("synthesis"), TICKET);
  assert.equal(receiveRunStatus(state, statusWith({ id: "another", view: PYTHON.runs.default })), state);
});

test("a run is remembered once, however often its seed repeats it", () => {
  const again = startRun(afterRun(), { ...TICKET, id: "again" });
  const { history } = receiveRunStatus(
    again,
    statusWith({ id: "again", view: { ...PYTHON.runs.default, floor: null } }),
  );
  assert.deepEqual(
    history.map(({ id }) => id),
    ["again"],
  );
});

test("another seed makes a run out of date, and another array also takes it off the stage", () => {
  const states = ["synthesis", "reseeded", "smaller"].map((preview) => withPreview(afterRun(), "synthesis", preview));
  const found = states
    .map(displayedRun)
    .map(({ isStale, frame, earlier }) => [isStale, Boolean(frame), Boolean(earlier)]);
  assert.deepEqual(found, [
    [false, true, false],
    [true, true, false],
    [true, false, true],
  ]);
});

test("a run of a release that had no shared genes is still the displayed one", () => {
  const { shared, ...control } = scene.spec.control;
  const { isStale, frame } = displayedRun(withValue(afterRun(), "run.problem.spec.control", control));
  assert.deepEqual([shared, isStale, Boolean(frame)], [false, false, true]);
});

test("opening one run of a study leaves the study's problem alone", () => {
  const state = opened("compare");
  const next = repeatRun(state, { seed: 9 }, TICKET);
  assert.deepEqual([next.setups.compare, next.jobs.run?.request.payload], [state.setups.compare, { seed: 9 }]);
});

test("the landscape's timeline plays at its pace, and keeps to its end when the search gets longer", () => {
  const playing = fromStart({ at: 3, goal: 3, last: 10, isPlaying: false });
  assert.deepEqual([afterSeconds(playing, 0.5, 3).at, paused(afterSeconds(playing, 0.5, 3)).goal], [1.5, 2]);
  assert.deepEqual(resized(afterSeconds(playing, 9, 3), 20), { at: 20, goal: 20, last: 20, isPlaying: false });
});
