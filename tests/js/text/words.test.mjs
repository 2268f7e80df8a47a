import assert from "node:assert/strict";
import { test } from "node:test";
import { gratingCount } from "../../../assets/js/text/grating.mjs";
import { missedInBrief } from "../../../assets/js/text/notices.mjs";
import { depth, fixed } from "../../../assets/js/text/numbers.mjs";
import { pythonFor } from "../../../assets/js/text/python.mjs";
import { problemName } from "../../../assets/js/text/setup-name.mjs";
import { PYTHON } from "../python.mjs";

test("a number has a true minus sign, and zero has none", () => {
  assert.deepEqual([fixed(-3.456), fixed(-0.001), fixed(null), depth(-250, 1)], ["−3.46", "0.00", "–", "< −200 dB"]);
});

test("one cut of a planar array never shows that it has no grating lobe", () => {
  const { metrics } = PYTHON.previews.synthesis.scene.reference;
  const cases = [
    [[], null],
    [[40], null],
    [[], -13],
  ];
  const found = cases.map(([lobes, worst]) =>
    gratingCount({ ...metrics, grating_lobes_deg: lobes, sll_all_planes_db: worst }, true),
  );
  assert.deepEqual(found, ["", "≥ 1 grating lobe", "no grating lobe"]);
});

test("missed goals are named by their codes, even if a stored job has none", () => {
  const misses = ["null", "null", "overflow", "aim"].map((code) => ({ code, path: "", text: "" }));
  assert.deepEqual(
    [missedInBrief(misses), missedInBrief(undefined)],
    ["missed null depth, beamwidth, a goal", "missed a goal"],
  );
});

test("a set-up is named with the titles of its form", () => {
  const name = "N = 20 linear, d = 0.5 λ · Beam at broadside · Amplitude control · Differential evolution, seed 1";
  assert.equal(problemName(PYTHON.previews.synthesis.scene), name);
});

test("the script of a stopped run has the budget that was spent, in Python's words", () => {
  const script = pythonFor({ ...PYTHON.runs.default.tracks[0].result, ended_by: "stop", evaluations: 150 });
  assert.match(script, /"evaluations": 150,.*"target_cost": None/s);
  assert.doesNotMatch(script, /\b(null|true|false)\b/);
});

test("the skirt of a grating lobe that is just out of view is not passed over", () => {
  const { metrics } = PYTHON.previews.synthesis.scene.reference;
  const skirt = { ...metrics, sll_deg: -90, worst_sidelobe_deg: -90, sll_db: -1, sll_all_planes_db: -1 };
  assert.deepEqual(
    [gratingCount(metrics, false), gratingCount(skirt, false), gratingCount(skirt, true, true)],
    ["no grating lobe", "high lobe at the horizon", "no grating lobe"],
  );
});
