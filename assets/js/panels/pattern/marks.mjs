// What the cartesian pattern shows beside its curves, as Plotly's traces and shapes.
import { faded, line, look } from "../../plot/plots.mjs";

/** @import { ErrorBand, SamplesView } from "../../messages.d.ts" */
/** @import { NullInCut } from "../../physics/cut.mjs" */
/** @typedef {Record<string, unknown>} Trace */

/** With more samples than this, full-sized marks would hide the curve. */
const MANY_SAMPLES = 64;
const POINTS = { type: "scatter", mode: "markers", hoverinfo: "skip" };

/** @type {(band: ErrorBand, colour: string) => Trace[]} */
export function bandTraces({ angles, low, high }, colour) {
  const fill = { fill: "tonexty", fillcolor: faded(look().colour(colour), 0.22), hoverinfo: "skip" };
  return [
    line(angles, low, "", { width: 0 }, { showlegend: false, hoverinfo: "skip" }),
    line(angles, high, "90 % of builds", { width: 0 }, fill),
  ];
}

/**
 * It is there even with no point, so that the plot need not be laid out again when one comes.
 * @type {(point: { angle: number, level: number } | null) => Trace}
 */
export function sidelobeTrace(point) {
  const marker = { size: 9 * look().scale, symbol: "diamond", color: look().ink };
  return {
    ...POINTS,
    x: [point?.angle ?? null],
    y: [point?.level ?? null],
    name: "Highest sidelobe",
    showlegend: false,
    marker,
  };
}

/** @type {(nulls: NullInCut[]) => Trace[]} */
export function nullTraces(nulls) {
  if (!nulls.length) return [];
  const { colour, scale } = look();
  const color = colour("bad");
  const [x, y] = [nulls.map((item) => item.angle_deg), nulls.map((item) => item.depth_db)];
  const error_x = { array: nulls.map((item) => item.width_deg / 2), color, thickness: 2 * scale, width: 0 };
  const marker = { size: 9 * scale, symbol: "triangle-down", color };
  return [{ ...POINTS, x, y, name: "Nulls", showlegend: true, marker, error_x }];
}

/**
 * Woodward and Lawson's samples. Those of 0 are open circles on the foot of the plot.
 * @type {(samples: SamplesView, bottom: number) => Trace[]}
 */
export function sampleTraces({ angles, levels }, bottom) {
  const { colour, scale, ink } = look();
  const size = (angles.length > MANY_SAMPLES ? 4 : 8) * scale;
  const marker = { size, color: colour("algorithm-csa"), line: { color: ink, width: 1 } };
  // One in the plot's corner would print over the axes' labels.
  const silent = angles.filter((angle, at) => levels[at] == null && Math.abs(angle) < 90);
  const open = { ...marker, color: colour("panel") };
  return [
    { ...POINTS, name: "Samples", x: angles, y: levels, marker },
    { ...POINTS, showlegend: false, x: silent, y: silent.map(() => bottom), cliponaxis: false, marker: open },
  ];
}

/**
 * A ray down to the pattern's level towards each interferer.
 * @type {(interferers: NullInCut[]) => Trace[]}
 */
export function interfererTraces(interferers) {
  if (!interferers.length) return [];
  const { colour, scale, line: width } = look();
  const color = colour("bad");
  const [x, y] = [interferers.map((source) => source.angle_deg), interferers.map((source) => source.depth_db)];
  const [rayX, rayY] = [x.flatMap((angle) => [angle, angle, null]), y.flatMap((level) => [level, 10, null])];
  const marker = { symbol: "triangle-down", size: 10 * scale, color };
  return [
    line(rayX, rayY, "", { color, width: 0.6 * width, dash: "dot" }, { hoverinfo: "skip", showlegend: false }),
    { ...POINTS, name: "Interferers", x, y, marker, cliponaxis: false },
  ];
}

/**
 * @param {number[][]} spans
 * @param {number} height The share of the plot that the axes take.
 */
export function regionShapes(spans, height) {
  const fillcolor = look().colour("region");
  const shade = { type: "rect", yref: "paper", y0: 0, y1: height, layer: "below", line: { width: 0 }, fillcolor };
  const legend = { name: "Sidelobe region", legendgroup: "region" };
  return spans.map(([x0, x1], at) => ({ ...shade, x0, x1, ...legend, showlegend: at === 0 }));
}
