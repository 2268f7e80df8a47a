// A shaped beam's mask as Plotly traces: those that go under the patterns, and those that go over them.
import { maskOn, stepsBetween } from "../../physics/mask.mjs";
import { faded, look } from "../../plot/plots.mjs";

/** @import { Cut } from "../../physics/curve.mjs" */
/** @import { Point, Shape } from "../../physics/mask.mjs" */
/** @import { DesignView } from "../../messages.d.ts" */

/** Far below any axis, so that the mask's walls reach the foot of a plot however it is zoomed. */
const FOOT_DB = -400;

/**
 * Both lists are empty if the cut has no shape.
 * @param {DesignView[]} designs The designs whose breaks are marked. The mask is drawn as it lies on the last.
 * @param {Cut & { shape?: Shape }} cut
 * @param {{ zoom?: number[], polarBottom?: number }} plot `polarBottom` is the level at a polar plot's centre.
 */
export function maskTraces(designs, cut, { zoom, polarBottom }) {
  const { shape } = cut;
  if (!shape) return { under: [], over: [] };
  const masks = designs.map((design) => maskOn(shape, design, cut, zoom));
  const { first, last, ceiling, upper, lower } = masks[masks.length - 1];
  const breaks = masks.flatMap((mask) => mask.breaks);
  const { from_deg: from, to_deg: to } = shape;
  const { ink, colour, line: width, scale } = look();
  /** @type {(name: string, pieces: Point[][], style: object) => Record<string, unknown>} */
  const trace = (name, pieces, style) => ({
    name,
    mode: "lines",
    hoverinfo: "skip",
    showlegend: false,
    ...coordinates(pieces, polarBottom),
    ...style,
  });
  /** @type {(low: number, high: number) => Point[]} */
  const level = (low, high) => stepsBetween(low, high).map((angle) => ({ angle, level: ceiling }));
  /** @param {number} angle */
  const foot = (angle) => ({ angle, level: FOOT_DB });
  const outer = [foot(first), ...level(first, from), ...upper, ...level(to, last), foot(last)];
  const inner = [foot(from), ...lower, foot(to)];
  const band = { line: { width: 0 }, fill: "toself", fillcolor: faded(colour("good"), 0.3) };
  const edge = { line: { color: faded(ink, 0.7), width: 0.55 * width }, showlegend: true };
  // A short break is shorter than the line is wide, so the worst point of each has a dot.
  const worst = breaks
    .map((stretch) => [stretch.reduce((a, b) => (b.excess > a.excess ? b : a))])
    .filter(([point]) => point.level > (polarBottom ?? FOOT_DB));
  // A halo, since red alone is too like one algorithm's colour. Its legend stays, or the plot would jump during a run.
  const broken = { line: { color: faded(colour("bad"), 0.4), width: 3.5 * width }, showlegend: true };
  return {
    under: [
      trace("Allowed ripple", [[...upper, ...lower.toReversed()]], band),
      trace("Mask", [outer, inner], edge),
      trace("Outside it", breaks, broken),
    ],
    over: [trace("Furthest outside", worst, { mode: "markers", marker: { color: colour("bad"), size: 6 * scale } })],
  };
}

/**
 * @param {Point[][]} pieces
 * @param {number} [polarBottom]
 */
function coordinates(pieces, polarBottom) {
  // Plotly lifts its pen at a null, and would drop a trace that had not even that.
  const points = pieces.length ? pieces.flatMap((piece, at) => (at ? [null, ...piece] : piece)) : [null];
  const angles = points.map((point) => point?.angle ?? null);
  if (polarBottom === undefined) return { type: "scatter", x: angles, y: points.map((point) => point?.level ?? null) };
  return { type: "scatterpolar", theta: angles, r: points.map((point) => point && Math.max(point.level, polarBottom)) };
}
