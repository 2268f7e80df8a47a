import assert from "node:assert/strict";
import { test } from "node:test";
import { chosenCut } from "../../../assets/js/physics/cut.mjs";
import { choose } from "../../../assets/js/state/choices.mjs";
import { editWeight, switchElement } from "../../../assets/js/state/explore.mjs";
import { addNullInCut } from "../../../assets/js/state/nulls.mjs";
import {
  edit,
  isSettled,
  receivePreview,
  removeItem,
  replaceDraft,
  typeValue,
} from "../../../assets/js/state/setups.mjs";
import { receiveSweepValues } from "../../../assets/js/state/study.mjs";
import { PYTHON } from "../python.mjs";
import { opened, withPreview } from "../support.mjs";

test("an edit that changes nothing gives the same state", () => {
  const state = edit(opened("explore"), "explore", { "array.n": 12 });
  assert.equal(edit(state, "explore", { "array.n": 12 }), state);
});

test("an item of a default list is edited in a copy of that list, and a removed one is not brought back", () => {
  const edited = edit(opened("compare"), "compare", {
    "lineup.entries.1.label": "mine",
    "lineup.entries.7.label": "gone",
  });
  const labels = edited.setups.compare.draft.lineup.entries.map((/** @type {{ label: string }} */ { label }) => label);
  assert.deepEqual(labels, ["", "mine", ""]);
  assert.equal(removeItem(edited, "compare", "lineup.entries.0").setups.compare.draft.lineup.entries[0].label, "mine");
});

test("Synthesize and Compare share their problem, but not the budget that is set on Compare", () => {
  const fromSynthesis = edit(opened("synthesis"), "synthesis", { "array.n": 12 });
  assert.deepEqual(fromSynthesis.setups.compare.draft, { spec: { array: { n: 12 } } });
  assert.equal(
    edit(fromSynthesis, "compare", { "spec.evaluations": 99 }).setups.synthesis,
    fromSynthesis.setups.synthesis,
  );
  assert.equal(edit(fromSynthesis, "compare", { "spec.array.n": 14 }).setups.synthesis.draft.array.n, 14);
});

test("a reply is shown during a drag, but not once the draft has been replaced", () => {
  const state = opened("synthesis");
  const previewAfter = (/** @type {typeof state} */ next) =>
    receivePreview(next, "synthesis", state.setups.synthesis, PYTHON.previews.smaller).setups.synthesis.preview;
  assert.equal(previewAfter(edit(state, "synthesis", { seed: 5 })), PYTHON.previews.smaller);
  assert.equal(previewAfter(replaceDraft(state, "synthesis", {})), null);
});

test("an error keeps the last preview, and the next good reply clears it", () => {
  const state = opened("synthesis");
  const refused = receivePreview(state, "synthesis", state.setups.synthesis, { error: "No." });
  assert.deepEqual(
    [refused.setups.synthesis.error, refused.setups.synthesis.preview],
    ["No.", PYTHON.previews.synthesis],
  );
  assert.equal(withPreview(refused, "synthesis", "smaller").setups.synthesis.error, null);
});

test("another algorithm starts from its own defaults, and a cosecant brings complex control", () => {
  const tuned = edit(opened("synthesis"), "synthesis", { "algorithm.population": 9, "goal.pattern": "shaped" });
  assert.deepEqual(choose(tuned, "synthesis", "algorithm.name", "pso").setups.synthesis.draft.algorithm, {
    name: "pso",
  });
  const cosecant = choose(tuned, "synthesis", "goal.shape.kind", "cosecant");
  assert.deepEqual(cosecant.setups.synthesis.draft.control, { kind: "complex" });
  assert.match(cosecant.notice, /^Control is now Complex/);
});

test("steering by phase starts from the step that leaves the beam where it is", () => {
  const { beam } = choose(opened("explore"), "explore", "beam.steer_by", "phase").setups.explore.draft;
  assert.deepEqual(beam, { steer_by: "phase", steer_deg: 30, phase_step_deg: -90 });
});

test("a sweep waits for its suggested values, which never overwrite typed ones", () => {
  const asking = choose(opened("compare"), "compare", "sweep.parameter", "array.spacing");
  const question = asking.sweepQuestion;
  assert.ok(question && !isSettled(asking, "compare"));
  const answered = receiveSweepValues(asking, question, [0.4, 0.5]);
  assert.deepEqual([answered.setups.compare.draft.sweep.values, isSettled(answered, "compare")], [[0.4, 0.5], true]);
  const typed = typeValue(asking, "compare", "sweep.values", [1, 2]);
  assert.deepEqual(receiveSweepValues(typed, question, [0.4]).setups.compare.draft.sweep.values, [1, 2]);
});

test("a click adds a null only in the sidelobe region, and only up to the limit", () => {
  let state = opened("synthesis");
  const { beam, reference } = PYTHON.previews.synthesis.scene;
  const cut = chosenCut(beam, reference, [], {});
  assert.match(addNullInCut(state, cut, 2).notice, /inside the main lobe/);
  for (let angle = 20; angle < 50; angle++) state = addNullInCut(state, cut, angle + 0.04);
  const { nulls } = state.setups.synthesis.draft.goal;
  assert.deepEqual([nulls.length, nulls[0].angle_deg], [PYTHON.declared.most_nulls, 20]);
  assert.match(state.notice, /at most 16 nulls/);
});

test("the first edit of a weight takes the whole design over, and an element is switched by failing", () => {
  const { weights, beam } = editWeight(opened("explore"), "amplitudes", 1, 0.25).setups.explore.draft;
  assert.deepEqual([weights.amplitudes, beam.steer_deg], [Array(10).fill(1).with(1, 0.25), 30]);
  const off = switchElement(opened("explore"), 3);
  assert.deepEqual(
    [off, switchElement(off, 3)].map(({ setups }) => setups.explore.draft.hardware.failed),
    [[4], []],
  );
});
