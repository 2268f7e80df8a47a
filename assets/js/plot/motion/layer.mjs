// Plotly takes 20 ms or more to redraw a plot, and a canvas about one. So while only a plot's points move, its own
// traces are hidden and a canvas over it shows them. The axes and the legend stay Plotly's.
import { axesOf } from "./axes.mjs";
import { canPaint, paint } from "./paint.mjs";

/** @import { Axes } from "./axes.mjs" */
/** @import { Layout, Plot, Trace } from "./figure.d.ts" */

const POINT_KEYS = new Set([
  "x",
  "y",
  "z",
  "r",
  "theta",
  "text",
  "customdata",
  "size",
  "symbol",
  "color",
  "textposition",
  "array",
]);
/** @type {WeakMap<Plot, { axes: Axes, pen: CanvasRenderingContext2D }>} */
const moving = new WeakMap();

/**
 * All of a figure but its points and the ends of its shaded ranges, as text to compare.
 * @param {Trace[]} traces
 * @param {Layout} layout
 */
export function frameOf(traces, layout) {
  const isPoints = (/** @type {string} */ key, /** @type {unknown} */ value) =>
    key === "x0" || key === "x1" || (POINT_KEYS.has(key) && Array.isArray(value));
  const outline = (/** @type {unknown} */ part) =>
    JSON.stringify(part, (key, value) => (isPoints(key, value) ? 0 : value));
  return outline([traces, layout.shapes]) + JSON.stringify({ ...layout, shapes: undefined });
}

/**
 * Show a figure that has the same frame as the one that Plotly drew last. False if only Plotly can draw it.
 * @param {Plot} plot
 * @param {Trace[]} traces
 * @param {Layout} layout
 */
export function move(plot, traces, layout) {
  const layer = canPaint(traces, layout) && (moving.get(plot) ?? begin(plot, layout));
  if (!layer) return false;
  // The plot's own data stay true to what is displayed, and know which traces the user has switched off.
  for (const [at, trace] of traces.entries()) Object.assign(plot.data[at], trace);
  layer.pen.clearRect(0, 0, layout.width, layout.height);
  const shapes = layout.shapes?.filter((_, at) => plot.layout.shapes?.[at]?.visible !== "legendonly");
  paint(layer.pen, layer.axes, plot.data, { ...layout, shapes });
  return true;
}

/**
 * @param {Plot} plot
 * @param {Layout} layout
 */
function begin(plot, { width, height }) {
  const axes = axesOf(plot);
  const canvas = document.createElement("canvas");
  Object.assign(canvas, { className: "motion", width: width * devicePixelRatio, height: height * devicePixelRatio });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const pen = canvas.getContext("2d");
  if (!axes || !pen) return null;
  pen.scale(devicePixelRatio, devicePixelRatio);
  plot.append(canvas);
  plot.classList.add("moving");
  moving.set(plot, { axes, pen });
  return { axes, pen };
}

/**
 * Show Plotly's own traces again, once it has drawn the latest.
 * @param {Plot} plot
 */
export function rest(plot) {
  moving.get(plot)?.pen.canvas.remove();
  moving.delete(plot);
  plot.classList.remove("moving");
}
