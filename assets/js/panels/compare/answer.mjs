// A comparison's answer: the line that ranks its entries, and their pairs as a matrix.
import { h, say, slot } from "../../dom.mjs";
import { count } from "../../text/numbers.mjs";

/** @import { Comparison, EntrySummary, RankTest } from "../../messages.d.ts" */

const WAITING = "The ranking comes when all the runs have finished.";

/**
 * Testing again after every run, and stopping at the first difference, would find differences that are not there. So
 * nothing is judged until the end. A comparison that release 0.1.0 stored has its tests, but no ranking.
 * @param {{ comparison: Comparison, isWorking: boolean }} shown
 */
export function drawAnswer({ comparison: { entries, ranking, tests: all, spec }, isWorking: isRunning }) {
  const tests = isRunning ? [] : all;
  const order = (!isRunning && ranking?.tiers.flat()) || entries.map(({ label }) => label);
  const ranked = order.flatMap((label) => entries.find((entry) => entry.label === label) ?? []);
  say("answer", isRunning ? WAITING : (ranking?.sentence ?? "The matrix shows who beats whom."));
  slot("answer")?.classList.toggle("waiting", isRunning);
  say("budget", `This holds for this problem, with ${count(spec.evaluations)} evaluations a run.`);
  slot("pairs")?.replaceChildren(...(ranked.length > 1 ? [matrix(ranked, tests)] : []));
  slot("tests")?.replaceChildren(
    h(
      "ul",
      {},
      tests.map(({ sentence, winner }) => h("li", { class: winner ? "decided" : "" }, sentence)),
    ),
  );
}

/**
 * @param {EntrySummary[]} entries
 * @param {RankTest[]} tests
 */
function matrix(entries, tests) {
  const columns = entries.map((entry) => heading(entry, "col"));
  const rows = entries.map((own) =>
    h(
      "tr",
      {},
      heading(own, "row"),
      entries.map((other) => (other === own ? h("td", { class: "itself" }) : cell(own.label, other.label, tests))),
    ),
  );
  return h("table", {}, h("thead", {}, h("tr", {}, h("td"), columns)), h("tbody", {}, rows));
}

/**
 * @param {EntrySummary} entry
 * @param {"row" | "col"} scope
 */
function heading({ label, name }, scope) {
  return h("th", { scope, title: label }, h("span", { style: `--colour: var(--algorithm-${name})` }, label));
}

/**
 * @param {string} own
 * @param {string} other
 * @param {RankTest[]} tests
 */
function cell(own, other, tests) {
  const test = tests.find(({ first, second }) => [own, other].every((label) => label === first || label === second));
  if (!test) return h("td", {}, "…");
  const [outcome, word] = !test.winner ? ["open", "≈"] : test.winner === own ? ["won", "beats"] : ["lost", "loses to"];
  return h("td", { class: outcome, title: test.sentence }, word);
}
