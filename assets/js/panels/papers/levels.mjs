// The first picture of a paper's details: every case's levels beside its claim.
import { slot } from "../../dom.mjs";
import { axis, draw, faded, line, look, plain } from "../../plot/plots.mjs";
import { labelOf } from "../../text/names.mjs";
import { depth, fixed } from "../../text/numbers.mjs";
import { COMPUTED } from "../../text/papers.mjs";

/** @import { ComputedCell, Metrics, PaperRow, PaperView } from "../../messages.d.ts" */
/** @import { Column } from "../../text/papers.mjs" */
/** @typedef {{ level: number, about: string } | null} Point */
/** @typedef {{ key: string, name: string, points: Point[], symbol: string, size: number, colour: string }} Series */

/** An exact null would squeeze every other level into a corner. It is drawn here, as an arrow. */
export const DEEPEST_DB = -120;
/** A narrower plot names its cases in smaller type. */
const NARROW_PX = 440;

/** @param {PaperRow} row */
export const claimed = ({ claim }) => claim.sll_db ?? claim.null_depth_db;
/** @param {ComputedCell | null} cell */
const algorithmOf = (cell) => /** @type {{ name: string } | undefined} */ (cell?.spec.algorithm)?.name;

/**
 * The figure that the row's claim is about.
 * @param {PaperRow} row
 * @param {Metrics | null | undefined} metrics
 * @param {(string | undefined)[]} remarks
 * @returns {Point}
 */
export function pointOf(row, metrics, ...remarks) {
  if (!metrics) return null;
  const level = row.nulls_deg ? Math.max(...metrics.null_depths_db) : metrics.sll_db;
  if (level == null) return null;
  const lines = [`${depth(level, 2)}, half-power width ${fixed(metrics.hpbw_deg, 2, "°")}`, ...remarks];
  return { level, about: lines.flatMap((text) => (text ? wrapped(text, 45) : [])).join("<br>") };
}

/**
 * Plotly breaks no lines of its own.
 * @param {string} text
 * @param {number} width In characters.
 */
const wrapped = (text, width) =>
  (text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, "g")) ?? []).map(plain).join("<br>");

/**
 * From the lowest layer up. A run that is still to come has its place in the legend already.
 * @param {PaperView} paper
 * @returns {Series[]}
 */
function seriesOf({ rows, headings }) {
  const { colour, ink, muted } = look();
  const names = { ...COMPUTED, ...headings };
  const algorithms = [...new Set(rows.map((row) => algorithmOf(row.ours)))];
  /** @type {(row: PaperRow, column: Column) => Point} */
  const computed = (row, column) =>
    pointOf(row, row[column]?.metrics, row.remarks?.[column], row[column]?.missed.length ? "missed a goal" : "");
  /** @type {Series[]} */
  const series = [];
  /** @type {(key: string, name: string, marker: [string, number, string], point: (row: PaperRow) => Point) => void} */
  const add = (key, name, [symbol, size, colour], point) =>
    void series.push({ key, name, symbol, size, colour, points: rows.map(point) });

  add("claim", "Claim", ["line-ns-open", 13, ink], (row) => {
    const level = claimed(row);
    return level == null ? null : { level, about: `${level} dB`.replace("-", "−") };
  });
  if (rows.some((row) => row.printed)) {
    add("printed", "Printed weights", ["diamond", 9, colour("accent")], (row) =>
      pointOf(row, row.printed, row.remarks?.printed),
    );
  }
  if (rows.some((row) => row.reread)) {
    add("reread", "Second reading", ["diamond-open", 10, colour("accent")], (row) =>
      pointOf(row, row.reread?.metrics, `read ${row.reread?.about}`, row.remarks?.reread),
    );
  }
  for (const algorithm of algorithms) {
    const name = algorithms.length > 1 ? `${names.ours}, ${labelOf({ name: algorithm ?? "" })}` : names.ours;
    add("ours", name, ["circle", 10, colour(`algorithm-${algorithm}`)], (row) =>
      algorithmOf(row.ours) === algorithm ? computed(row, "ours") : null,
    );
  }
  if (rows.some((row) => inWorstPlane(row))) {
    add("ours", `${names.ours}, worst plane`, ["circle-open", 9, colour(`algorithm-${algorithms[0]}`)], inWorstPlane);
  }
  if (rows[0].optimum) add("optimum", names.optimum, ["square-open", 11, ink], (row) => computed(row, "optimum"));
  if (rows[0].best) add("best", names.best, ["x-thin-open", 6, muted], (row) => computed(row, "best"));
  return series;
}

/**
 * @param {PaperRow} row
 * @returns {Point}
 */
function inWorstPlane({ ours }) {
  const { sll_db: own, sll_all_planes_db: level } = ours?.metrics ?? {};
  return own != null && level != null && level > own + 0.01 ? { level, about: depth(level, 2) } : null;
}

/**
 * One row a case, with a bar from the claim to our run.
 * @param {PaperView} paper
 * @param {(row: PaperRow, key: string) => void} onPoint Gets the clicked point's row, and its key in that row.
 */
export function drawLevels(paper, onPoint) {
  const { rows, number } = paper;
  const { scale, colour } = look();
  const series = seriesOf(paper);
  /** @param {Point} point */
  const place = (point) => point && Math.max(point.level, DEEPEST_DB);
  const markers = series.map(({ key, name, points, symbol, size, colour: color }) => {
    const shown = points.flatMap((point, at) => (point ? [{ ...point, at }] : []));
    return {
      type: "scatter",
      mode: "markers",
      // Every column of a legend is as wide as its longest name.
      name: wrapped(name, 20),
      // A trace with no points would drop out of the legend.
      x: shown.length ? shown.map(place) : [null],
      y: shown.length ? shown.map(({ at }) => at) : [null],
      // A new point needs a whole redraw, and not only a move.
      meta: shown.length,
      customdata: shown.map(({ at }) => `${at}.${key}`),
      text: shown.map(({ at, about }) => `${plain(rows[at].case)}<br>${plain(name)}: ${about}`),
      hovertemplate: "%{text}<extra></extra>",
      marker: {
        symbol: shown.some(({ level }) => level < DEEPEST_DB)
          ? shown.map(({ level }) => (level < DEEPEST_DB ? "triangle-left" : symbol))
          : symbol,
        size: size * scale,
        color,
        line: { color, width: (key === "claim" ? 2.5 : 1.5) * scale },
      },
    };
  });
  const bars = rows.flatMap((row, at) => {
    const ends = [claimed(row), place(pointOf(row, row.ours?.metrics))];
    return ends.every((end) => end != null) ? [{ x: [...ends, null], y: [at, at, null] }] : [];
  });
  const [x, y] = [bars.flatMap((bar) => bar.x), bars.flatMap((bar) => bar.y)];
  const style = { color: faded(colour("reference"), 0.55), width: 4 * scale };
  const levels = markers.flatMap((trace) => trace.x.filter((level) => level != null));
  const [lowest, highest] = [Math.min(...levels), Math.max(...levels)];
  const room = 1 + 0.03 * (highest - lowest);
  const range = [Math.floor(lowest - room), Math.ceil(highest + room)];
  const width = slot(`levels-${number}`)?.clientWidth ?? 0;
  const size = (width < NARROW_PX * scale ? 10 : 12) * scale;
  const layout = {
    xaxis: axis(`${rows[0].nulls_deg ? "Worst null" : "Sidelobe level"} (dB); lower is better`, { range }),
    yaxis: axis("", {
      range: [rows.length - 0.4, -0.6],
      tickvals: rows.map((_, at) => at),
      ticktext: rows.map((row) => plain(row.case)),
      tickfont: { size },
      ticklabelstandoff: 4,
      automargin: true,
      fixedrange: true,
    }),
    showlegend: true,
    hovermode: "closest",
  };
  const traces = [line(x, y, "", style, { showlegend: false, hoverinfo: "skip", meta: bars.length }), ...markers];
  draw(`levels-${number}`, traces, layout, (/** @type {{ customdata: string }} */ { customdata }) => {
    const [at, key] = customdata.split(".");
    onPoint(rows[Number(at)], key);
  });
}
