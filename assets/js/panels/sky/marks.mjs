// What is drawn over the map's colours. Each mark is light with a dark edge, so that it shows on every level.

import { coneRim, directionIn, directionOf, towards } from "../../physics/directions.mjs";
import { RADIANS } from "../../physics/field.mjs";
import { isFromAxis } from "../../plot/angles.mjs";
import { label, shape, sheetLook } from "../../plot/sheet.mjs";

/** @import { LegendItem } from "../../plot/sheet.mjs" */
/** @import { Direction, PlacedNull, Plane } from "../../physics/directions.mjs" */
/** @import { Aim, Discs, Metrics } from "../../messages.d.ts" */
/** @typedef {{ x: number, y: number, radius: number }} Circle The horizon, in pixels. */
/**
 * @typedef {object} Marks
 * @property {Aim} beam
 * @property {Plane | null} cut The one that the other plots show, unless they are hidden.
 * @property {PlacedNull[]} nulls
 * @property {number} [regionDeg] The main-lobe region's full width.
 * @property {Discs} [discs] Its copies round grating lobes.
 * @property {Plane[]} [planes] Those that a goal holds in, unless it holds everywhere.
 * @property {number[][]} [periods] The steps from the beam to its grating lobes.
 */
/** @typedef {LegendItem & { draw: (circle: Circle) => Element[] }} Layer */

const [LIGHT, DARK, NULL, GRATING, GOAL] = ["#ffffff", "#11161f", "#ff6b5e", "#ff9d2e", "#ffb3e1"];
const STEPS = 180;
// Outlines about the origin, at a scale of 1.
const DIAMOND = "M0,-5.5L5.5,0L0,5.5L-5.5,0Z";
const TRIANGLE = "M0,0L-6,-10.5H6Z";
const DOT = "M-5,0a5,5 0 1 0 10,0a5,5 0 1 0 -10,0";

/** @type {(circle: Circle, direction: number[]) => number[]} */
export const pixelOf = ({ x, y, radius }, [u, v]) => [x + radius * u, y - radius * v];

/**
 * A path through the directions that are in front of the array.
 * @param {Circle} circle
 * @param {Direction[]} directions
 */
function pathOf(circle, directions) {
  const isSeen = directions.map(([, , w]) => w >= -1e-9);
  const steps = directions.map((direction, at) => {
    const point = pixelOf(circle, direction).map((length) => length.toFixed(2));
    return isSeen[at] ? `${isSeen[at - 1] ? "L" : "M"}${point}` : "";
  });
  return steps.join("");
}

/** @type {(plane: Plane, from?: number, to?: number) => Direction[]} */
const arc = (plane, from = -90, to = 90) =>
  Array.from({ length: STEPS + 1 }, (_, k) => directionIn(plane, from + ((to - from) * k) / STEPS));

/**
 * A circle of (u, v), whose points beyond the horizon count as behind the array.
 * @type {(centre: number[], radius: number) => Direction[]}
 */
const ring = ([u0, v0], radius) =>
  Array.from({ length: STEPS + 1 }, (_, k) => {
    const [u, v] = [Math.cos, Math.sin].map((part, at) => (at ? v0 : u0) + radius * part((2 * Math.PI * k) / STEPS));
    return [u, v, 1 - u * u - v * v];
  });

/**
 * @param {string} d
 * @param {{ colour?: string, width?: number, dash?: number }} style
 * @param {string} [mark] Its name in the drawing.
 */
function stroked(d, { colour = LIGHT, width = 1.5, dash }, mark) {
  const { scale } = sheetLook();
  return shape(
    "g",
    { fill: "none", "data-mark": mark },
    shape("path", { d, stroke: DARK, "stroke-opacity": 0.6, "stroke-width": (width + 1.6) * scale }),
    shape("path", { d, stroke: colour, "stroke-width": width * scale, "stroke-dasharray": dash && dash * scale }),
  );
}

/** @type {(d: string, fill: string, place: number[], mark?: string) => Element} */
const symbol = (d, fill, place, mark) =>
  shape("path", {
    d,
    fill,
    stroke: DARK,
    "stroke-width": 1.3,
    transform: `translate(${place}) scale(${sheetLook().scale})`,
    "data-mark": mark,
  });

/**
 * @param {string} name
 * @param {string} mark
 * @param {Parameters<typeof stroked>[1]} style
 * @param {Direction[][]} paths
 * @returns {Layer}
 */
function lines(name, mark, style, paths) {
  const reach = 9 * sheetLook().scale;
  return {
    name,
    symbol: (x, y) => stroked(`M${x - reach},${y}h${2 * reach}`, style),
    draw: (circle) => paths.map((path) => stroked(pathOf(circle, path), style, mark)),
  };
}

/** @type {(name: string, mark: string, outline: string, fill: string, places: number[][]) => Layer} */
const points = (name, mark, outline, fill, places) => ({
  name,
  // A null's triangle points at its place, so its middle is higher.
  symbol: (x, y) => symbol(outline, fill, [x, y + (outline === TRIANGLE ? 5 * sheetLook().scale : 0)]),
  draw: (circle) => places.map((place) => symbol(outline, fill, pixelOf(circle, place), mark)),
});

/**
 * @param {Marks} marks
 * @param {Metrics} metrics
 * @returns {Layer[]}
 */
export function mapLayers({ beam, cut, nulls, regionDeg, discs, planes = [] }, metrics) {
  const { worst_sidelobe_deg: theta, worst_sidelobe_phi_deg: phi } = metrics;
  const layers = cut ? [lines("Cut", "cut", { width: 0.9 }, [arc(cut)])] : [];
  if (planes.length) {
    const paths = planes.map((plane) => arc(plane));
    layers.push(lines("Goal's planes", "plane", { colour: GOAL, width: 1.8 }, paths));
  }
  if (regionDeg) {
    const copies = discs?.centres.map((centre) => ring(centre, discs.radius)) ?? [];
    layers.push(lines("Main-lobe region", "region", { dash: 4 }, [coneRim(beam, regionDeg / 2, 4 * STEPS), ...copies]));
  }
  const worst = theta == null || phi == null ? [] : [towards(theta, phi)];
  layers.push(points("Highest sidelobe", "sidelobe", DIAMOND, LIGHT, worst));
  if (nulls.length) layers.push(nullLayer(nulls));
  return layers;
}

/**
 * @param {PlacedNull[]} nulls
 * @returns {Layer}
 */
function nullLayer(nulls) {
  const centres = nulls.map(({ plane, angle_deg: angle }) => directionIn(plane, angle));
  const sectors = nulls
    .filter(({ width_deg: width }) => width > 0)
    .map(({ plane, angle_deg: angle, width_deg: width }) => arc(plane, angle - width / 2, angle + width / 2));
  const tips = points("Nulls", "null", TRIANGLE, NULL, centres);
  const bars = lines("", "sector", { colour: NULL, width: 2.5 }, sectors);
  return { ...tips, draw: (circle) => [...bars.draw(circle), ...tips.draw(circle)] };
}

/**
 * The grating-lobe diagram. A lobe comes into view when the beam enters the unit circle about the opposite period.
 * @param {Marks} marks
 * @param {number} reach How far the diagram extends in u and in v.
 * @returns {Layer[]}
 */
export function lobeLayers({ beam, periods = [] }, reach) {
  const [u0, v0] = directionOf(beam);
  const lobes = periods.map(([u, v]) => [u0 + u, v0 + v]).filter((lobe) => lobe.every((at) => Math.abs(at) < reach));
  /** @param {number[]} lobe */
  const isInView = (lobe) => Math.hypot(...lobe) <= 1 + 1e-6;
  const nearest = Math.min(...periods.map((period) => Math.hypot(...period)));
  // The nearest periods are the first to matter, and the circles of all would hide the pattern.
  const first = periods.filter((period) => Math.hypot(...period) <= Math.min(Math.max(1.5 * nearest, 1), 2 + 1e-6));
  const inView = first.map((period) => ring(period, 1));
  const limits = lines("Scan limit", "limit", { dash: 4, width: 1.1 }, inView);
  /** @param {Circle} circle */
  const whole = (circle) =>
    first.map((period) => {
      const [cx, cy] = pixelOf(circle, period);
      return shape("circle", {
        cx,
        cy,
        r: circle.radius,
        fill: "none",
        stroke: sheetLook().colour("reference"),
        "stroke-opacity": 0.5,
      });
    });
  const hidden = lobes.filter((lobe) => !isInView(lobe));
  return [
    { ...limits, draw: (circle) => [...whole(circle), ...limits.draw(circle)] },
    points("Beam", "beam", DOT, LIGHT, [[u0, v0]]),
    points("Lobe in view", "lobe-in-view", DOT, GRATING, lobes.filter(isInView)),
    points("Out of view", "lobe", DOT, sheetLook().colour("reference"), hidden),
  ];
}

/**
 * Circles of constant θ, and where there is room for them, angles φ round the horizon. The readout has
 * the upper left corner.
 * @param {Circle} circle
 */
export function graticule(circle) {
  const { muted, scale } = sheetLook();
  const { x: cx, y: cy, radius } = circle;
  const faint = { cx, cy, fill: "none", stroke: LIGHT, "stroke-opacity": 0.4, "stroke-width": 0.8 * scale };
  const size = { "font-size": 11 * scale };
  const halo = {
    ...size,
    fill: LIGHT,
    stroke: DARK,
    "stroke-opacity": 0.7,
    "stroke-width": 2.5,
    "paint-order": "stroke",
  };
  if (isFromAxis()) {
    // A cone round the x axis is a line of constant u.
    return [60, 120].flatMap((theta) => {
      const [x, half] = [cx + radius * Math.cos(theta * RADIANS), radius * Math.sin(theta * RADIANS)];
      const outline = shape("path", { ...faint, d: `M${x},${cy - half}v${2 * half}` });
      return radius > 70 * scale ? [outline, label(x, cy + half / 2, `θ = ${theta}°`, halo)] : [outline];
    });
  }
  const parts = [30, 60].flatMap((theta) => {
    const [x, y] = pixelOf(circle, towards(theta, -65));
    const outline = shape("circle", { ...faint, r: radius * Math.sin(theta * RADIANS) });
    return radius > 70 * scale ? [outline, label(x, y, `${theta === 30 ? "θ = " : ""}${theta}°`, halo)] : [outline];
  });
  for (const phi of radius > 145 * scale ? [45, 225, 315] : []) {
    const [from, to, [x, y]] = [0, 5, 12].map((beyond) =>
      pixelOf({ ...circle, radius: radius + beyond * scale }, towards(90, phi)),
    );
    const style = { ...size, fill: muted, "text-anchor": x > cx ? "start" : "end" };
    parts.push(
      shape("path", { d: `M${from}L${to}`, stroke: muted }),
      label(x, y, `${phi === 45 ? "φ = " : ""}${phi}°`, style),
    );
  }
  return parts;
}
