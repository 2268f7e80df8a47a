import assert from "node:assert/strict";
import { test } from "node:test";
import { valueAt } from "../../../assets/js/data.mjs";
import { patternIn } from "../../../assets/js/physics/interpolation.mjs";
import { evenly } from "../../../assets/js/physics/line.mjs";
import { explorePreview, synthesisPreview } from "../../../assets/js/state/prediction.mjs";
import { edit, receivePreview, replaceDraft } from "../../../assets/js/state/setups.mjs";
import { INITIAL } from "../../../assets/js/state/state.mjs";
import { PYTHON } from "../python.mjs";
import { assertClose, opened } from "../support.mjs";

for (const [name, { page, draft, changes, before, after }] of Object.entries(PYTHON.moves)) {
  test(`${name} is drawn as the server will draw it`, () => {
    const asked = replaceDraft({ ...INITIAL, page }, page, draft);
    const moved = edit(receivePreview(asked, page, valueAt(asked.setups, page), before), page, changes);
    const early = page === "explore" ? explorePreview(moved) : synthesisPreview(moved)?.scene;
    const [found, wanted] = [early, after.scene ?? after].map(({ shot, reference, beam }) => {
      const { power } = patternIn(shot ?? reference, beam);
      return evenly(-90, 90, 180).map((angle) => Math.sqrt(power(angle)));
    });
    assertClose(found, wanted, 1e-3);
  });
}

test("any other edit waits for the server, and so does a value that it may refuse", () => {
  const state = opened("explore");
  for (const changes of [
    { "array.n": 5 },
    { "beam.steer_deg": 95 },
    { "array.spacing": 0 },
    { "array.spacing": "a" },
  ]) {
    assert.equal(explorePreview(edit(state, "explore", changes)), state.setups.explore.preview);
  }
});
