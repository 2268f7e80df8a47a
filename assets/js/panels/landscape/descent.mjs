// Each search's best cost against the generation, over the floors of the valleys.
import { slot } from "../../dom.mjs";
import { paintSheet } from "../../plot/fitted.mjs";
import { look } from "../../plot/plots.mjs";
import { axes, legend, redraw, shape, sheetLook, sizeOf } from "../../plot/sheet.mjs";
import { keyTo, symbolsAt, through } from "./symbols.mjs";

/** @import { SearchView, Terrain } from "../../messages.d.ts" */

/** At a scale of 1. */
const MARGIN = { left: 47, right: 10, top: 6, bottom: 36 };

/** @param {{ terrain: Terrain, runs: { search: SearchView, colour: string }[], generation: number }} shown */
export function drawDescent({ terrain, runs, generation }) {
  const coloured = runs.map((run) => ({ ...run, colour: look().colour(run.colour) }));
  paintSheet(/** @type {HTMLElement} */ (slot("descent")), (sheet) => paint(sheet, terrain, coloured, generation));
}

/**
 * @param {HTMLElement} sheet
 * @param {Terrain} terrain
 * @param {{ search: SearchView, colour: string }[]} runs
 * @param {number} generation
 */
function paint(sheet, { valleys }, runs, generation) {
  const size = sizeOf(sheet);
  if (!size) return;
  const { scale, ink, colour } = sheetLook();
  const [floor, last] = [valleys[0].cost, runs[0].search.frames.length - 1];
  const ceiling = Math.max(
    floor + 1,
    valleys[1]?.cost ?? floor,
    ...runs.map(({ search }) => search.frames[0].best_cost),
  );
  const [low, high] = [floor - 0.08 * (ceiling - floor), ceiling + 0.08 * (ceiling - floor)];
  const items = [
    ...runs.map(({ search, colour }) => keyTo(search.title, { kind: "curve", colour })),
    keyTo("Deepest", { kind: "guide", colour: ink }),
    ...(valleys.length > 1 ? [keyTo("Other valleys", { kind: "guide", colour: colour("reference") })] : []),
  ];
  const key = legend(items, size.width);
  const [left, top] = [MARGIN.left * scale, key.height + MARGIN.top * scale];
  const box = {
    left,
    top,
    width: size.width - left - MARGIN.right * scale,
    height: size.height - top - MARGIN.bottom * scale,
  };
  /** @type {(at: number, cost: number) => number[]} */
  const toPixels = (at, cost) => [left + (box.width * at) / last, top + (box.height * (high - cost)) / (high - low)];
  const floors = valleys
    .filter(({ cost }) => cost < high)
    .map(({ cost }, at) => {
      const d = through([toPixels(0, cost), toPixels(last, cost)]);
      return shape("path", { d, stroke: at ? colour("reference") : ink, "stroke-dasharray": 4 * scale });
    });
  const curves = runs.flatMap(({ search, colour }) => {
    const pixels = search.frames.slice(0, generation + 1).map((frame, at) => toPixels(at, frame.best_cost));
    return [
      symbolsAt({ kind: "curve", colour }, pixels, "descent"),
      symbolsAt({ kind: "dot", colour }, pixels.slice(-1)),
    ];
  });
  redraw(sheet.querySelector("svg") ?? sheet.appendChild(shape("svg", { "aria-hidden": "true" })), size, [
    key.drawing,
    axes(box, ["Generation", 0, last], ["Cost (dB)", low, high]),
    ...floors,
    ...curves,
  ]);
}
