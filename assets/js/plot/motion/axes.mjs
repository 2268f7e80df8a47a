// Where Plotly has put a plot's axes, read from its layout and from what it drew.
import { clamp } from "../../data.mjs";

/** @import { Layout, Plot, Trace } from "./figure.d.ts" */
/** @typedef {(value: number) => number} Scale From a value to a pixel. */
/** @typedef {{ x: Float64Array, y: Float64Array }} Pixels NaN where the pen is lifted. */
/**
 * @typedef {object} Axes
 * @property {DOMRect} box Where data may be drawn.
 * @property {(trace: Trace) => Pixels} place
 */

const RADIANS = Math.PI / 180;
/** A deep zoom puts points so far outside that a dashed line to them would take seconds. */
const FARTHEST_PX = 2e4;

/**
 * Null if there is nothing there yet.
 * @param {Plot} plot
 * @returns {Axes | null}
 */
export function axesOf(plot) {
  const background = plot.querySelector(plot.layout.polar ? ".polar .plotbg path" : ".nsewdrag");
  if (!background) return null;
  const [inner, outer] = [background.getBoundingClientRect(), plot.getBoundingClientRect()];
  const box = new DOMRect(inner.x - outer.x, inner.y - outer.y, inner.width, inner.height);
  return plot.layout.polar ? polar(plot.layout.polar, box) : cartesian(plot.layout, box);
}

/**
 * @param {Layout["xaxis"]} axis
 * @param {number} start
 * @param {number} end
 * @returns {Scale}
 */
function scaleOf(axis, start, end) {
  const [low, high] = axis?.range ?? [0, 1];
  const isLog = axis?.type === "log";
  return (value) => {
    const pixel = start + ((end - start) * ((isLog ? Math.log10(value) : value) - low)) / (high - low);
    return Math.min(Math.max(pixel, -FARTHEST_PX), FARTHEST_PX);
  };
}

/**
 * @param {(number | null)[] | undefined} values
 * @param {Scale} scale
 */
function scaled(values = [], scale) {
  const pixels = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) pixels[k] = scale(values[k] ?? Number.NaN);
  return pixels;
}

/**
 * @param {Layout} layout
 * @param {DOMRect} box
 * @returns {Axes}
 */
function cartesian(layout, box) {
  const across = scaleOf(layout.xaxis, box.left, box.right);
  const [up, upRight] = [layout.yaxis, layout.yaxis2].map((axis) => scaleOf(axis, box.bottom, box.top));
  return {
    box,
    place: (trace) => ({ x: scaled(trace.x, across), y: scaled(trace.y, trace.yaxis === "y2" ? upRight : up) }),
  };
}

/**
 * A whole disc, or its upper half.
 * @param {NonNullable<Layout["polar"]>} layout
 * @param {DOMRect} box
 * @returns {Axes}
 */
function polar({ radialaxis, angularaxis: { rotation = 0, direction } }, box) {
  const radius = box.width / 2;
  const [x0, y0] = [box.x + radius, box.y + radius];
  const outwards = scaleOf(radialaxis, 0, radius);
  const turn = direction === "clockwise" ? -1 : 1;
  /** @param {Trace} trace */
  function place(trace) {
    // Clipping to a circle is slow, so a point beyond the rim is put on it.
    const r = scaled(trace.r, (level) => clamp(outwards(level), 0, radius));
    const angle = scaled(trace.theta, (theta) => (rotation + turn * theta) * RADIANS);
    return { x: r.map((at, k) => x0 + at * Math.cos(angle[k])), y: r.map((at, k) => y0 - at * Math.sin(angle[k])) };
  }
  return { box, place };
}
