// Plotly's lines, markers, labels and bars, painted on a canvas so that they look the same.

/** @import { Axes, Pixels } from "./axes.mjs" */
/** @import { Layout, Trace } from "./figure.d.ts" */
/** @typedef {CanvasRenderingContext2D} Pen */

const POINTS_A_PIECE = 24;
/** In line widths. @type {Record<string, number[]>} */
const DASHES = {
  solid: [],
  dot: [1, 1],
  dash: [3, 3],
  longdash: [5, 5],
  dashdot: [3, 1, 1, 1],
  longdashdot: [5, 2, 1, 2],
};
/** Corners, in a marker's radii. A circle has none. @type {Record<string, number[]>} */
const SYMBOLS = {
  circle: [],
  square: [-1, -1, 1, -1, 1, 1, -1, 1],
  diamond: [1.3, 0, 0, 1.3, -1.3, 0, 0, -1.3],
  "triangle-down": [-1.15, -0.5, 1.15, -0.5, 0, 1],
  "triangle-up": [-1.15, 0.5, 1.15, 0.5, 0, -1],
};

/** @type {<Value>(values: Value | Value[], k: number) => Value} */
const item = (values, k) => (Array.isArray(values) ? values[k] : values);

/**
 * Whether `paint` knows all that this figure uses, and its axes stay where they are whatever the points.
 * @param {Trace[]} traces
 * @param {Layout} layout
 */
export function canPaint(traces, { xaxis, yaxis, yaxis2, polar, shapes = [] }) {
  const axes = polar ? [polar.radialaxis] : [xaxis, yaxis, yaxis2 ?? yaxis];
  /** @param {Trace} trace */
  const isKnown = ({ type, line, marker, error_y, x = [], y = [], text = [] }) =>
    ["scatter", "scatterpolar", "bar"].includes(type) &&
    (line?.shape ?? "linear") === "linear" &&
    [marker?.symbol ?? []].flat().every((symbol) => symbol.replace("-open", "") in SYMBOLS) &&
    ![x[0], y[0]].some((value) => typeof value === "string") &&
    ![text].flat().some((label) => /[<&]/.test(label)) &&
    !error_y;
  return axes.every((axis) => axis?.range) && traces.every(isKnown) && shapes.every(isBand);
}

/** A shaded range of x. @param {NonNullable<Layout["shapes"]>[number]} shape */
const isBand = ({ type, yref }) => type === "rect" && yref === "paper";

/**
 * @param {Pen} pen
 * @param {Axes} axes
 * @param {Trace[]} traces
 * @param {Layout} layout
 */
export function paint(pen, axes, traces, layout) {
  const shown = traces.filter(({ visible }) => (visible ?? true) === true);
  const pixels = shown.map(axes.place);
  pen.save();
  pen.beginPath();
  pen.rect(axes.box.x, axes.box.y, axes.box.width, axes.box.height);
  pen.clip();
  for (const { x0, x1, fillcolor = "" } of layout.shapes ?? []) {
    const [left, right] = axes.place({ type: "scatter", x: [x0, x1] }).x;
    pen.fillStyle = fillcolor;
    pen.fillRect(left, axes.box.y, right - left, axes.box.height);
  }
  shown.forEach((trace, at) => {
    pen.globalAlpha = trace.opacity ?? 1;
    if (trace.type === "bar") paintBars(pen, axes, trace, pixels[at], layout.bargap ?? 0.2);
    else paintLine(pen, trace, pixels[at], pixels[at - 1]);
    if (trace.error_x) paintSpans(pen, axes, trace, trace.error_x);
    if (trace.cliponaxis !== false) paintPoints(pen, trace, pixels[at], layout);
  });
  pen.restore();
  // These may reach over the edge, if their own point is inside it.
  const { left, right, top, bottom } = axes.box;
  shown.forEach((trace, at) => {
    if (trace.cliponaxis !== false) return;
    const { x, y } = pixels[at];
    const isInside = (/** @type {number} */ k) =>
      x[k] > left - 1 && x[k] < right + 1 && y[k] > top - 1 && y[k] < bottom + 1;
    paintPoints(pen, trace, { x: x.map((value, k) => (isInside(k) ? value : Number.NaN)), y }, layout);
  });
}

/**
 * @param {Pixels} pixels
 * @param {boolean} closed Whether each stretch returns to its start.
 */
function pathThrough({ x, y }, closed) {
  const path = new Path2D();
  let isDown = false;
  for (let k = 0; k <= x.length; k++) {
    const exists = !Number.isNaN(x[k] + y[k]);
    if (exists && isDown) path.lineTo(x[k], y[k]);
    else if (exists) path.moveTo(x[k], y[k]);
    else if (isDown && closed) path.closePath();
    isDown = exists;
  }
  return path;
}

/**
 * @param {Pen} pen
 * @param {Trace} trace
 * @param {Pixels} pixels
 * @param {Pixels} before The previous trace's, to fill down to.
 */
function paintLine(pen, { mode = "lines", line = {}, fill, fillcolor = "" }, pixels, before) {
  if (!mode.includes("lines")) return;
  pen.fillStyle = fillcolor;
  if (fill === "toself") pen.fill(pathThrough(pixels, true));
  if (fill === "tonexty" && before) {
    const round = (/** @type {"x" | "y"} */ key) => Float64Array.from([...pixels[key], ...before[key].toReversed()]);
    pen.fill(pathThrough({ x: round("x"), y: round("y") }, true));
  }
  const { color = "", width = 2, dash = "solid" } = line;
  if (!width) return;
  Object.assign(pen, { strokeStyle: color, lineWidth: width, miterLimit: 2 });
  const lengths = DASHES[dash]?.map((length) => length * Math.max(width, 3));
  pen.setLineDash(lengths ?? dash.split(",").map((length) => Number.parseFloat(length)));
  // Pieces would restart a line's dashes, and would show where they overlap in a colour that is not opaque.
  if (dash === "solid" && /^#\w{6}$/.test(color) && pen.globalAlpha === 1) strokeInPieces(pen, pixels);
  else pen.stroke(pathThrough(pixels, false));
  pen.setLineDash([]);
}

/**
 * Without a graphics card, a line with many lobes is stroked three times as fast in short pieces.
 * @param {Pen} pen
 * @param {Pixels} pixels
 */
function strokeInPieces(pen, { x, y }) {
  for (let first = 0; first < x.length; first += POINTS_A_PIECE) {
    // Each piece has the next one's first segment too, so that every corner is joined.
    const end = first + POINTS_A_PIECE + 2;
    pen.stroke(pathThrough({ x: x.subarray(first, end), y: y.subarray(first, end) }, false));
  }
}

/**
 * @param {Pen} pen
 * @param {Axes} axes
 * @param {Trace} trace
 * @param {Pixels} pixels
 * @param {number} gap As a share of the least distance between two bars.
 */
function paintBars(pen, axes, trace, { x, y }, gap) {
  const sorted = x.toSorted();
  const steps = sorted.slice(1).map((at, k) => at - sorted[k] || Number.POSITIVE_INFINITY);
  const width = (1 - gap) * Math.min(axes.box.width, ...steps);
  const [foot] = axes.place({ ...trace, y: [0] }).y;
  for (let k = 0; k < x.length; k++) {
    pen.fillStyle = item(trace.marker?.color, k) ?? "";
    pen.fillRect(x[k] - width / 2, y[k], width, foot - y[k]);
  }
}

/**
 * Horizontal error bars.
 * @param {Pen} pen
 * @param {Axes} axes
 * @param {Trace} trace
 * @param {NonNullable<Trace["error_x"]>} spans
 */
function paintSpans(pen, axes, trace, { array, color, thickness }) {
  const [from, to] = [-1, 1].map((side) =>
    axes.place({ ...trace, x: trace.x?.map((x, k) => (x ?? Number.NaN) + side * array[k]) }),
  );
  pen.fillStyle = color;
  for (let k = 0; k < array.length; k++)
    pen.fillRect(from.x[k], from.y[k] - thickness / 2, to.x[k] - from.x[k], thickness);
}

/**
 * @param {Pen} pen
 * @param {Trace} trace
 * @param {Pixels} pixels
 * @param {Layout} layout
 */
function paintPoints(pen, trace, { x, y }, layout) {
  const { mode = "", marker = {} } = trace;
  const [hasMarkers, hasText] = [mode.includes("markers"), mode.includes("text")];
  for (let k = 0; (hasMarkers || hasText) && k < x.length; k++) {
    if (Number.isNaN(x[k] + y[k])) continue;
    const radius = hasMarkers ? (item(marker.size, k) ?? 6) / 2 : 0;
    if (hasMarkers) paintMarker(pen, trace, k, x[k], y[k], radius);
    const label = hasText && item(trace.text, k);
    if (!label) continue;
    const { size = 12, color = "", family } = { ...layout.font, ...trace.textfont };
    const [vertical, horizontal] = (item(trace.textposition, k) ?? "middle center").split(" ");
    const [up, right] = [{ top: 1, bottom: -1 }[vertical] ?? 0, { right: 1, left: -1 }[horizontal] ?? 0];
    const room = radius ? radius / 0.8 + 1 : 0;
    Object.assign(pen, {
      font: `${size}px ${family}`,
      fillStyle: color,
      textAlign: ["right", "center", "left"][right + 1],
    });
    pen.fillText(label, x[k] + right * room, y[k] + size / 4 - up * (room + size / 2));
  }
}

/**
 * @param {Pen} pen
 * @param {Trace} trace
 * @param {number} k
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
function paintMarker(pen, { marker = {}, line, opacity = 1 }, k, x, y, radius) {
  const symbol = item(marker.symbol, k) ?? "circle";
  const corners = SYMBOLS[symbol.replace("-open", "")];
  pen.beginPath();
  if (!corners.length) pen.arc(x, y, radius, 0, 2 * Math.PI);
  for (let at = 0; at < corners.length; at += 2) pen.lineTo(x + radius * corners[at], y + radius * corners[at + 1]);
  pen.closePath();
  const colour = item(marker.color, k) ?? line?.color ?? "";
  const isOpen = symbol.endsWith("-open");
  const outline = marker.line?.width ?? Number(isOpen);
  pen.globalAlpha = opacity * (marker.opacity ?? 1);
  pen.fillStyle = colour;
  if (!isOpen) pen.fill();
  if (outline) Object.assign(pen, { lineWidth: outline, strokeStyle: isOpen ? colour : marker.line?.color }).stroke();
  pen.globalAlpha = opacity;
}
