// What the Papers page says of a case, on the page and in its CSV file.
import { depth, fixed } from "./numbers.mjs";

/** @import { Metrics, PaperRow } from "../messages.d.ts" */
/** @typedef {"ours" | "optimum" | "best"} Column */

/** @type {Record<Column, string>} */
export const COMPUTED = { ours: "Our run", optimum: "Optimum", best: "Best available" };
export const COLUMNS = /** @type {Column[]} */ (Object.keys(COMPUTED));
export const REPRODUCES = { yes: "Yes", likely_misprint: "With a likely misprint", no: "No" };
/** @type {Record<string, string>} */
const REMARKED = { claim: "Claim", printed: "Printed weights", reread: "Second reading", ...COMPUTED };

/**
 * The figure that the claim is about.
 * @param {Metrics} metrics
 */
export function headline({ sll_db: level, null_depths_db: nulls }) {
  if (!nulls.length) return fixed(level, 2, " dB");
  return `nulls ${nulls.map((each) => depth(each, 0).replace(" dB", "")).join(", ")} dB`;
}

/**
 * Whether a case's printed weights give what its paper claims.
 * @param {PaperRow} row
 */
export function printedSentence({ verdict, printed, reread, remarks = {}, note }) {
  /** @type {(metrics: Metrics, remark?: string) => string} */
  const told = (metrics, remark) => `${headline(metrics)}${remark ? ` (${remark})` : ""}.`;
  const sentences = [
    verdict && `Reproduces? ${REPRODUCES[verdict]}.`,
    printed && `As printed: ${told(printed, remarks.printed)}`,
    reread && `Read ${reread.about}: ${told(reread.metrics, remarks.reread)}`,
    note,
  ];
  return sentences.filter(Boolean).join(" ");
}

/** @param {PaperRow[]} cases */
export function papersTable(cases) {
  /** @param {Metrics | null | undefined} metrics */
  function numbers(metrics) {
    const nulls = metrics?.null_depths_db ?? [];
    return [metrics?.sll_db, metrics?.hpbw_deg, nulls.length ? Math.max(...nulls) : null];
  }
  const figures = ["Printed weights", ...Object.values(COMPUTED), "Second reading"].flatMap((name) =>
    ["sidelobe level (dB)", "half-power width (deg)", "worst null (dB)"].map((figure) => `${name}: ${figure}`),
  );
  const claims = ["Paper", "Case", "Claimed sidelobe level (dB)", "Claimed null (dB)", "Reproduces"];
  const rows = cases.map((row) => {
    const remarks = Object.entries(row.remarks ?? {}).map(([key, text]) => `${REMARKED[key]}: ${text}.`);
    return [
      ...[row.paper, row.case, row.claim.sll_db, row.claim.null_depth_db],
      row.verdict && REPRODUCES[row.verdict].toLowerCase(),
      ...[row.printed, ...COLUMNS.map((column) => row[column]?.metrics), row.reread?.metrics].flatMap(numbers),
      row.reread?.about,
      [row.note, ...remarks].filter(Boolean).join(" "),
    ];
  });
  return { header: [...claims, ...figures, "Second reading", "Notes"], rows };
}
