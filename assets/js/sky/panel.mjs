// The panel that shows the whole sky, as a map, in 3D or as a grating-lobe diagram.
import { paintSheet } from "../charts/fitted.mjs";
import { drawSurface } from "../charts/sky.mjs";
import { say, slot } from "../dom.mjs";
import { isPlanar } from "../field.mjs";
import { coveredPlanes, nullsOf } from "../region.mjs";
import { drawMap } from "./map.mjs";

/** @import { Plane } from "../directions.mjs" */
/** @import { Aim, ProblemView, DesignView } from "../messages.d.ts" */
/** @import { Edits } from "./input.mjs" */
/** @import { Marks } from "./marks.mjs" */

let chosen = "map";

/** @param {string} view */
export function chooseSkyView(view) {
  chosen = view;
}

/**
 * Tell the stylesheet which plots the page has, and which of them leads.
 * @param {Aim} beam
 * @param {DesignView} shot
 */
export function arrangeFor(beam, shot) {
  const page = document.querySelector("[data-page]");
  const shape = beam.mapped ? "mapped" : isPlanar(shot) ? "ring" : "line";
  if (page?.getAttribute("data-shape") !== shape) page?.setAttribute("data-shape", shape);
}

/**
 * @param {ProblemView} scene
 * @param {Plane | null} cut
 * @returns {Marks}
 */
export const marksOf = (scene, cut) => ({
  beam: scene.beam,
  cut,
  nulls: nullsOf(scene),
  regionDeg: scene.spec.goal.mainlobe_deg ?? 0,
  discs: scene.left_out_discs,
  planes: coveredPlanes(scene),
});

/**
 * The level of the darkest colour: below the lobes that are expected, and below those of a random thinning at 1 / N.
 * @param {DesignView} shot
 * @param {number} expected
 */
export function darkestBelow({ positions }, expected) {
  const level = Math.min(expected, -10 * Math.log10(positions.length)) - 15;
  return Math.max(Math.min(10 * Math.floor(level / 10), -40), -100);
}

/**
 * @param {DesignView} shot
 * @param {number} bottom
 * @param {{ marks?: Marks, edits?: Edits, title?: string }} [options]
 */
export function drawSky(shot, bottom, { marks, edits, title = "Whole sky" } = {}) {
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
      ? drawSurface(shot, bottom)
      : paintSheet(sheet, (on) => drawMap(on, shot, bottom, { marks, edits, asDiagram: view === "lobes" }));
  say("sky-title", isResolved ? title : `${title} (too many lobes to resolve)`);
}
