// The panel that shows the whole sky, as a map, in 3D or as a grating-lobe diagram.
import { say, slot } from "../../dom.mjs";
import { paintSheet } from "../../plot/fitted.mjs";
import { drawMap } from "./map.mjs";
import { drawSurface } from "./surface.mjs";

/** @import { DesignView } from "../../messages.d.ts" */
/** @import { Edits } from "./input.mjs" */
/** @import { Marks } from "./marks.mjs" */
/**
 * @typedef {object} Sky
 * @property {DesignView} design
 * @property {number} bottom The level of the darkest colour.
 * @property {string} view "map", "surface" or "lobes".
 * @property {Marks} [marks]
 * @property {string} [title]
 */

/**
 * @param {Sky} sky
 * @param {Edits} [edits]
 */
export function drawSky({ design, bottom, view: chosen, marks, title = "Whole sky" }, edits) {
  const hasLobes = Boolean(marks?.periods?.length);
  const view = chosen === "lobes" && !hasLobes ? "map" : chosen;
  for (const button of document.querySelectorAll('[data-action="sky-view"]')) {
    const own = button.getAttribute("data-value");
    button.ariaPressed = String(own === view);
    button.toggleAttribute("hidden", own === "lobes" && !hasLobes);
  }
  const [sheet, surface] = ["map", "sky"].map((name) => /** @type {HTMLElement} */ (slot(name)));
  [sheet.hidden, surface.hidden] = [view === "surface", view !== "surface"];
  const page = document.querySelector("[data-page]");
  if (page?.getAttribute("data-sky") !== view) page?.setAttribute("data-sky", view);
  const isResolved =
    view === "surface"
      ? drawSurface(design, bottom)
      : paintSheet(sheet, (on) => drawMap(on, design, bottom, { marks, edits, asDiagram: view === "lobes" }));
  say("sky-title", isResolved ? title : `${title} (too many lobes to resolve)`);
}
