// One paper's row, and its details while they are unfolded.
import { same } from "../../data.mjs";
import { say, slot } from "../../dom.mjs";
import { printedSentence } from "../../text/papers.mjs";
import { drawLevels } from "./levels.mjs";
import { drawPicture, drawPrinted } from "./patterns.mjs";
import { drawCases } from "./table.mjs";

/** @import { PaperRow, PaperView } from "../../messages.d.ts" */

/** @type {WeakMap<Element, PaperRow[]>} What each table was last filled from. */
const tabled = new WeakMap();

/**
 * @typedef {{ chosenCase?: string, tableRows: PaperRow[] }} Details
 * @typedef {(row: PaperRow, key: string) => void} OnPoint Gets a clicked point's row, and its key in that row.
 */

/** @type {(shown: { paper: PaperView, mainRow?: PaperRow, details: Details | null }, onPoint: OnPoint) => void} */
export function drawPaper({ paper, mainRow, details }, onPoint) {
  say(`verdict-${paper.number}`, paper.verdict);
  if (mainRow && paper.picture) drawPicture(mainRow, paper.picture);
  if (details) drawDetails(paper, details, onPoint);
}

/** @type {(paper: PaperView, details: Details, onPoint: OnPoint) => void} */
function drawDetails(paper, { chosenCase, tableRows }, onPoint) {
  const { number, rows, patterns } = paper;
  slot(`details-${number}`)?.toggleAttribute("open", true);
  say(`finding-${number}`, paper.printed_finding);
  say(`runs-${number}`, paper.run_finding);
  drawLevels(paper, onPoint);

  const row = rows.find((each) => each.case === chosenCase);
  const pattern = patterns?.find((each) => each.case === chosenCase);
  if (row && pattern) {
    /** @type {HTMLSelectElement} */ (slot(`case-${number}`)).value = row.case;
    drawPrinted(row, pattern);
    say(`reproduces-${number}`, printedSentence(row));
  }

  const box = /** @type {HTMLElement} */ (slot(`table-${number}`));
  if (same(tabled.get(box), tableRows)) return;
  tabled.set(box, tableRows);
  drawCases(paper, tableRows);
}
