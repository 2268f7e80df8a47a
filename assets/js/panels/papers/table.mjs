// A paper's cases as a table.
import { actionButton, h, slot, table } from "../../dom.mjs";
import { missedInBrief } from "../../text/notices.mjs";
import { fixed, withMinus } from "../../text/numbers.mjs";
import { COLUMNS, COMPUTED, headline, REPRODUCES } from "../../text/papers.mjs";

/** @import { Metrics, PaperRow, PaperView } from "../../messages.d.ts" */
/** @import { Column } from "../../text/papers.mjs" */

/** @param {string} text */
const hint = (text) => h("div", { class: "hint" }, text);

/**
 * @param {PaperView} paper
 * @param {PaperRow[]} rows
 */
export function drawCases({ number, headings }, rows) {
  const box = /** @type {HTMLElement} */ (slot(`table-${number}`));
  const hasPrinted = rows.some((row) => row.printed);
  const columns = COLUMNS.filter((column) => rows.some((row) => row[column]?.metrics));
  const titles = columns.map((column) => headings[column] ?? COMPUTED[column]);
  const header = ["Case", "Claim", ...(hasPrinted ? ["Printed weights", "Reproduces?"] : []), ...titles];
  const cells = rows.map((row) => [
    [opener(row, "ours", row.case), row.note && hint(row.note)],
    [...claimOf(row), remarkOn(row, "claim")],
    ...(hasPrinted ? [readingsOf(row), verdictOf(row)] : []),
    ...columns.map((column) => computedIn(row, column)),
  ]);
  const focused = box.querySelector(":focus")?.getAttribute("data-value");
  box.replaceChildren(table(header, cells));
  const buttons = [...box.querySelectorAll("button")];
  if (focused) buttons.find(({ dataset }) => dataset.value === focused)?.focus({ preventScroll: true });
  // On a phone each case is a card, whose cells carry their own headings.
  for (const cell of box.querySelectorAll("td")) cell.dataset.heading = header[cell.cellIndex];
}

/** @type {(row: PaperRow, column: Column, label: unknown) => HTMLElement} */
const opener = (row, column, label) =>
  actionButton("open", JSON.stringify([row.paper, row.case, column]), label, { class: "link" });

/** @param {PaperRow} row */
function claimOf({ claim: { sll_db: level, null_depth_db: nullDepth }, nulls_deg: nulls }) {
  if (!nulls) return [withMinus(`${level} dB`)];
  const where = hint(withMinus(`at ${nulls.map((angle) => `${angle}°`).join(", ")}`));
  return [nullDepth ? `nulls ${fixed(nullDepth, 0, " dB")}` : "no depth stated", where];
}

/** @param {Metrics} metrics */
function figuresOf(metrics) {
  const { sll_db: level, hpbw_deg: width, null_depths_db: nulls, sll_all_planes_db: worst } = metrics;
  const isWorseElsewhere = worst != null && level != null && worst > level + 0.01;
  return [
    h("strong", {}, headline(metrics)),
    nulls.length > 0 && hint(`sidelobe level ${fixed(level, 2, " dB")}`),
    hint(`half-power width ${fixed(width, 2, "°")}`),
    isWorseElsewhere && hint(`worst plane ${fixed(worst, 1, " dB")}`),
  ];
}

/** @type {(row: PaperRow, key: string) => HTMLElement | null} */
const remarkOn = ({ remarks }, key) => (remarks?.[key] ? h("div", { class: "hint remark" }, remarks[key]) : null);

/** @param {PaperRow} row */
function readingsOf(row) {
  if (!row.printed) return "not printed";
  const printed = [...figuresOf(row.printed), remarkOn(row, "printed")];
  if (!row.reread) return printed;
  const heading = (/** @type {string} */ text) => h("div", { class: "remark small" }, text);
  const second = [heading(`Read ${row.reread.about}`), ...figuresOf(row.reread.metrics), remarkOn(row, "reread")];
  return [heading("As printed"), ...printed, h("div", { class: "second-reading" }, second)];
}

/** @param {PaperRow} row */
const verdictOf = ({ verdict }) =>
  verdict ? h("div", { class: `remark ${verdict.replace("_", "-")}` }, REPRODUCES[verdict]) : null;

/** @type {(row: PaperRow, column: Column) => unknown} */
function computedIn(row, column) {
  const cell = row[column];
  if (!cell?.metrics) return h("span", { class: "hint" }, "to come");
  const missed = h("div", { class: "no small", title: cell.missed.join("; ") }, missedInBrief(cell.misses));
  return [opener(row, column, figuresOf(cell.metrics)), remarkOn(row, column), cell.missed.length > 0 && missed];
}
