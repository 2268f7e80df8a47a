// A planar array from above. A disc's area is the amplitude, an open circle is off, and the colour may be the phase.
import { say, slot } from "../../dom.mjs";
import { paintSheet } from "../../plot/fitted.mjs";
import { axes, colourBar, redraw, shape, sheetLook, sizeOf } from "../../plot/sheet.mjs";
import { LayoutInput } from "./input.mjs";

/** @import { DesignView } from "../../messages.d.ts" */
/** @import { PhaseRange } from "../../plot/phase-range.mjs" */
/** @typedef {{ colours: string[], reach: number }} PhaseScale The colours run from −reach to +reach degrees. */

/** From −180° to 180°, so the two ends meet. */
const PHASE_COLOURS = ["#cc79a7", "#0072b2", "#8d99a6", "#e69f00", "#cc79a7"];
/** All elements of one colour are one path, which is far quicker than a shape each. */
const SHADES_A_SIDE = 36;
/** At a scale of 1. */
const MARGIN = { left: 47, right: 8, top: 4, bottom: 35, bar: 56 };
const LARGEST_RADIUS = 7;
/** The spacing is judged from this many elements. */
const SAMPLED = 48;

/** @type {WeakMap<HTMLElement, { svg: Element, input: LayoutInput }>} */
const mounted = new WeakMap();

/**
 * @param {DesignView} design
 * @param {string} colour
 * @param {PhaseRange | null} phases Null to leave them out.
 * @param {(index: number) => void} [onSwitch]
 */
export function drawLayout(design, colour, phases, onSwitch) {
  const { positions, amplitudes } = design;
  const [on, all] = [design.metrics.elements_on, amplitudes.length];
  const name = design.currents ? "Source voltages" : "Layout";
  const view = positions[0].length > 2 ? `${name} from above` : name;
  say("layout-title", `${view}: ${on < all ? `${on} of ${all} on` : `${all} elements`}`);
  const fill = phases ? phaseScale(phases) : colour;
  paintSheet(/** @type {HTMLElement} */ (slot("layout")), (sheet) => paint(sheet, design, fill, onSwitch));
}

/**
 * Zero is always grey. The ends of less than a whole turn do not meet, so they do not share a colour.
 * @param {PhaseRange} range
 * @returns {PhaseScale}
 */
function phaseScale({ low, high }) {
  const reach = Math.max(-low, high);
  return { reach, colours: reach < 180 ? PHASE_COLOURS.slice(1, -1) : PHASE_COLOURS };
}

/**
 * @param {HTMLElement} sheet
 * @param {DesignView} design
 * @param {string | PhaseScale} fill
 * @param {(index: number) => void} [onSwitch]
 */
function paint(sheet, design, fill, onSwitch) {
  const { positions } = design;
  const showPhases = typeof fill !== "string";
  const size = sizeOf(sheet);
  if (!size) return;
  const parts = mounted.get(sheet) ?? { svg: sheet.appendChild(shape("svg", {})), input: new LayoutInput(sheet) };
  mounted.set(sheet, parts);

  const { scale } = sheetLook();
  const pitch = usualSpacing(positions);
  const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => {
    const values = positions.map((place) => place[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const room = [
    size.width - (MARGIN.left + MARGIN.right + (showPhases ? MARGIN.bar : 0)) * scale,
    size.height - (MARGIN.top + MARGIN.bottom) * scale,
  ];
  const pad = 1.4 * pitch + 0.02 * Math.max(x1 - x0, y1 - y0);
  const zoom = Math.min(room[0] / (x1 - x0 + pad), room[1] / (y1 - y0 + pad));
  // A layout that is nearly a line still gets axes long enough to read.
  const [width, height] = [x1 - x0, y1 - y0].map((span, axis) =>
    Math.max(zoom * (span + pad), Math.min(room[axis], 90 * scale)),
  );
  const left = MARGIN.left * scale + (room[0] - width) / 2;
  const top = MARGIN.top * scale + (room[1] - height) / 2;
  const [x, y] = [(x0 + x1 - width / zoom) / 2, (y0 + y1 + height / zoom) / 2];
  const pixels = positions.map((place) => [left + zoom * (place[0] - x), top + zoom * (y - place[1])]);
  const radius = Math.max(Math.min(0.46 * zoom * pitch, LARGEST_RADIUS * scale), 1.1);
  const bar = {
    left: left + width + 12 * scale,
    top: top + 22 * scale,
    width: 10 * scale,
    height: height - 28 * scale,
  };
  /** @param {number} high */
  const phases = (high) => ({ title: "Phase (°)", low: -high, high, ticks: [-high, 0, high] });
  redraw(parts.svg, size, [
    axes({ left, top, width, height }, ["x (λ)", x, x + width / zoom], ["y (λ)", y - height / zoom, y]),
    ...elements(design, pixels, radius, fill),
    ...(showPhases ? [colourBar(bar, fill.colours, phases(fill.reach))] : []),
  ]);
  parts.input.update({ design, pixels, radius, onSwitch });
}

/**
 * The median distance to a nearest neighbour, as seen from above.
 * @param {number[][]} positions
 */
function usualSpacing(positions) {
  const stride = Math.ceil(positions.length / SAMPLED);
  const squares = positions
    .filter((_, n) => n % stride === 0)
    .map(([x, y]) =>
      positions.reduce((least, to) => Math.min(least, (to[0] - x) ** 2 + (to[1] - y) ** 2 || least), Infinity),
    );
  const median = Math.sqrt(squares.sort((a, b) => a - b)[squares.length >> 1]);
  return Number.isFinite(median) ? median : 0.5;
}

/**
 * @param {DesignView} design
 * @param {number[][]} pixels
 * @param {number} radius That of the largest amplitude.
 * @param {string | PhaseScale} fill
 */
function elements({ amplitudes, phases_deg: phases }, pixels, radius, fill) {
  /** @type {(n: number, size: number) => string} */
  const disc = (n, size) => {
    const [x, y, r] = [pixels[n][0] - size, pixels[n][1], size].map((length) => Math.round(100 * length) / 100);
    return `M${x},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;
  };
  /** @type {Map<number, string>} */
  const byShade = new Map();
  let off = "";
  amplitudes.forEach((amplitude, n) => {
    const shade = typeof fill === "string" ? 0 : Math.round((SHADES_A_SIDE * phases[n]) / fill.reach);
    const size = Math.max(radius * Math.sqrt(amplitude), Math.min(1.2, radius / 2));
    if (amplitude) byShade.set(shade, (byShade.get(shade) ?? "") + disc(n, size));
    else off += disc(n, 0.65 * radius);
  });
  const open = { fill: "none", stroke: sheetLook().colour("reference"), "stroke-width": Math.min(radius / 5, 1.1) };
  return [
    shape("path", { d: off, ...open, "data-mark": "off" }),
    ...[...byShade].map(([shade, d]) =>
      shape("path", { d, fill: typeof fill === "string" ? fill : blend(fill.colours, shade), "data-mark": "on" }),
    ),
  ];
}

/**
 * @param {string[]} colours
 * @param {number} shade Counted from the middle one.
 */
function blend(colours, shade) {
  const place = (shade / SHADES_A_SIDE + 1) * ((colours.length - 1) / 2);
  const channels = [1, 3, 5].map((start) => {
    const [low, high] = [Math.floor(place), Math.ceil(place)].map((stop) =>
      Number.parseInt(colours[stop].slice(start, start + 2), 16),
    );
    return Math.round(low + (high - low) * (place % 1));
  });
  return `rgb(${channels})`;
}
