import assert from "node:assert/strict";
import { test } from "node:test";
import { readList, readNumber } from "../../../assets/js/forms/numbers.mjs";

/** @type {(read: (text: string) => unknown, cases: Record<string, unknown>) => void} */
function assertReads(read, cases) {
  assert.deepEqual(Object.fromEntries(Object.keys(cases).map((text) => [text, read(text)])), cases);
}

test("a decimal comma is a point, and text that is no number stays text", () => {
  assertReads(readNumber, {
    "0,5": 0.5,
    ",5": 0.5,
    "−1,5e1": -15,
    "1,000": 1,
    "": null,
    "1,2,3": "1,2,3",
    "0x10": "0x10",
  });
});

test("a whole number may be written in thousands", () => {
  assertReads((text) => readNumber(text, true), {
    "20,000": 20_000,
    "2.000.000": 2e6,
    "20 000": 20_000,
    "16,0": 16,
    "16,5": 16.5,
  });
});

test("a comma in a list separates items unless it can be a decimal point", () => {
  assertReads((text) => readList(text, false), {
    "0,4 0,5": [0.4, 0.5],
    "0,4, 0,5,": [0.4, 0.5],
    "0,4;1": [0.4, 1],
    "0.4,0.5": [0.4, 0.5],
    "1,2,3": [1, 2, 3],
  });
  assertReads((text) => readList(text, true), { "2,5": [2, 5], "2, 5 7": [2, 5, 7] });
});
