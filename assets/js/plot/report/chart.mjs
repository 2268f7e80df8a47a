// A Plotly plot, drawn again for a report.
import { figureMakers } from "../fitted.mjs";
import { look, plain } from "../plots.mjs";
import { REPORT_FONT, widthOf, wrapped } from "../text-width.mjs";
import { lightener } from "./colours.mjs";

/** @import { Figure, Size } from "../fitted.mjs" */
/** @import { Drawing } from "./figure.mjs" */

const FONT = `12px ${REPORT_FONT}`;
/** The room that Plotly gives a legend's symbol, and each line of its text. */
const LEGEND = { symbol: 50, line: 19 };
/** What the axes and their titles keep, however long the legend is. */
const LEAST_HEIGHT = 280;
const AXIS_MARGINS = 70;
const STEP_BACK = 1.15;

/**
 * It is taller than asked if the legend needs that.
 * @param {HTMLElement & { data?: Figure["traces"], layout?: Figure["layout"] }} plot
 * @param {Size} room
 * @returns {Promise<Drawing | null>}
 */
export async function chartDrawing(plot, room) {
  if (!plot.data || !plot.layout) return null;
  const shown = { traces: plot.data, layout: plot.layout };
  // The figure's text and lines are sized for the screen, so it is drawn larger by as much, and then shrunk.
  const { scale } = look();
  const nameWidth = room.width - 2 * LEGEND.symbol;
  const height = Math.max(room.height, LEAST_HEIGHT + legendHeight(shown, room.width, nameWidth));
  const size = { width: scale * room.width, height: scale * height };
  const { traces, layout } = lightened(atSize(plot, shown, size));
  for (const trace of traces) trace.name &&= broken(trace.name, nameWidth);
  const names = layout.xaxis?.ticktext;
  if (names) {
    const each = (room.width - AXIS_MARGINS) / names.length - 6;
    layout.xaxis.ticktext = names.map((/** @type {string} */ name) => broken(name, each));
  }
  // On screen the axes' names may run off the edge, since the user can turn them into view.
  const eye = layout.scene?.camera?.eye;
  if (eye) for (const part of ["x", "y", "z"]) eye[part] *= STEP_BACK;
  layout.font = { ...layout.font, family: REPORT_FONT };
  layout.legend = { ...layout.legend, font: layout.font, maxheight: size.height, tracegroupgap: 0 };
  const { Plotly } = /** @type {any} */ (window);
  const figure = { data: traces, layout: { ...layout, ...size }, config: { typesetMath: false, plotGlPixelRatio: 3 } };
  const text = await Plotly.toImage(figure, { format: "svg", imageDataOnly: true, ...size });
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  // A viewer's font may be a little wider than the one that the legend was measured in.
  for (const part of svg.querySelectorAll(".legend [clip-path]")) part.removeAttribute("clip-path");
  return { parts: [...svg.children], ...size, scale };
}

/**
 * The figure as it would be drawn at another size, with the user's zoom and without the curves that they have hidden.
 * @param {HTMLElement} plot
 * @param {Figure} shown
 * @param {Size} size
 * @returns {Figure}
 */
function atSize(plot, shown, size) {
  const made = figureMakers.get(plot)?.(size) ?? shown;
  const layout = { ...shown.layout, ...made.layout };
  for (const key of Object.keys(layout).filter((name) => /^[xy]axis\d*$/.test(name))) {
    layout[key] = { ...layout[key], range: shown.layout[key]?.range };
  }
  /** @type {(items: Figure["traces"], onScreen?: Figure["traces"]) => Figure["traces"]} */
  const unhidden = (items, onScreen) => items.filter((_, at) => onScreen?.[at]?.visible !== "legendonly");
  layout.shapes = unhidden(layout.shapes ?? [], shown.layout.shapes);
  return { traces: unhidden(made.traces, shown.traces), layout };
}

/**
 * A copy in the light theme's colours.
 * @param {Figure} figure
 * @returns {Figure}
 */
function lightened(figure) {
  const lighten = lightener();
  /** @type {(value: any, isColour: boolean) => any} */
  const copy = (value, isColour) => {
    if (typeof value === "string") return isColour ? lighten(value) : value;
    if (Array.isArray(value)) return value.map((item) => copy(item, isColour));
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item, key.includes("color"))]));
  };
  return copy(figure, false);
}

/** @param {string} name As `plain` left it. */
const asTyped = (name) => name.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));

/** @type {(name: string, width: number) => string} */
const broken = (name, width) =>
  name
    .split("<br>")
    .flatMap((line) => wrapped(asTyped(line), width, FONT))
    .map(plain)
    .join("<br>");

/**
 * At most. Plotly sets a legend in columns as wide as its widest entry.
 * @param {Figure} figure
 * @param {number} width
 * @param {number} nameWidth
 */
function legendHeight({ traces, layout }, width, nameWidth) {
  const listed = [
    ...traces.filter(({ name, showlegend }) => name && showlegend !== false),
    ...(layout.shapes ?? []).filter((/** @type {{ showlegend?: boolean }} */ { showlegend }) => showlegend),
  ];
  if (!layout.showlegend || !listed.length) return 0;
  const entries = listed.map(({ name }) => wrapped(asTyped(name), nameWidth, FONT));
  const lines = entries.flat();
  const widest = LEGEND.symbol + Math.max(...lines.map((line) => widthOf(line, FONT)));
  return LEGEND.line * Math.ceil(lines.length / Math.max(Math.floor((width - AXIS_MARGINS) / widest), 1));
}
