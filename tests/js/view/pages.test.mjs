import assert from "node:assert/strict";
import { test } from "node:test";
import { play, skipped } from "../../../assets/js/state/playback.mjs";
import { receiveRunStatus, startRun } from "../../../assets/js/state/run.mjs";
import { compareView } from "../../../assets/js/view/compare.mjs";
import { connect } from "../../../assets/js/view/connect.mjs";
import { exploreView } from "../../../assets/js/view/explore.mjs";
import { synthesisView } from "../../../assets/js/view/synthesis.mjs";
import { PYTHON } from "../python.mjs";
import { afterRun, opened, statusWith, TICKET } from "../support.mjs";

/** @import { Tile } from "../../../assets/js/view/tiles.mjs" */

/** @type {(view: { tiles?: Tile[] }, name: string) => Tile | undefined} */
const tileOf = ({ tiles }, name) => tiles?.find((tile) => tile.name === name);
const { cost } = PYTHON.runs.default.tracks[0].result;
const ended = (/** @type {object} */ bound) => synthesisView(play(afterRun(bound), "run", skipped));

test("before a run, Synthesize shows the uniform array", () => {
  const view = synthesisView(opened("synthesis", "smaller"));
  assert.deepEqual(
    ["sll_db", "hpbw_deg"].map((name) => tileOf(view, name)?.value),
    ["−12.97 dB", "10.21°"],
  );
  assert.deepEqual(
    [view.phase, view.status.text, view.pattern ? view.pattern.layers.length : 0],
    ["preview", "Ready", 1],
  );
});

test("a job in the queue gives its place", () => {
  const queued = receiveRunStatus(startRun(opened("synthesis"), TICKET), statusWith({ state: "queued", place: 3 }));
  const { status, transport } = synthesisView(queued);
  assert.deepEqual([status.text, transport.canStop], ["Waiting: number 3 in the queue", true]);
});

test("the distance to a bound that no design attains is only an upper limit", () => {
  const [exact, bounded] = [true, false].map((attained) => ended({ cost: cost - 1.5, attained }));
  assert.deepEqual(
    [exact, bounded].map((view) => tileOf(view, "gap")?.value),
    ["1.50 dB", "≤ 1.50 dB"],
  );
  assert.match(exact.notes?.lines[0] ?? "", /It is 1\.5 dB above the best possible\.$/);
  assert.match(bounded.notes?.lines[0] ?? "", /It is at most 1\.5 dB above the best possible\.$/);
});

test("a cost below the bound is never shown as a gap", () => {
  assert.equal(tileOf(ended({ cost: cost + 1, attained: true }), "gap"), undefined);
});

test("Explore gives the beam's direction from broadside or from the axis", () => {
  const views = ["explore", "fromAxis"].map((preview) => exploreView(opened("explore", preview)));
  assert.deepEqual(
    views.map((view) => tileOf(view, "peak_deg")?.value),
    ["30.00°", "60.00°"],
  );
});

test("Compare lines its entries up before the race", () => {
  const { race, verdict } = compareView(opened("compare"));
  assert.deepEqual(
    race?.curves.map(({ name, colour }) => [name, colour]),
    [
      ["GA", "algorithm-ga"],
      ["DE", "algorithm-de"],
      ["PSO", "algorithm-pso"],
    ],
  );
  assert.match(verdict.text, /^Press Run for 33 runs/);
});

test("a panel is drawn only when its own part of the view has changed, or the page's arrangement", () => {
  /** @type {string[]} */
  const drawn = [];
  const draw = connect(({ notice, page }) => ({ layout: page, text: { notice } }), {
    layout: () => drawn.push("layout"),
    text: () => drawn.push("text"),
  });
  const state = opened("explore");
  const told = { ...state, notice: "New." };
  for (const next of [state, { ...state }, told, { ...told, page: /** @type {const} */ ("learn") }]) draw(next, false);
  assert.deepEqual(drawn, ["layout", "text", "text", "layout", "text"]);
});
