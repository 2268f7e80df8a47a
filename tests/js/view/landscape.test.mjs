import assert from "node:assert/strict";
import { test } from "node:test";
import { withValue } from "../../../assets/js/data.mjs";
import { momentOf } from "../../../assets/js/panels/landscape/moment.mjs";
import {
  moveTimeline,
  moveWithoutMarks,
  receiveSearches,
  stepBack,
  stepForward,
} from "../../../assets/js/state/landscape.mjs";
import { pick } from "../../../assets/js/state/shell.mjs";
import { INITIAL } from "../../../assets/js/state/state.mjs";
import { afterSeconds, paused, playedOrPaused } from "../../../assets/js/state/timeline.mjs";
import { landscapeView } from "../../../assets/js/view/landscape.mjs";
import { PYTHON } from "../python.mjs";
import { frozen } from "../support.mjs";

/** @import { State } from "../../../assets/js/state/state.mjs" */

/**
 * A search of two members over two steps. The second member lacks the mark B.
 * @type {(algorithm: string, names: string[]) => object}
 */
function searchWith(algorithm, names) {
  const marks = names.map((name) => ({ name, points: [[]], sentences: name === "B" ? ["B.", ""] : [`${name}.`] }));
  const operator = { noun: "Member", marks, kept: [true, false] };
  const frames = [operator, operator, null].map((each) => ({ members: [[], []], operator: each }));
  return { algorithm, frames, verdict: "The end." };
}

/** @type {(state: State, ...searches: object[]) => State} */
function given(state, ...searches) {
  const preview = /** @type {any} */ ({ setup: { population: 2, generations: 2 }, searches });
  return frozen(
    receiveSearches(withValue(state, "setups.landscape.preview", preview), preview, PYTHON.landscape.terrain),
  );
}

const START = given(INITIAL, searchWith("de", ["A", "B", "C"]));
/** @type {(state: State, steps: number) => State} */
const after = (state, steps) => (steps ? after(frozen(stepForward(state, true)), steps - 1) : state);

/** The generation, and then the names of the marks. */
function picture(/** @type {State} */ state, /** @type {"first" | "second"} */ place = "first") {
  const map = landscapeView(state)?.[place];
  return `${map?.at}${map?.marks.map(({ name }) => name).join("")}`;
}

test("each step adds one mark, the last carries the population on, and a step back undoes any of them", () => {
  const pictures = ["0", "0A", "0AB", "0ABC", "1", "1A", "1AB", "1ABC", "2"];
  for (const [steps, wanted] of pictures.entries()) {
    assert.equal(picture(after(START, steps)), wanted);
    assert.equal(picture(stepBack(after(START, steps), true)), pictures[steps - 1] ?? "0");
  }
  assert.equal(picture(after(START, 12)), "2");
});

test("the sentence is the newest mark's, and the valleys are named only with the verdict", () => {
  const maps = [1, 3, 8].map((steps) => landscapeView(after(START, steps))?.first);
  assert.deepEqual(
    maps.map((map) => map?.sentence),
    ["A.", "C.", "The end."],
  );
  assert.deepEqual(
    maps.map((map) => map?.namesValleys),
    [false, false, true],
  );
});

test("no step is spent on a mark that the followed member lacks", () => {
  assert.deepEqual(
    [2, 3].map((steps) => picture(after(pick(START, "followed", 1), steps))),
    ["0AC", "1"],
  );
});

test("the marks stay while a step carries the members, and a key pressed meanwhile is not lost", () => {
  const moving = moveTimeline(stepForward(after(START, 3), false), afterSeconds, 0.25, 1);
  assert.deepEqual([picture(moving), picture(stepForward(moving, false))], ["0.5ABC", "1A"]);
});

test("playing shows no marks, and nor does coming to rest", () => {
  const playing = moveTimeline(moveWithoutMarks(after(START, 2), playedOrPaused), afterSeconds, 0.5, 1);
  const states = [playing, moveTimeline(playing, paused), stepForward(playing, true), stepBack(playing, true)];
  assert.deepEqual(
    states.map((state) => picture(state)),
    ["0.5", "0.5", "1", "0"],
  );
});

test("the shorter of two steps waits for the longer", () => {
  const both = after(given(INITIAL, searchWith("de", ["A"]), searchWith("pso", ["A", "B", "C"])), 3);
  assert.deepEqual([picture(both), picture(both, "second")], ["0A", "0ABC"]);
});

test("the marks outlast a change of parameters, but not one of algorithm", () => {
  const pictures = ["de", "ga"].map((name) => picture(given(after(START, 2), searchWith(name, ["A", "B"]))));
  assert.deepEqual(pictures, ["0AB", "0"]);
});

test("a population that shrinks is counted, followed and moved as it is", () => {
  const marks = [{ name: "A", points: [[]], sentences: ["First.", "Second."] }];
  const operator = { noun: "Member", marks, kept: [true, true], starts: [[0], [1]], survivors: [1] };
  const frames = [
    { members: [[0], [1]], operator },
    { members: [[3]], operator },
    { members: [[3]], operator: null },
  ];
  const search = /** @type {any} */ ({ algorithm: "lshade", frames });
  assert.deepEqual(momentOf(search, 0.5).members, [[2]]);
  const start = withValue(given(INITIAL, search), "choices.followed", "1");
  assert.equal(landscapeView(after(start, 1))?.first.sentence, "Second.");
  const shrunk = landscapeView(after(start, 3));
  assert.deepEqual([shrunk?.first.sentence, shrunk?.timeline.members], ["First.", ["Member 1"]]);
  const both = given(INITIAL, search, searchWith("de", ["A"]));
  assert.match(landscapeView(after(both, 4))?.timeline.status ?? "", /5 \/ 6 evaluations/);
});
