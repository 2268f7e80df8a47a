import assert from "node:assert/strict";
import { test } from "node:test";
import { INITIAL } from "../../../assets/js/state/state.mjs";
import { exploreArrangement, synthesisArrangement } from "../../../assets/js/view/arrangement.mjs";

test("in every mode a panel has one place, and an open tray is on the first screen", () => {
  for (let bits = 0; bits < 64; bits++) {
    const [tray, tall, lecture, polar, first, second] = [0, 1, 2, 3, 4, 5].map((bit) => Boolean((bits >> bit) & 1));
    const display = { ...INITIAL.display, tray, tall, lecture, polar };
    for (const shape of /** @type {const} */ (["line", "ring", "mapped"])) {
      const arrangements = [
        synthesisArrangement(shape, first, display),
        exploreArrangement(shape, { hasZeros: first, isCoupled: second }, display),
      ];
      for (const { columns, below } of arrangements) {
        const panels = [...columns.flat(), ...below];
        assert.equal(new Set(panels).size, panels.length, JSON.stringify({ shape, display, columns, below }));
        assert.equal(columns.flat().includes("tray"), tray);
      }
    }
  }
});
