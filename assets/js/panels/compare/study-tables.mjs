// The tables of a study, as raw values for a CSV file and as text for the page.
import { DECLARED } from "../../declared.mjs";
import { actionButton, slot, table } from "../../dom.mjs";
import { count, fixed } from "../../text/numbers.mjs";

const text = (value) => value;
const level = (value) => fixed(value, 2);

const heading = (key) => `${DECLARED.figures[key].name} (${DECLARED.figures[key].unit})`;

export const OUTCOMES = Object.fromEntries(DECLARED.outcomes.map((key) => [key, heading(key)]));

/** Columns are [heading, value of an item, format]. One that is empty throughout is left out. */
function tabulate(items, columns, opener) {
  const filled = columns.filter(([, value]) => items.some((item) => value(item) != null));
  return { header: filled.map(([heading]) => heading), rows: items.map((item) => filled.map(([, value]) => value(item) ?? null)), formats: filled.map((column) => column[2] ?? level), keys: opener && items.map(opener) };
}

export function comparisonTables({ entries, target_db: target }) {
  const ranking = tabulate(entries, [
    ["Algorithm", (entry) => entry.label, text],
    ["Runs", (entry) => entry.seeds.length, count],
    ["Best (dB)", (entry) => entry.best],
    ["Median (dB)", (entry) => entry.median],
    ["Worst (dB)", (entry) => entry.worst],
    [heading("gap_db"), (entry) => entry.gap_db],
    ...["sll_db", "ripple_db", "hpbw_deg", "worst_null_db"].map((key) => [OUTCOMES[key], (entry) => entry[key]]),
    ["Time (s)", (entry) => entry.seconds, (value) => fixed(value, 3)],
    ["Missed a goal", (entry) => entry.missed_goal || null, count],
    [`Runs that reach ${fixed(target, 2, " dB")}`, (entry) => entry.reached_target, count],
    ["Evaluations until then", (entry) => entry.evaluations_to_target, count],
  ]);
  const each = entries.flatMap((entry, at) => entry.seeds.map((seed, run) => ({ entry, seed, run, at })));
  const columns = [
    ["Algorithm", ({ entry }) => entry.label, text],
    ["Seed", ({ seed }) => seed, String],
    ["Evaluations", ({ entry, run }) => entry.evaluations[run], count],
    ["Cost (dB)", ({ entry, run }) => entry.final_costs[run]],
  ];
  return { ranking, runs: tabulate(each, columns, ({ at, run }) => `${at}.${run}`) };
}

export function sweepTables({ series, axis }) {
  const all = series.flatMap(({ label, points }, at) => points.map((point, index) => ({ label, point, key: `${at}.${index}` })));
  const place = [["Series", ({ label }) => label, text], [axis, ({ point }) => point.value, String]];
  const outcomes = (value) => Object.entries(OUTCOMES).map(([key, heading]) => [heading, (item) => value(item, key)]);
  const each = all.flatMap((item) => item.point.seeds.map((seed, run) => ({ ...item, seed, run })));
  const seed = ["Seed", (item) => item.seed, String];
  return {
    points: tabulate(all, [...place, ["Runs", ({ point }) => point.seeds.length, count], ...outcomes(({ point }, key) => point.spread[key]?.median)]),
    runs: tabulate(each, [...place, seed, ...outcomes(({ point, run }, key) => point.runs[key]?.[run])], ({ key, run }) => `${key}.${run}`),
  };
}

export function drawTable(name, { header, rows, formats, keys }) {
  const cells = rows.map((row, at) => [...row.map((value, column) => formats[column](value)), ...(keys ? [actionButton("open-run", keys[at], "Open")] : [])]);
  slot(name).replaceChildren(table(keys ? [...header, "Synthesize page"] : header, cells));
}
