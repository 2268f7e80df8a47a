// The u-v map, and the grating-lobe diagram, which is the same map with the invisible region round it.
import { isFromAxis } from "../../plot/angles.mjs";
import { axes, colourBar, legend, redraw, shape, sheetLook, sizeOf, ticksIn } from "../../plot/sheet.mjs";
import { uncrossed } from "../../plot/uncrossed.mjs";
import { resolves, SkyImage, VIRIDIS } from "./image.mjs";
import { MapInput } from "./input.mjs";
import { graticule, lobeLayers, mapLayers } from "./marks.mjs";

/** @import { DesignView } from "../../messages.d.ts" */
/** @import { Edits } from "./input.mjs" */
/** @import { Marks } from "./marks.mjs" */

/** Far enough to show the lobes of a half-wave lattice, which lie 2 from the beam. */
const DIAGRAM_REACH = 2.4;
/** Room for the axes and the colour bar, at a scale of 1. */
const MARGIN = { left: 47, right: 52, top: 7, bottom: 35 };

/** @type {WeakMap<HTMLElement, { image: SkyImage, svg: Element, input: MapInput }>} */
const mounted = new WeakMap();

/** @param {HTMLElement} sheet */
function partsOf(sheet) {
  const known = mounted.get(sheet);
  if (known) return known;
  const [image, svg] = [new SkyImage(), shape("svg", { "aria-hidden": "true" })];
  sheet.append(image.canvas, svg);
  const parts = { image, svg, input: new MapInput(sheet) };
  mounted.set(sheet, parts);
  return parts;
}

/**
 * Returns false if the lobes are too many to resolve.
 * @param {HTMLElement} sheet
 * @param {DesignView} design
 * @param {number} bottom The level of the darkest colour.
 * @param {{ marks?: Marks, edits?: Edits, asDiagram: boolean }} options
 */
export function drawMap(sheet, design, bottom, { marks, edits = {}, asDiagram }) {
  const size = sizeOf(sheet);
  if (!size) return true;
  const { image, svg, input } = partsOf(sheet);
  const { scale } = sheetLook();
  const reach = asDiagram ? DIAGRAM_REACH : 1;
  const layers = !marks ? [] : asDiagram ? lobeLayers(marks, reach) : mapLayers(marks, design.metrics);
  const key = legend(layers, size.width);
  const room = [
    size.width - (MARGIN.left + MARGIN.right) * scale,
    size.height - key.height - (MARGIN.top + MARGIN.bottom) * scale,
  ];
  const side = Math.max(2 * Math.floor(Math.min(...room) / 2), 40);
  const left = Math.round(MARGIN.left * scale + (room[0] - side) / 2);
  const top = Math.round(key.height + MARGIN.top * scale + (room[1] - side) / 2);
  const circle = { x: left + side / 2, y: top + side / 2, radius: side / 2 / reach };
  const bar = { left: left + side + 10 * scale, top: top + 20 * scale, width: 10 * scale, height: side - 26 * scale };
  const range = { title: "dB", low: bottom, high: 0, ticks: ticksIn(bottom, 0, Math.min(side / (30 * scale), 8)) };
  image.show(design, bottom, circle);
  const drawn = layers.flatMap((layer) => layer.draw(circle));
  redraw(svg, size, [
    key.drawing,
    axes(
      { left, top, width: side, height: side },
      [isFromAxis() ? "u = cos θ" : "u = sin θ cos φ", -reach, reach],
      [isFromAxis() ? "v" : "v = sin θ sin φ", -reach, reach],
    ),
    colourBar(bar, VIRIDIS, range),
    shape("circle", { cx: circle.x, cy: circle.y, r: circle.radius, fill: "none", "data-mark": "horizon" }),
    ...(asDiagram ? [] : uncrossed(graticule(circle), drawn)),
    shape("clipPath", { id: "map-box" }, shape("rect", { x: left, y: top, width: side, height: side })),
    shape("g", { "clip-path": asDiagram ? "url(#map-box)" : null }, ...drawn),
  ]);
  input.update({ design, circle, marks, edits }, { left: left + 4, top });
  return resolves(design, image.finest);
}
