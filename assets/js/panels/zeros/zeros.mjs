// Schelkunoff's zeros on the complex plane, with the arc of the unit circle that real directions reach.
import { slot } from "../../dom.mjs";
import { RADIANS } from "../../physics/field.mjs";
import { shownAngle } from "../../plot/angles.mjs";
import { paintSheet } from "../../plot/fitted.mjs";
import { label, legend, redraw, shape, sheetLook, sizeOf } from "../../plot/sheet.mjs";
import { fixed } from "../../text/numbers.mjs";
import { ZerosInput } from "./input.mjs";

/** @import { ZerosView } from "../../messages.d.ts" */
/** @import { LegendItem } from "../../plot/sheet.mjs" */
/** @typedef {{ x: number, y: number, unit: number }} Frame The origin and the unit circle's radius, in pixels. */

/** How far out the drawing goes. A zero beyond it is drawn on that rim. */
const REACH = 1.6;
/** @type {WeakMap<Element, { svg: Element, input: ZerosInput }>} */
const sheets = new WeakMap();

/**
 * @param {ZerosView} view
 * @param {(zeros: number[][]) => void} onMove
 */
export function drawZeros(view, onMove) {
  paintSheet(/** @type {HTMLElement} */ (slot("zeros")), (sheet) => paint(sheet, view, onMove));
}

/**
 * @param {HTMLElement} sheet
 * @param {ZerosView} view
 * @param {(zeros: number[][]) => void} onMove
 */
function paint(sheet, view, onMove) {
  const size = sizeOf(sheet);
  if (!size) return;
  const parts = sheets.get(sheet) ?? {
    svg: sheet.appendChild(shape("svg", { "aria-hidden": "true" })),
    input: new ZerosInput(sheet, REACH),
  };
  sheets.set(sheet, parts);
  const key = legend(view.spacing ? legendOf(view) : [], size.width);
  const foot = 44 * sheetLook().scale;
  const room = size.height - key.height - foot;
  const frame = { x: size.width / 2, y: key.height + room / 2, unit: (Math.min(size.width, room) / 2 - 8) / REACH };
  const drawing = view.spacing ? [key.drawing, ...plane(frame), ...arc(frame, view), ...marks(frame, view)] : [];
  redraw(parts.svg, size, drawing);
  parts.input.update({ view, frame, onMove });
}

/** @type {(frame: Frame, radius: number, turns: number) => number[]} */
const polar = ({ x, y, unit }, radius, turns) => [
  x + unit * radius * Math.cos(2 * Math.PI * turns),
  y - unit * radius * Math.sin(2 * Math.PI * turns),
];

/** @param {Frame} frame */
function plane({ x, y, unit }) {
  const { grid, muted, colour, scale } = sheetLook();
  const [far, small] = [unit * REACH, { fill: muted, "font-size": 11 * scale }];
  return [
    shape("path", { d: `M${x - far},${y}h${2 * far}M${x},${y - far}v${2 * far}`, stroke: grid }),
    shape("circle", { cx: x, cy: y, r: far, fill: "none", stroke: grid }),
    shape("circle", { cx: x, cy: y, r: unit, fill: "none", stroke: colour("reference"), "stroke-dasharray": "3 3" }),
    label(x + far - 4, y + 13 * scale, "Re z", { ...small, "text-anchor": "end" }),
    label(x + 4, y - far + 11 * scale, "Im z", { ...small, "text-anchor": "start" }),
  ];
}

/**
 * z = exp(j 2π d u) as u runs from −1 to 1. Each half is drawn for itself, so it is darker where they overlap.
 * @param {Frame} frame
 * @param {ZerosView} view
 */
function arc(frame, { spacing, zeros, built }) {
  const { muted, scale, colour } = sheetLook();
  const halves = [-1, 1].map((side) => {
    const turns = Array.from({ length: 181 }, (_, k) => (side * Math.min(spacing, 1) * k) / 180);
    const d = `M${turns.map((turn) => polar(frame, 1, turn)).join("L")}`;
    return shape("path", { d, fill: "none", ...arcStyle(), "data-mark": "visible-arc" });
  });
  /** @type {number[][]} */
  const taken = [];
  const dots = [...zeros, ...built].map(([re, im]) => [frame.x + frame.unit * re, frame.y - frame.unit * im]);
  const ticks = [0, 90, -90, 30, -30].flatMap((angle) => {
    const turns = spacing * Math.sin(angle * RADIANS);
    // Where the two ends of the arc meet, their labels stand to either side of the place.
    const isShared = Math.abs(angle) === 90 && Math.abs(2 * turns - Math.round(2 * turns)) < 0.06;
    const [x, y] = polar(frame, 1 - (26 * scale) / frame.unit, turns);
    // Real weights often have zeros on the real axis, so the labels keep off it.
    const at = [x, y - (isShared || !angle ? 12 * scale * (Math.sign(angle) || 1) : 0)];
    if (taken.some((other) => Math.abs(other[0] - at[0]) < 44 * scale && Math.abs(other[1] - at[1]) < 13 * scale))
      return [];
    taken.push(at);
    const text = `${angle ? "" : "θ = "}${fixed(shownAngle(angle), 0, "°")}`;
    const tick = `M${polar(frame, 1, turns)}L${polar(frame, 1 - (9 * scale) / frame.unit, turns)}`;
    const middle = at[0] - (angle ? 0 : 8 * scale);
    const reach = (3 * text.length + 3) * scale;
    const isCovered = dots.some(([dx, dy]) => Math.abs(dx - middle) < reach && Math.abs(dy - at[1]) < 9 * scale);
    return [
      shape("path", { d: tick, stroke: colour("accent") }),
      ...(isCovered ? [] : [label(middle, at[1], text, { fill: muted, "font-size": 11 * scale })]),
    ];
  });
  return [...halves, ...ticks];
}

function arcStyle() {
  const { colour, scale } = sheetLook();
  return { stroke: colour("accent"), "stroke-opacity": 0.4, "stroke-width": 7 * scale };
}

/**
 * @param {Frame} frame
 * @param {ZerosView} view
 */
function marks(frame, { zeros, built }) {
  const { scale } = sheetLook();
  const radius = Math.max(Math.min(5.5 * scale, (2.4 * frame.unit) / zeros.length), 2.5);
  /** @type {(zero: number[], more?: number) => number[]} */
  const pixel = ([re, im], more = 0) =>
    polar(frame, Math.min(Math.hypot(re, im), REACH) + more / frame.unit, Math.atan2(im, re) / (2 * Math.PI));
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const zero of zeros) counts.set(`${zero}`, (counts.get(`${zero}`) ?? 0) + 1);
  const own = [...counts].flatMap(([text, count]) => {
    const zero = text.split(",").map(Number);
    const isFar = Math.hypot(...zero) > REACH + 1e-9;
    const [[x, y], [textX, textY]] = [pixel(zero), pixel(zero, (isFar ? -22 : 22) * scale)];
    const mark = dot(x, y, radius, isFar);
    mark.setAttribute("data-mark", "zero");
    return count > 1 ? [mark, label(textX, textY, `×${count}`, { "font-weight": 600, "data-mark": "order" })] : [mark];
  });
  return [...own, ...built.map((zero) => cross(pixel(zero)[0], pixel(zero)[1]))];
}

/** @type {(x: number, y: number, r: number, isFar?: boolean) => Element} */
function dot(cx, cy, r, isFar = false) {
  const { colour } = sheetLook();
  const [own, panel] = [colour("algorithm-ga"), colour("panel")];
  return shape("circle", { cx, cy, r, fill: isFar ? panel : own, stroke: isFar ? own : panel, "stroke-width": 1.3 });
}

/** @type {(x: number, y: number) => Element} */
const cross = (x, y) =>
  shape("path", { d: `M${x - 3},${y - 3}l6,6m0,-6l-6,6`, stroke: sheetLook().ink, "stroke-width": 1.3 });

/**
 * @param {ZerosView} view
 * @returns {LegendItem[]}
 */
function legendOf({ zeros, built, spacing }) {
  const hasFar = zeros.some((zero) => Math.hypot(...zero) > REACH + 1e-9);
  const name = spacing > 0.5 + 1e-9 ? `In view, ${Number((2 * spacing).toFixed(2))} times round` : "In view";
  /** @type {(LegendItem | false)[]} */
  const items = [
    { name: "Zero", symbol: (x, y) => dot(x, y, 5) },
    hasFar && { name: "Further out", symbol: (x, y) => dot(x, y, 5, true) },
    built.length > 0 && { name: "As built", symbol: cross },
    { name, symbol: (x, y) => shape("path", { d: `M${x - 9},${y}h18`, ...arcStyle() }) },
  ];
  return items.filter((item) => item !== false);
}
