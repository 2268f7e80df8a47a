// The small charts of the lessons. Their colours are classes in learn.css, so they follow the theme by themselves.
import { curveOf } from "../../physics/curve.mjs";
import { label, shape, sheetLook } from "../../plot/sheet.mjs";
import { fixed } from "../../text/numbers.mjs";

/** @import { Box } from "../../plot/sheet.mjs" */
/** @import { DesignView } from "../../messages.d.ts" */
/** @typedef {{ range: number[], ticks: number[], unit?: string, text?: (tick: number) => string }} Axis */
/** @typedef {string | [words: string, style: string]} Phrase */

/** @type {Axis} */
export const ANGLES = { range: [-90, 90], ticks: [-90, -45, 0, 45, 90], unit: "°" };

export const decibels = (/** @type {number | null} */ level) => fixed(level, 1, " dB");
export const minus = (/** @type {number} */ value) => String(value).replace("-", "−");

/**
 * From 0 dB down to a multiple of 20.
 * @param {number} bottom
 * @returns {Axis}
 */
export const levels = (bottom) => ({
  range: [bottom, 0],
  ticks: Array.from({ length: 1 - bottom / 20 }, (_, k) => -20 * k),
});

/**
 * A box's heading, which is also its legend: a phrase may have the style of the curve that it names.
 * @param {Box} box
 * @param {Phrase[]} phrases
 */
export function heading({ left, top }, ...phrases) {
  const spans = phrases.map((phrase) =>
    typeof phrase === "string" ? phrase : shape("tspan", { class: phrase[1] }, phrase[0]),
  );
  return shape("text", { x: left, y: top + 11 * sheetLook().scale, class: "heading" }, ...spans);
}

/**
 * What is left of a box under its heading.
 * @param {Box} box
 */
export function underHeading(box) {
  const room = 22 * sheetLook().scale;
  return { ...box, top: box.top + room, height: box.height - room };
}

/**
 * @param {number[][]} points In pixels.
 * @param {string} style
 */
export const path = (points, style) =>
  shape("path", { d: `M${points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join("L")}`, class: style });

/**
 * @param {number[]} point In pixels.
 * @param {number} radius
 * @param {string} style
 */
export const dot = ([cx, cy], radius, style) => shape("circle", { cx, cy, r: radius, class: `solid ${style}` });

/**
 * One that is too short to have a direction has no head.
 * @param {number[]} from
 * @param {number[]} to
 * @param {string} style
 */
export function arrow(from, to, style) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const [turn, barb] = [Math.atan2(dy, dx), Math.min(7, Math.hypot(dx, dy) / 2.5)];
  const [one, other] = [turn - 0.45, turn + 0.45].map((at) => [
    to[0] - barb * Math.cos(at),
    to[1] - barb * Math.sin(at),
  ]);
  return path([from, to, one, to, other], `line ${style}`);
}

/**
 * Places points in the middle of a box, at one scale in x and y, so that all of `extremes` fit.
 * @param {Box} box
 * @param {number[][]} extremes
 */
export function fitting(box, extremes) {
  const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => {
    const values = extremes.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const scale = Math.min((box.width - 12) / (x1 - x0), (box.height - 12) / (y1 - y0));
  /** @param {number[]} point */
  const place = ([x, y]) => [
    box.left + box.width / 2 + scale * (x - (x0 + x1) / 2),
    box.top + box.height / 2 - scale * (y - (y0 + y1) / 2),
  ];
  return { place, scale };
}

export class Chart {
  /**
   * @param {Box} box With room for a heading.
   * @param {Axis} across
   * @param {Axis} up
   */
  constructor(box, across, up) {
    const { scale } = sheetLook();
    const inner = underHeading(box);
    const [before, after, below] = [34, 14, 18].map((room) => room * scale);
    this.area = { ...inner, left: box.left + before, width: box.width - before - after, height: inner.height - below };
    this.across = across;
    this.up = up;
  }

  /**
   * In pixels. What lies beyond an axis is drawn at its end.
   * @param {number} x
   * @param {number} y
   */
  at(x, y) {
    const { left, top, width, height } = this.area;
    /** @type {(value: number, axis: Axis) => number} */
    const share = (value, { range: [low, high] }) => Math.min(Math.max((value - low) / (high - low), 0), 1);
    return [left + width * share(x, this.across), top + height * (1 - share(y, this.up))];
  }

  grid() {
    const { left, top, width, height } = this.area;
    /** @type {(tick: number, axis: Axis) => string} */
    const text = (tick, axis) => axis.text?.(tick) ?? minus(tick) + (axis.unit ?? "");
    const columns = this.across.ticks.flatMap((tick) => {
      const [x] = this.at(tick, 0);
      const below = top + height + 11 * sheetLook().scale;
      return [shape("path", { d: `M${x},${top}v${height}` }), label(x, below, text(tick, this.across))];
    });
    const rows = this.up.ticks.flatMap((tick) => {
      const [, y] = this.at(0, tick);
      const words = label(left - 5, y, text(tick, this.up), { "text-anchor": "end" });
      return [shape("path", { d: `M${left},${y}h${width}` }), words];
    });
    return shape("g", { class: "grid" }, ...columns, ...rows);
  }

  /**
   * @param {number[]} xs
   * @param {number[]} ys
   * @param {string} style
   */
  line(xs, ys, style) {
    return path(
      xs.map((x, k) => this.at(x, ys[k])),
      `line ${style}`,
    );
  }

  /**
   * @param {number[]} xs Two opposite corners.
   * @param {number[]} ys
   * @param {string} style
   */
  block([x0, x1], [y0, y1], style) {
    return path([this.at(x0, y0), this.at(x1, y0), this.at(x1, y1), this.at(x0, y1)], `solid ${style}`);
  }

  /**
   * A design's level against θ.
   * @param {DesignView} design
   * @param {string} style
   */
  pattern(design, style, phi = 0) {
    const { range } = this.across;
    const { angles, levels } = curveOf(design, { azimuth: false, phi_deg: phi, marks: range });
    const isShown = (/** @type {number} */ _, /** @type {number} */ k) =>
      angles[k] >= range[0] && angles[k] <= range[1];
    return this.line(angles.filter(isShown), levels.filter(isShown), style);
  }
}
