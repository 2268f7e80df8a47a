// Every way in which the browser computes a field gives what Python gives.
import assert from "node:assert/strict";
import { test } from "node:test";
import { curveOf, levelIn } from "../../../assets/js/physics/curve.mjs";
import { levelAt } from "../../../assets/js/physics/factor.mjs";
import { designAt, patternOf } from "../../../assets/js/physics/landscape.mjs";
import { lineOf, nullsOfZero, phaseStepFor } from "../../../assets/js/physics/line.mjs";
import { SkySum } from "../../../assets/js/physics/raster.mjs";
import { PYTHON } from "../python.mjs";
import { assertClose } from "../support.mjs";

const asField = (/** @type {number} */ level) => 10 ** (level / 20);

for (const [name, { design, sky, cut, horizontal, raster }] of Object.entries(PYTHON.fields)) {
  test(`the level in any direction, for ${name}`, () => {
    const found = sky.directions.map((/** @type {number[]} */ direction) => asField(levelAt(design, direction)));
    assertClose(found, sky.fields, 1e-6);
  });

  test(`the interpolated cut, for ${name}`, () => {
    const plane = { azimuth: false, phi_deg: cut.phi_deg };
    const found = cut.angles.map((/** @type {number} */ angle) => asField(levelIn(design, plane, angle)));
    assertClose(found, cut.fields, 1e-6);
  });

  test(`the horizontal cut, for ${name}`, () => {
    const plane = { azimuth: false, phi_deg: 0, tilt_deg: 90 };
    const found = horizontal.angles.map((/** @type {number} */ angle) => asField(levelIn(design, plane, angle)));
    assertClose(found, horizontal.fields, 1e-6);
  });

  test(`the map, for ${name}`, () => {
    const { levels } = new SkySum(design).atOnce(raster.half);
    const found = raster.places.map((/** @type {number} */ place) => asField(levels[place]));
    assertClose(found, raster.fields, 5e-6);
  });
}

test("a curve passes through every null of a uniform line, at sin θ = 2k / N", () => {
  const { angles, levels } = curveOf(lineOf(17, 0.5), { azimuth: false, phi_deg: 0, marks: [] });
  const wanted = Array.from({ length: 8 }, (_, k) => (Math.asin((2 * (k + 1)) / 17) * 180) / Math.PI);
  const found = angles.filter((angle, at) => angle > 0 && levels[at] < -170);
  assertClose(found, wanted, 1e-6);
});

test("the pattern of a point on a landscape", () => {
  const { terrain, point, fields } = PYTHON.landscape;
  const found = patternOf(designAt(terrain, point)).map(([, level]) => asField(level));
  assertClose(found, fields, 1e-5);
});

test("a phase step and a zero lead to the angles of the textbook", () => {
  assertClose([phaseStepFor(0.5, 30), phaseStepFor(2.5, -30)], [-90, 90], 1e-9);
  assertClose(nullsOfZero(0.5, 1), [-30, 30], 1e-9);
  assert.deepEqual(nullsOfZero(0.4, 0.25), []);
});
