// Cost against effort, with the optimum as the floor.
import { axis, draw, line, look, plain } from "../plot/plots.mjs";
import { fixed } from "../text/numbers.mjs";

/** Where the axis begins for a search that has no population to say. */
export const FIRST_EFFORT = 20;

/** A curve of [evaluations, cost] pairs as far as a frame, as a trace. */
export function traceUpTo(pairs, frame, name, style, scaleX = 1) {
  const shown = pairs.filter(([spent]) => spent <= frame.evaluations);
  const mode = shown.length > 1 ? "lines" : "markers";
  const more = { mode, marker: { color: style.color }, hovertemplate: "%{y:.2f} dB" };
  return line(shown.map(([spent]) => spent * scaleX), shown.map(([, cost]) => cost), plain(name), style, more);
}

export function levelLine(level, name, colour, dash, end) {
  const style = { color: colour, dash, width: 0.8 * look().line };
  return line([end * 1e-9, end], [level, level], `${name} ${fixed(level, 2, " dB")}`, style, { hoverinfo: "skip" });
}

export function floorLine(floor, end) {
  if (floor?.cost == null) return [];
  return [levelLine(floor.cost, floor.attained ? "Best possible" : "Lower bound", look().ink, "dash", end)];
}

/** A range in round numbers, so that it holds still while the curves grow. Huge early penalties are cut off. */
export function costRange(costs) {
  const known = costs.filter((cost) => cost != null);
  const low = 5 * Math.floor((Math.min(...known) - 1) / 5);
  return [low, Math.min(5 * Math.ceil((Math.max(...known) + 0.5) / 5), low + 100)];
}

/** Most of a search's gain comes early, so a long effort is drawn on a log scale, from where it can `start`. */
export function drawCosts(name, traces, { start = FIRST_EFFORT, end, range, unit = "Evaluations", note }) {
  const effort = end > 30 * start
    ? axis(`${unit} (log scale)`, { type: "log", range: [Math.log10(start), Math.log10(end)], dtick: 1, minor: { dtick: "D1", ticks: "outside", ticklen: 3, tickcolor: look().grid } })
    : axis(unit, { type: "linear", range: [0, end] });
  // The note keeps to the half of the plot that has no level line.
  const isLowerHalfTaken = note && traces.some(({ y }) => y[0] != null && y[0] < (range[0] + range[1]) / 2);
  const hint = { text: note, xref: "paper", yref: "paper", x: 0.5, y: isLowerHalfTaken ? 0.72 : 0.28, yanchor: "middle", showarrow: false, font: { color: look().muted } };
  draw(name, traces, {
    xaxis: { ...effort, uirevision: `${unit}${end}` },
    yaxis: axis("Cost (dB)", { range }),
    annotations: note ? [hint] : [],
    hovermode: "x",
    showlegend: true,
  });
}
