import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, reset } from "../../../assets/js/state/choices.mjs";
import { editWeight } from "../../../assets/js/state/explore.mjs";
import { keep, keepDisplayed, removeKept } from "../../../assets/js/state/kept.mjs";
import { editStep, moveStep, openStep, saveStep, turnStep } from "../../../assets/js/state/lecture.mjs";
import { edit } from "../../../assets/js/state/setups.mjs";
import { adoptStored, endGesture, travel } from "../../../assets/js/state/undo.mjs";
import { labelsOf } from "../../../assets/js/text/labels.mjs";
import { PYTHON } from "../python.mjs";
import { after, afterRun, opened } from "../support.mjs";

/** @import { SetupPage, State } from "../../../assets/js/state/state.mjs" */

/** @type {(page: SetupPage, values: Record<string, unknown>) => (state: State) => State} */
const editing = (page, values) => (state) => edit(state, page, values);
const undo = (/** @type {State} */ state) => travel(state, "past");
const redo = (/** @type {State} */ state) => travel(state, "future");
const { result, frames } = PYTHON.runs.default.tracks[0];
const runWith = (/** @type {object} */ changes) => ({
  shot: frames[0].shot,
  result,
  spec: { ...result.spec, ...changes },
});

test("a drag is one step to undo, and a new edit ends the redoing", () => {
  const drag = [11, 12, 13].map((n) => editing("synthesis", { "array.n": n }));
  const state = after(opened("synthesis"), ...drag, endGesture, editing("synthesis", { "array.n": 30 }));
  const states = [[undo], [undo, undo], [undo, undo, redo], [undo, editing("synthesis", { "array.n": 5 }), redo]];
  assert.deepEqual(
    states.map((actions) => after(state, ...actions).setups.synthesis.draft.array?.n),
    [13, undefined, 13, 5],
  );
});

test("Undo brings back a removed design, and what Reset had hidden", () => {
  const state = after(afterRun(), keepDisplayed, editing("synthesis", { seed: 4 }));
  const cleared = after(state, (now) => reset(now, "synthesis"));
  assert.deepEqual([cleared.kept[0].isDrawn, cleared.setups.synthesis.draft], [false, {}]);
  assert.deepEqual(after(cleared, undo).kept, state.kept);
  assert.deepEqual(after(state, (now) => removeKept(now, 0), undo).kept, state.kept);
});

test("Undo leaves what another tab has kept", () => {
  const theirs = [{ ...runWith({}), style: 0, isDrawn: false }];
  const state = after(opened("synthesis"), editing("synthesis", { seed: 4 }), (now) =>
    adoptStored(now, "kept", theirs),
  );
  assert.deepEqual([after(state, undo).kept, after(state, undo).setups.synthesis.draft], [theirs, {}]);
});

test("a beam that is steered by phase goes to Synthesize as its angle", () => {
  const state = edit(opened("explore"), "explore", { "beam.steer_by": "phase", "beam.phase_step_deg": -90 });
  assert.equal(state.setups.synthesis.draft.goal.steer_deg, 30);
});

test("the array and the beam go both ways between Synthesize and Explore, and the taper stays", () => {
  const tapered = choose(opened("explore"), "explore", "taper.name", "taylor");
  const there = edit(tapered, "explore", { "array.n": 31, "beam.steer_deg": 12 });
  assert.deepEqual(there.setups.synthesis.draft, { array: { n: 31 }, goal: { steer_deg: 12 } });
  const { taper, beam } = edit(there, "synthesis", { "goal.pattern": "difference" }).setups.explore.draft;
  assert.deepEqual([taper, beam], [{ name: "taylor" }, { steer_deg: 12, pattern: "difference" }]);
});

test("weights that were edited by hand keep their own array", () => {
  const state = editWeight(opened("explore"), "amplitudes", 1, 0.25);
  assert.equal(edit(state, "synthesis", { "array.n": 31 }).setups.explore, state.setups.explore);
});

test("a design is kept once, and the ninth is refused", () => {
  assert.equal(after(afterRun(), keepDisplayed, keepDisplayed).kept.length, 1);
  const full = keep(
    opened("synthesis"),
    [...Array(9).keys()].map((seed) => runWith({ seed })),
  );
  assert.deepEqual([full.kept.length, new Set(full.kept.map(({ style }) => style)).size], [8, 8]);
  assert.match(full.notice, /at most 8 designs/);
});

test("a label names the array, and says what else differs", () => {
  const goal = { ...result.spec.goal, nulls: [{ angle_deg: 30, depth_db: -60 }] };
  assert.deepEqual(labelsOf([runWith({}), runWith({ goal }), runWith({ goal, seed: 2 })]), [
    "DE, N = 20",
    "DE, N = 20, null at 30°, seed 1",
    "DE, N = 20, null at 30°, seed 2",
  ]);
});

test("a step opens with nothing of an earlier answer", () => {
  const before = after(afterRun(), keepDisplayed, (now) => saveStep(now, null));
  const { run, jobs, kept, setups } = turnStep(before, 1);
  assert.deepEqual([run, jobs.run, kept[0].isDrawn], [null, null, false]);
  assert.deepEqual(setups.synthesis.draft, PYTHON.previews.synthesis.setup);
});

test("the step that is being presented stays so when it is moved", () => {
  const saved = saveStep(saveStep(opened("explore"), null), null);
  const named = editStep(saved, 0, { text: "First" });
  const { presented } = moveStep(openStep(named, named.lecture, 0), 0, 1);
  assert.deepEqual([presented?.index, presented?.lecture.steps[1].text], [1, "First"]);
});
