// A plot that is drawn by hand in SVG, where Plotly would be too slow: its size, its text and its axes.
import { fixed } from "../text/numbers.mjs";
import { look } from "./plots.mjs";
import { widthOf } from "./text-width.mjs";

/** @typedef {Record<string, string | number | null | undefined>} Attributes */
/** @typedef {{ left: number, top: number, width: number, height: number }} Box */
/** @typedef {{ name: string, symbol: (x: number, y: number) => Element }} LegendItem */

const FONT = "Inter, system-ui, sans-serif";
/** @type {WeakMap<Element, { width: number, height: number }>} */
const sizes = new WeakMap();

// Asking an element for its size forces a layout, so each one's is kept as it changes.
const resizes = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) {
    sizes.set(target, contentRect);
    if (!target.isConnected) resizes.unobserve(target);
  }
  dispatchEvent(new Event("plot-changed"));
});

/** A square plot is as large as its margins let it be, so in lecture mode its text grows less than a chart's. */
export const sheetLook = () => ({ ...look(), scale: Math.min(look().scale, Math.max(1.35, 0.79 * look().scale)) });

/**
 * Null while it is hidden.
 * @param {Element} sheet
 */
export function sizeOf(sheet) {
  if (!sizes.has(sheet)) resizes.observe(sheet);
  const known = sizes.get(sheet);
  const { width, height } = known?.width ? known : sheet.getBoundingClientRect();
  return width < 100 || height < 100 ? null : { width: Math.floor(width), height: Math.floor(height) };
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Element | string)[]} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/**
 * Text that is centred on a point, unless its attributes say otherwise.
 * @type {(x: number, y: number, words: string, more?: Attributes) => Element}
 */
export const label = (x, y, words, more = {}) =>
  shape("text", { x, y, dy: "0.35em", "text-anchor": "middle", ...more }, words);

/**
 * Put a drawing in the place of the last one.
 * @param {Element} svg
 * @param {{ width: number, height: number }} size
 * @param {Element[]} parts
 */
export function redraw(svg, { width, height }, parts) {
  const { ink, scale } = sheetLook();
  svg.setAttribute("width", String(width));
  svg.setAttribute("height", String(height));
  svg.replaceChildren(shape("g", { "font-family": FONT, "font-size": 12 * scale, fill: ink }, ...parts));
}

/**
 * Round values in a range, about this many.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 * @returns {number[]}
 */
export function ticksIn(low, high, count) {
  const rough = (high - low) / Math.max(count, 2);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((digit) => digit * decade >= rough * 0.999) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  if (length < 2) return ticksIn(low, high, Math.max(count, 2) + 1);
  return Array.from({ length }, (_, k) => Number(((first + k) * step).toPrecision(10)));
}

/** @param {number} value */
const tickText = (value) => String(value).replace("-", "−");

/**
 * Ticks and titles below and to the left of a box. Each axis is its title and its range.
 * @param {Box} box
 * @param {[string, number, number]} across
 * @param {[string, number, number]} up
 */
export function axes({ left, top, width, height }, [xTitle, x0, x1], [yTitle, y0, y1]) {
  const { muted, scale, colour } = sheetLook();
  const [bottom, stroke] = [top + height, colour("edge")];
  const xs = ticksIn(x0, x1, Math.min(width / (34 * scale), 6)).flatMap((value) => {
    const x = left + (width * (value - x0)) / (x1 - x0);
    return [shape("path", { d: `M${x},${bottom}v4`, stroke }), label(x, bottom + 12 * scale, tickText(value))];
  });
  const ys = ticksIn(y0, y1, Math.min(height / (34 * scale), 6)).flatMap((value) => {
    const y = bottom - (height * (value - y0)) / (y1 - y0);
    return [
      shape("path", { d: `M${left},${y}h-4`, stroke }),
      label(left - 6, y, tickText(value), { "text-anchor": "end" }),
    ];
  });
  const upright = { fill: muted, transform: `translate(${left - 39 * scale},${top + height / 2}) rotate(-90)` };
  return shape(
    "g",
    {},
    shape("path", { d: `M${left},${top}V${bottom}h${width}`, stroke, fill: "none" }),
    ...xs,
    ...ys,
    label(left + width / 2, bottom + 27 * scale, xTitle, { fill: muted }),
    label(0, 0, yTitle, upright),
  );
}

/**
 * A bar whose colours run evenly from `low` at its foot to `high`.
 * @param {Box} box
 * @param {string[]} colours
 * @param {{ title: string, low: number, high: number, ticks: number[] }} range
 */
export function colourBar({ left, top, width, height }, colours, { title, low, high, ticks }) {
  const { muted, scale } = sheetLook();
  const id = `bar-${colours.join("").replaceAll("#", "")}`;
  const stops = colours.map((colour, at) => shape("stop", { offset: at / (colours.length - 1), "stop-color": colour }));
  const start = { "text-anchor": "start" };
  return shape(
    "g",
    { "data-mark": "colour-bar" },
    shape("linearGradient", { id, x1: 0, x2: 0, y1: 1, y2: 0 }, ...stops),
    shape("rect", { x: left, y: top, width, height, rx: 2, fill: `url(#${id})` }),
    label(left, top - 14 * scale, title, { ...start, fill: muted }),
    ...ticks.map((tick) =>
      label(left + width + 4, top + (height * (high - tick)) / (high - low), fixed(tick, 0), start),
    ),
  );
}

/**
 * A legend along the top, in as many lines as it needs.
 * @param {LegendItem[]} items
 * @param {number} width
 */
export function legend(items, width) {
  const { scale } = sheetLook();
  let [x, y] = [0, 9 * scale];
  const parts = items.flatMap(({ name, symbol }) => {
    const length = 24 * scale + widthOf(name, `${12 * scale}px ${FONT}`);
    if (x && x + length > width) [x, y] = [0, y + 17 * scale];
    const drawn = [symbol(x + 10 * scale, y), label(x + 24 * scale, y, name, { "text-anchor": "start" })];
    x += length + 10 * scale;
    return drawn;
  });
  return { drawing: shape("g", {}, ...parts), height: items.length ? y + 9 * scale : 0 };
}
