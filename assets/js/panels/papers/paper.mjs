// One paper's findings, pictures and table.
import { same } from "../../data.mjs";
import { say, slot } from "../../dom.mjs";
import { printedSentence } from "../../text/papers.mjs";
import { tableRows } from "../../view/papers.mjs";
import { drawLevels } from "./levels.mjs";
import { drawPrinted } from "./printed.mjs";
import { drawCases } from "./table.mjs";

/** @import { PaperRow, PaperView } from "../../messages.d.ts" */

/** @type {WeakMap<Element, PaperRow[]>} What each table was last filled from. */
const tabled = new WeakMap();

/**
 * @param {{ paper: PaperView, chosenCase?: string, tableRows: PaperRow[], isTableOpen: boolean }} shown
 * @param {(row: PaperRow, key: string) => void} onPoint Gets a clicked point's row, and its key in that row.
 */
export function drawPaper({ paper, chosenCase, tableRows, isTableOpen }, onPoint) {
  const { number, rows, patterns } = paper;
  say(`finding-${number}`, paper.printed_finding);
  say(`runs-${number}`, paper.run_finding);
  drawLevels(paper, onPoint);

  const row = rows.find((each) => each.case === chosenCase);
  const pattern = patterns?.find((each) => each.case === chosenCase);
  if (row && pattern) {
    /** @type {HTMLSelectElement} */ (slot(`case-${number}`)).value = row.case;
    drawPrinted(row, pattern);
    say(`verdict-${number}`, printedSentence(row));
  }

  const box = /** @type {HTMLElement} */ (slot(`table-${number}`));
  if (same(tabled.get(box), tableRows)) return;
  tabled.set(box, tableRows);
  if (isTableOpen) box.closest("details")?.setAttribute("open", "");
  drawCases(paper, tableRows);
}
