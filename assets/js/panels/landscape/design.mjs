// The array that a point of the landscape stands for, under its pattern.
import { h, say, slot } from "../../dom.mjs";
import { designAt, patternOf } from "../../physics/landscape.mjs";
import { paintSheet } from "../../plot/fitted.mjs";
import { look } from "../../plot/plots.mjs";
import { axes, label, legend, redraw, shape, sheetLook, sizeOf } from "../../plot/sheet.mjs";
import { fixed } from "../../text/numbers.mjs";
import { keyTo, through } from "./symbols.mjs";

/** @import { Box } from "../../plot/sheet.mjs" */
/** @import { Terrain } from "../../messages.d.ts" */
/** @typedef {{ point: number[], cost: number, colour: string, name: string }} Layer */

/** At a scale of 1. */
const MARGIN = { left: 47, right: 10, top: 8, bottom: 38, array: 40 };
const STEM = 15;

/**
 * Each search's best design, or in their place the one under the cursor of a map.
 * @param {{ terrain: Terrain, bests: Layer[], probed?: Omit<Layer, "colour"> | null }} shown
 */
export function drawDesigns({ terrain, bests, probed }) {
  const usual = bests.map((layer) => ({ ...layer, colour: look().colour(layer.colour) }));
  const layers = probed ? [{ ...probed, name: `At ${probed.name}`, colour: look().ink }] : usual;
  const sheet = /** @type {HTMLElement} */ (slot("design"));
  // The pattern is a picture, so a screen reader is told its figures instead.
  if (!slot("reading")) sheet.append(h("div", { class: "visually-hidden", role: "status", "data-slot": "reading" }));
  say("design-title", probed ? layers[0].name : "Best pattern");
  say("reading", probed ? `${probed.name}, ${readingOf(terrain, layers[0])}` : "");
  paintSheet(sheet, (on) => paint(on, terrain, layers, usual));
}

/**
 * A point's genes in their units, and its cost.
 * @param {Terrain} terrain
 * @param {Layer} layer
 */
function readingOf(terrain, { point, cost }) {
  const genes = terrain.axes.map(({ low, high, unit }, axis) =>
    `${fixed(low + point[axis] * (high - low), 2)} ${unit}`.trim(),
  );
  return `${genes.join(" and ")}: ${fixed(cost, 2, " dB")}`;
}

/**
 * @param {HTMLElement} sheet
 * @param {Terrain} terrain
 * @param {Layer[]} layers
 * @param {Layer[]} usual The layers to keep room for, so that the plot holds still while a map is pointed at.
 */
function paint(sheet, terrain, layers, usual) {
  const size = sizeOf(sheet);
  if (!size) return;
  const { scale, colour, line } = sheetLook();
  const [key, usualKey] = [layers, usual].map((each) =>
    legend(
      each.map(({ name, colour }) => keyTo(name, { kind: "curve", colour })),
      size.width,
    ),
  );
  const [left, top] = [MARGIN.left * scale, usualKey.height + MARGIN.top * scale];
  const width = size.width - left - MARGIN.right * scale;
  const height = Math.max(size.height - top - (MARGIN.bottom + usual.length * MARGIN.array) * scale, 20);
  const bottom = 10 * Math.floor(terrain.valleys[0].cost / 10) - 10;
  /** @type {(place: number[]) => number[]} */
  const toPixels = ([angle, level]) => [
    left + (width * (angle + 90)) / 180,
    top + height * Math.min(level / bottom, 1.1),
  ];
  const side = (width * (90 - terrain.mainlobe_deg / 2)) / 180;
  const sides = [left, left + width - side];
  const curves = layers.flatMap(({ point, cost, colour: stroke }) => {
    const d = through(patternOf(designAt(terrain, point)).map(toPixels));
    const level = sides.map((x) => `M${x},${toPixels([0, cost])[1]}h${side}`).join("");
    return [
      shape("path", { d: level, stroke, "stroke-dasharray": 4 * scale, "data-mark": "cost" }),
      shape("path", {
        d,
        stroke,
        "stroke-width": 0.8 * line,
        "stroke-linejoin": "round",
        fill: "none",
        "data-mark": "pattern",
      }),
    ];
  });
  const arrays = layers.map((layer, row) => {
    const below = top + height + (MARGIN.bottom + row * MARGIN.array) * scale;
    return arrayDrawing(terrain, layer, { left, top: below, width, height: MARGIN.array * scale });
  });
  redraw(sheet.querySelector("svg") ?? sheet.appendChild(shape("svg", { "aria-hidden": "true" })), size, [
    key.drawing,
    ...sides.map((x) => shape("rect", { x, y: top, width: side, height, fill: colour("region") })),
    axes({ left, top, width, height }, ["Angle from broadside θ (°)", -90, 90], ["Level (dB)", bottom, 0]),
    shape("clipPath", { id: "design-clip" }, shape("rect", { width: size.width, height: top + height })),
    shape("g", { "clip-path": "url(#design-clip)" }, ...curves),
    ...arrays,
  ]);
}

/**
 * A stem for each element, as tall as its amplitude. The free ones are in colour.
 * @param {Terrain} terrain
 * @param {Layer} layer
 * @param {Box} box
 */
function arrayDrawing(terrain, layer, { left, top, width }) {
  const { scale, colour } = sheetLook();
  const { positions, amplitudes } = designAt(terrain, layer.point);
  const free = terrain.axes.flatMap(({ elements }) => elements);
  const ground = top + (STEM + 5) * scale;
  const stems = positions.flatMap((position, n) => {
    const [x, y] = [left + (width * (1 - position / positions[0])) / 2, ground - STEM * scale * amplitudes[n]];
    const paint = free.includes(n) ? layer.colour : colour("reference");
    return [
      shape("path", { d: `M${x},${ground}V${y}`, stroke: paint, "stroke-width": 1.5 * scale }),
      shape("circle", { cx: x, cy: y, r: 3 * scale, fill: paint }),
    ];
  });
  return shape(
    "g",
    { "data-mark": "array" },
    shape("path", { d: `M${left},${ground}h${width}`, stroke: colour("edge") }),
    ...stems,
    label(left - 9 * scale, ground - 7 * scale, "Array", { "text-anchor": "end", fill: colour("muted") }),
    label(left + width / 2, ground + 10 * scale, readingOf(terrain, layer)),
  );
}
