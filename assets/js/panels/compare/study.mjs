// The plots of a comparison and of a sweep.
import { axis, draw, faded, line, look, plain } from "../../plot/plots.mjs";
import { entryStyles } from "../../view/styles.mjs";
import { costRange, drawCosts, FIRST_EFFORT, floorLine } from "../convergence.mjs";

const SERIES = ["de", "ga", "pso", "apso", "csa", "cmaes", "mde", "best"];

export function stylesOf(names) {
  const { colour, line: width } = look();
  return entryStyles(names).map(({ colour: name, dash }) => ({ color: colour(name), dash, width }));
}

function band(x, low, high, colour, legendgroup) {
  const more = { fill: "toself", fillcolor: faded(colour, 0.18), showlegend: false, hoverinfo: "skip", legendgroup };
  return line([...x, ...[...x].reverse()], [...low, ...[...high].reverse()], "", { width: 0 }, more);
}

export function drawCurves({ entries, spec }, floor) {
  const styles = stylesOf(entries.map((entry) => entry.name));
  const traces = entries.flatMap(({ curve, label }, at) => {
    if (!curve) return [];
    const more = { legendgroup: `${at}`, hovertemplate: "%{y:.2f} dB" };
    const median = line(curve.evaluations, curve.median, plain(label), styles[at], more);
    return [band(curve.evaluations, curve.q1, curve.q3, styles[at].color, `${at}`), median];
  });
  const range = costRange([floor?.cost, ...entries.flatMap(({ curve }) => [curve?.q3[0], curve?.q1.at(-1)])]);
  const start = Math.min(...entries.map(({ algorithm }) => algorithm.population ?? FIRST_EFFORT));
  drawCosts("curves", [...traces, ...floorLine(floor, spec.evaluations)], { start, end: spec.evaluations, range });
}

export function drawBoxes({ entries }, floor, onRun) {
  const styles = stylesOf(entries.map((entry) => entry.name));
  const traces = entries.map((entry, at) => ({
    type: "box",
    x: entry.final_costs.map(() => at),
    y: entry.final_costs,
    customdata: entry.seeds.map((_, run) => `${at}.${run}`),
    line: { color: styles[at].color, width: 0.75 * styles[at].width },
    marker: { size: 6 * look().scale },
    fillcolor: faded(styles[at].color, 0.15),
    // NumPy's percentiles, which the bands use, differ a little from Plotly's default; these are the nearest.
    quartilemethod: "inclusive",
    boxpoints: "all",
    pointpos: 0,
    jitter: 0.5,
    hoveron: "points",
    hovertemplate: "%{y:.2f} dB<extra></extra>",
    showlegend: false,
  }));
  const ends = [-0.5, entries.length - 0.5];
  const ticks = { tickvals: entries.map((_, at) => at), ticktext: entries.map((entry) => plain(entry.label)) };
  const layout = {
    xaxis: axis("", { ...ticks, range: ends, showgrid: false, automargin: true }),
    yaxis: axis("Final cost (dB)", { automargin: true }),
    showlegend: true,
    hovermode: "closest",
  };
  const floors = floorLine(floor, 1).map((trace) => ({ ...trace, x: ends }));
  draw("boxes", [...traces, ...floors], layout, ({ customdata }) => customdata && onRun(customdata));
}

export function drawSweep({ series, axis: title }, outcome, label, onRun) {
  const { colour, line: width, scale } = look();
  const traces = series.flatMap(({ points, label: name }, at) => {
    const own = series.length > 1 ? SERIES[at] : points[0].spec.algorithm.name;
    const [color, legendgroup] = [colour(`algorithm-${own}`), `${at}`];
    const done = points.filter((point) => point.spread[outcome]).sort((a, b) => a.value - b.value);
    const x = done.map((point) => point.value);
    const quartile = (key) => done.map((point) => point.spread[outcome][key]);
    const runs = points.flatMap((point, index) => (point.runs[outcome] ?? []).map((y, run) => [point.value, y, `${at}.${index}.${run}`]));
    const [runX, runY, customdata] = [0, 1, 2].map((part) => runs.map((run) => run[part]));
    const marker = { color, size: 6 * scale, opacity: 0.6 };
    return [
      band(x, quartile("q1"), quartile("q3"), color, legendgroup),
      line(x, quartile("median"), plain(name), { color, width }, { legendgroup, hoverinfo: "skip" }),
      { type: "scatter", mode: "markers", x: runX, y: runY, customdata, marker, legendgroup, showlegend: false, hovertemplate: "%{y:.2f}<extra></extra>" },
    ];
  });
  const values = series[0].points.map((point) => point.value);
  const room = 0.04 * (Math.max(...values) - Math.min(...values)) || 1;
  const layout = {
    xaxis: axis(plain(title), { range: [Math.min(...values) - room, Math.max(...values) + room] }),
    yaxis: axis(label, { automargin: true }),
    showlegend: true,
    hovermode: "closest",
    uirevision: `${title}${outcome}`,
  };
  draw("sweep", traces, layout, ({ customdata }) => customdata && onRun(customdata));
}
