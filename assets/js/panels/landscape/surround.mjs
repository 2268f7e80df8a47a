// Where a map goes on its sheet, with its colour bar, a legend of what is drawn, and the roulette wheel round it.
import { colourBar, legend, shape, sheetLook, ticksIn } from "../../plot/sheet.mjs";
import { fixed } from "../../text/numbers.mjs";
import { groundColours, rangeOf } from "./relief.mjs";
import { keyTo, styleOf } from "./symbols.mjs";
import { wheelIn } from "./wheel.mjs";

/** @import { Box, LegendItem } from "../../plot/sheet.mjs" */
/** @import { Terrain } from "../../messages.d.ts" */
/** @import { MapContent } from "./drawing.mjs" */

/** At a scale of 1. */
const MARGIN = { left: 47, right: 8, top: 4, bottom: 38, bar: 46 };
/** The room for the longest legend: beside the map, in rows below it, and in a column next to a wheel. */
const LEGEND = { width: 128, rows: 70, column: 122 };
const [WHEEL_BESIDE, LARGEST_WHEEL] = [160, 210];
/** A narrower sheet gives its colour bar's room to the map, and has the shades in its legend. */
const WIDTH_FOR_BAR = 440;

/**
 * @param {MapContent} content
 * @param {{ width: number, height: number }} size
 */
export function surround(content, size) {
  const { terrain, marks, hasWheel } = content;
  const { scale } = sheetLook();
  const hasBar = size.width >= WIDTH_FOR_BAR * scale;
  const { box, legendAt, legendWidth, wheelBox } = arranged(size, hasBar, hasWheel);
  const items = [...(hasBar ? [] : [shades(terrain)]), ...legendItems(content)];
  const wheel = wheelIn(wheelBox, marks);
  const { drawing } = legend(items, wheel.length ? 0 : legendWidth);
  const key = shape("g", { transform: `translate(${legendAt})`, "data-mark": "legend" }, drawing);
  return { box, parts: [key, ...wheel, ...(hasBar ? [barBeside(box, terrain)] : [])] };
}

/**
 * The legend goes below the map or beside it, whichever leaves the map larger. What the legend lists plays no part in
 * this, so a map holds still as marks are added, and two maps are laid out alike.
 * @param {{ width: number, height: number }} size
 * @param {boolean} hasBar
 * @param {boolean} hasWheel
 */
function arranged(size, hasBar, hasWheel) {
  const { scale } = sheetLook();
  const right = (hasBar ? MARGIN.bar : MARGIN.right) * scale;
  const across = size.width - MARGIN.left * scale - right;
  const up = size.height - (MARGIN.top + MARGIN.bottom) * scale;
  const [column, aside] = [LEGEND.column * scale, (hasWheel ? WHEEL_BESIDE : LEGEND.width) * scale];
  const above = Math.min(across, up - (hasWheel ? column : LEGEND.rows * scale));
  const beside = Math.min(across - aside, up);
  const isBeside = beside > above;
  const side = Math.max(Math.floor(Math.max(above, beside)), 40);
  const spare = across - side - (isBeside ? Math.min(across - side, hasWheel ? LARGEST_WHEEL * scale : aside) : 0);
  const box = {
    left: Math.round(MARGIN.left * scale + spare / 2),
    top: Math.round(MARGIN.top * scale),
    width: side,
    height: side,
  };
  const legendAt = isBeside ? [box.left + side + right, 0] : [0, box.top + side + MARGIN.bottom * scale];
  const [left, top] = isBeside ? [legendAt[0], column] : [LEGEND.width * scale, legendAt[1]];
  const [width, height] = [Math.min(size.width - left, LARGEST_WHEEL * scale), size.height - top];
  return { box, legendAt, legendWidth: isBeside ? 0 : size.width, wheelBox: { left, top, width, height } };
}

/** @type {(box: Box, terrain: Terrain) => Element} */
function barBeside(box, terrain) {
  const { scale } = sheetLook();
  const { low, high } = rangeOf(terrain);
  const bar = {
    left: box.left + box.width + 8 * scale,
    top: box.top + 26 * scale,
    width: 10 * scale,
    height: box.height - 34 * scale,
  };
  const ticks = ticksIn(low, high, 5).filter(Number.isInteger);
  return colourBar(bar, groundColours(), { title: "dB", low, high, ticks });
}

/** @type {(terrain: Terrain) => LegendItem} */
function shades(terrain) {
  const { scale } = sheetLook();
  const { low, high } = rangeOf(terrain);
  return {
    name: `${fixed(low, 0)} to ${fixed(high, 0)} dB`,
    symbol: (x, y) => {
      const patch = { y: y - 5 * scale, width: 6 * scale, height: 10 * scale };
      const patches = groundColours().map((fill, at) => shape("rect", { ...patch, x: x + (6 * at - 9) * scale, fill }));
      return shape("g", {}, ...patches);
    },
  };
}

/** @param {MapContent} content */
function legendItems({ terrain, marks, namesValleys, own }) {
  const { ink } = sheetLook();
  const items = [keyTo("Members", { kind: "dot", colour: own })];
  for (const mark of marks.filter(({ symbol }) => symbol !== "wheel")) {
    const fate = mark.isKept ? "kept" : "rejected";
    items.push(keyTo(mark.tone === "outcome" ? `${mark.name} ${fate}` : mark.name, styleOf(mark)));
  }
  if (!namesValleys) return items;
  items.push(keyTo("Best design", { kind: "ring", colour: own }), keyTo("Lowest cost", { kind: "star", colour: ink }));
  if (terrain.valleys.length === 1) return items;
  const deepest = keyTo("Deepest valley", { kind: "border", colour: ink });
  return [...items, deepest, keyTo("Other valleys", { kind: "pit", colour: ink })];
}
