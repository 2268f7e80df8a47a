// The shaded region, the mask and the cuts are those that Python measures by.
import assert from "node:assert/strict";
import { test } from "node:test";
import { angleIn, directionIn, directionOf, dot, turnedAbout } from "../../../assets/js/physics/directions.mjs";
import { allowsRipple, maskOn } from "../../../assets/js/physics/mask.mjs";
import { isWithin, sidelobeSpans } from "../../../assets/js/physics/region.mjs";
import { PYTHON } from "../python.mjs";
import { assertClose } from "../support.mjs";

for (const [name, { problem, angles, counts }] of Object.entries(PYTHON.regions)) {
  test(`the sidelobe region of ${name}`, () => {
    const spans = sidelobeSpans(problem);
    const found = angles.map((/** @type {number} */ angle) => isWithin(spans, angle));
    assert.deepEqual(found, counts);
    assert.equal(new Set(counts).size, 2);
  });
}

test("a mask is drawn as broken only where the verdict says that the ripple was missed", () => {
  const outcomes = [PYTHON.runs.shapedOptimum, PYTHON.runs.shapedBadly].map(({ scene, tracks: [track] }) => {
    const design = { ...scene.reference, ...track.frames.at(-1).shot };
    const isBroken = maskOn(scene.beam.shape, design, { ...scene.beam, marks: [] }).breaks.length > 0;
    return [isBroken, !allowsRipple(scene.beam.shape, design.metrics.ripple_db), track.result.missed.length > 0];
  });
  assert.deepEqual(outcomes, [Array(3).fill(false), Array(3).fill(true)]);
});

test("a cut that is turned about the beam still holds it, and has turned by that angle", () => {
  const beam = { azimuth: false, phi_deg: 70, angle_deg: 40, difference: false };
  /** @param {number} turn */
  function heading(turn) {
    const plane = turnedAbout(beam, turn);
    return directionIn(plane, (angleIn(plane, directionOf(beam)) ?? Number.NaN) + 90);
  }
  const turns = [20, 90, 135];
  const found = turns.map((turn) => Math.abs(dot(heading(0), heading(turn))));
  assertClose(
    found,
    turns.map((turn) => Math.abs(Math.cos((turn * Math.PI) / 180))),
    1e-9,
  );
});
