// The arrows and symbols on a map, in pixels. A rim in the panel's colour lets them read on any shade.
import { shape, sheetLook } from "../../plot/sheet.mjs";

/** @import { LegendItem } from "../../plot/sheet.mjs" */
/** @import { Mark } from "../../state/landscape.mjs" */
/** @typedef {Mark["symbol"] | "star" | "pit" | "dot" | "border"} Kind */
/** @typedef {{ kind: Kind, colour: string, hollow?: boolean }} Style */

const JOINED = ["arrow", "guide", "curve", "border"];
const FILLED = ["diamond", "star", "pit", "dot"];
const ARROWHEAD = 8;

/** @type {(points: number[][]) => string} */
export const through = (points) => `M${points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join("L")}`;

/** @type {(ends: number[][]) => string} A line between each two of them. */
const inPairs = (ends) => ends.flatMap((end, at) => (at % 2 ? through([ends[at - 1], end]) : [])).join("");

/** @type {(x: number, y: number, r: number) => string} */
const circle = (x, y, r) => `${through([[x - r, y]])}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;

/**
 * A corner at each of these radii, evenly round from the top.
 * @type {(x: number, y: number, radii: number[], turn?: number) => string}
 */
function polygon(x, y, radii, turn = 0) {
  const corners = radii.map((r, at) => {
    const angle = 2 * Math.PI * (at / radii.length + turn);
    return [x + r * Math.sin(angle), y - r * Math.cos(angle)];
  });
  return `${through(corners)}Z`;
}

/** @type {Partial<Record<Kind, (x: number, y: number, scale: number) => string>>} */
const OUTLINES = {
  dot: (x, y, scale) => circle(x, y, 5 * scale),
  ring: (x, y, scale) => circle(x, y, 9 * scale),
  pit: (x, y, scale) => polygon(x, y, Array(3).fill(4.5 * scale), 0.5),
  triangle: (x, y, scale) => polygon(x, y, Array(3).fill(10 * scale)),
  square: (x, y, scale) => polygon(x, y, Array(4).fill(11 * scale), 1 / 8),
  diamond: (x, y, scale) => polygon(x, y, Array(4).fill(7 * scale)),
  star: (x, y, scale) =>
    polygon(
      x,
      y,
      Array.from({ length: 10 }, (_, at) => (at % 2 ? 4.6 : 11.5) * scale),
    ),
  cross: (x, y, scale) =>
    polygon(
      x,
      y,
      Array.from({ length: 8 }, (_, at) => (at % 2 ? 0 : 8 * scale)),
      1 / 8,
    ),
};

/**
 * @param {number[][]} ends
 * @param {number} scale
 */
function arrow([[x0, y0], [x, y]], scale) {
  const [length, angle] = [Math.hypot(x - x0, y - y0), Math.atan2(y - y0, x - x0)];
  if (length < 1) return "";
  const head = Math.min(ARROWHEAD * scale, 0.6 * length);
  const [left, right] = [-0.45, 0.45].map((turn) => [
    x - head * Math.cos(angle + turn),
    y - head * Math.sin(angle + turn),
  ]);
  const tip = [x, y];
  return through([[x0, y0], tip]) + through([left, tip, right]);
}

/**
 * All the points make one path, which is far quicker than a shape each.
 * @param {Style} style
 * @param {number[][]} pixels
 * @param {string} [name] For finding it again.
 */
export function symbolsAt({ kind, colour, hollow }, pixels, name) {
  const { scale, colour: themed } = sheetLook();
  const outline = OUTLINES[kind];
  const joined = kind === "arrow" ? arrow : kind === "border" ? inPairs : through;
  const d = outline ? pixels.map(([x, y]) => outline(x, y, scale)).join("") : joined(pixels, scale);
  const isFilled = FILLED.includes(kind) && !hollow;
  const width = (isFilled ? 0.6 : kind === "guide" || kind === "border" ? 1.3 : 2) * scale;
  const line = { stroke: colour, "stroke-width": width, "stroke-dasharray": kind === "guide" ? 4 * scale : null };
  return shape(
    "g",
    { fill: "none", "stroke-linejoin": "round", "data-mark": name },
    shape("path", { d, stroke: themed("panel"), "stroke-width": width + 2.6 * scale, opacity: 0.9 }),
    shape("path", { d, ...line, fill: isFilled ? colour : null }),
  );
}

/**
 * @param {string} name
 * @param {Style} style
 * @returns {LegendItem}
 */
export function keyTo(name, style) {
  const reaches = JOINED.includes(style.kind) ? [-11, 11] : [0];
  /** @type {LegendItem["symbol"]} */
  const symbol = (x, y) => {
    const points = reaches.map((reach) => [reach * sheetLook().scale, 0]);
    return shape("g", { transform: `translate(${x},${y}) scale(0.8)` }, symbolsAt(style, points));
  };
  return { name, symbol };
}

/**
 * @param {Mark} mark
 * @returns {Style}
 */
export function styleOf({ symbol: kind, tone, isKept }) {
  const { colour, ink } = sheetLook();
  if (tone === "outcome") return { kind, colour: colour(isKept ? "good" : "bad"), hollow: !isKept };
  return { kind, colour: tone === "ink" ? ink : colour(`operator-${tone}`) };
}
