// Plotly itself: loading it, the theme, and drawing into a slot.
import { same } from "../data.mjs";
import { slot } from "../dom.mjs";
import { DOUBLE_CLICK_MS, singleClicks } from "./clicks.mjs";
import { homeView } from "./home-view.mjs";
import { frameOf, move, rest } from "./motion/layer.mjs";

// A drag zooms and a double click resets, so the mode bar would only cover the legend.
const CONFIG = { displayModeBar: false, showTips: false, showSendToCloud: false, typesetMath: false, doubleClick: false, doubleClickDelay: DOUBLE_CLICK_MS };
const TURN_MS = 10;
const REST_A_TURN = 3;
/** Plotly takes a plot back from its canvas when the points have been still for this long. */
const STILL_MS = 300;
const drawn = new Set();
const waiting = new Set();
let loading = null;
let lastTurnMs = 0;
let styles = {};
addEventListener("resize", () => (styles = {}));

// Asking an element for its size forces a layout, so each one's is kept as it changes.
const resizes = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) target.size = sizeOf(contentRect);
  dispatchEvent(new Event("plot-changed"));
});
const sizeOf = ({ width, height }) => ({ width: Math.floor(width), height: Math.floor(height) });

/** Resolves when plots can be drawn. */
export function loadPlotly() {
  loading ??= new Promise((resolve, reject) => {
    const src = document.querySelector('meta[name="plotly-script"]').content;
    document.head.append(Object.assign(document.createElement("script"), { src, onload: resolve, onerror: reject }));
  }).catch(() => (loading = null));
  return loading;
}

export function releasePlots() {
  for (const element of drawn) {
    resizes.unobserve(element);
    clearTimeout(element.resting);
    rest(element);
    window.Plotly.purge(element);
    element.frame = element.drawnFrame = null;
  }
  drawn.clear();
  waiting.clear();
}

/** Colours and sizes, from the stylesheet. */
export function look() {
  // Reading a style makes the browser recalculate them all, so each is read once for a theme and a mode.
  const root = document.documentElement;
  const known = (styles[`${root.dataset.bsTheme} ${root.className}`] ??= {});
  const colour = (name) => (known[name] ??= getComputedStyle(root).getPropertyValue(`--${name}`).trim());
  const scale = Number(colour("plot-scale"));
  return { colour, scale, line: 2 * scale, ink: colour("ink"), muted: colour("muted"), grid: colour("grid") };
}

/** Plotly reads labels as HTML, and a user's must stay text. */
export const plain = (text) => String(text).replace(/[&<>%]/g, (mark) => `&#${mark.charCodeAt(0)};`);
export const faded = (hex, opacity) => hex + Math.round(255 * opacity).toString(16).padStart(2, "0");

export function axis(title, more = {}) {
  const { grid, muted, scale } = look();
  return { title: { text: title, standoff: 4, font: { size: 12 * scale, color: muted } }, gridcolor: grid, linecolor: grid, zeroline: false, ...more };
}

export const line = (x, y, name, style, more = {}) => ({ type: "scatter", mode: "lines", x, y, name, line: style, ...more });

/** `onClick` gets the clicked point. A hidden slot is left alone, since it has no size. */
export function draw(name, traces, layout, onClick) {
  const element = slot(name);
  if (!window.Plotly || !element) return;
  const size = element.size?.width ? element.size : sizeOf(element.getBoundingClientRect());
  if (size.width < 10 || size.height < 10) return;
  const { colour, scale, ink, grid } = look();
  const base = {
    ...size,
    paper_bgcolor: colour("panel"),
    plot_bgcolor: colour("panel"),
    font: { family: "Inter, system-ui, sans-serif", size: 12 * scale, color: ink },
    margin: { l: 48 * scale, r: 14 * scale, t: 4, b: 38 * scale },
    legend: { orientation: "h", x: 0, y: 1, yref: "container", yanchor: "top", bgcolor: "rgba(0,0,0,0)", traceorder: "grouped", tracegroupgap: 0, font: { size: 12 * (1 + scale) / 2 } },
    hoverlabel: { bgcolor: colour("panel"), bordercolor: grid, font: { color: ink }, namelength: -1 },
    // On a phone a drag must scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    uirevision: "kept",
  };
  element.onPoint = onClick;
  element.home = homeView(layout);
  // Plotly sets a legend in columns as wide as its widest entry, but lets groups run on like words.
  const grouped = traces.map((trace, at) => ({ legendgroup: `trace ${at}`, ...trace }));
  update(element, grouped, { ...base, ...layout }, name === "pattern" || !drawn.has(element));
  if (drawn.has(element)) return;
  drawn.add(element);
  resizes.observe(element);
  element.on("plotly_relayout", () => {
    if (element.ariaBusy === "true") redraw(element);
    dispatchEvent(new Event("plot-changed"));
  });
  element.on("plotly_doubleclick", () => window.Plotly.relayout(element, structuredClone(element.home)));
  const click = singleClicks(element, (point) => element.onPoint?.(point));
  element.on("plotly_click", ({ points }) => click(points[0]));
}

/** When only the points change, a canvas moves them at once. New axes or a new legend need Plotly, which is slow. */
function update(element, traces, layout, isUrgent) {
  const frame = frameOf(traces, layout);
  if (frame === element.frame && same([traces, layout], element.figure)) return;
  Object.assign(element, { frame, figure: [traces, layout], ariaBusy: "true" });
  clearTimeout(element.resting);
  if (frame === element.drawnFrame && move(element, traces, layout)) {
    waiting.delete(element);
    element.resting = setTimeout(later, STILL_MS, element);
  } else if (isUrgent) redraw(element);
  else later(element);
}

function redraw(element) {
  clearTimeout(element.resting);
  waiting.delete(element);
  const [traces, layout] = element.figure;
  // Plotly writes into what it is given, so ours is kept apart.
  window.Plotly.react(element, traces.map((trace) => ({ ...trace })), structuredClone(layout), CONFIG);
  rest(element);
  Object.assign(element, { drawnFrame: element.frame, ariaBusy: "false" });
}

/** Plotly's redraws take turns, and wait the longer the slower the machine is. */
function later(element) {
  if (!waiting.size) nextTurn();
  waiting.add(element);
}

const nextTurn = () => requestAnimationFrame(() => setTimeout(drawWaiting, Math.min(REST_A_TURN * lastTurnMs, 150)));

function drawWaiting() {
  const started = performance.now();
  try {
    for (const element of waiting) {
      redraw(element);
      if (performance.now() - started > TURN_MS) break;
    }
  } finally {
    // One plot that Plotly cannot draw must not hold up the others.
    lastTurnMs = performance.now() - started;
    if (waiting.size) nextTurn();
  }
}
