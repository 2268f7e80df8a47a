// Each coupled element's active impedance, now and as the beam is steered across its cut.
import { h, say, slot } from "../dom.mjs";
import { isFromAxis, shownAngle, shownTraces } from "../plot/angles.mjs";
import { axis, draw, faded, line, look } from "../plot/plots.mjs";
import { degrees, fixed } from "../text/numbers.mjs";

/** @import { Aim, CouplingView } from "../messages.d.ts" */
/** @typedef {{ name: string, colour: string, symbol: string, rows: (number | null)[][], alone: number }} Part */

const ROUND_OHMS = 50;
/** A weakly driven element's impedance can run to thousands of ohms, which would flatten all the others. */
const OUTLYING_SHARE = 0.02;
/** More faint curves than this would bury the chosen element's. */
const MOST_FAINT = 24;
/** Steps of this share of the list spread a sample over a grid's rows and columns alike. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * @param {{ coupling: CouplingView, beam: Aim, element: number }} shown `element` is the index of the chosen one.
 * @param {(number: number) => void} onChoose
 */
export function drawImpedance({ coupling, beam, element }, onChoose) {
  const { colour } = look();
  const [resistance, reactance] = coupling.alone;
  /** @type {Part[]} */
  const parts = [
    { name: "Resistance", colour: colour("accent"), symbol: "circle", rows: coupling.resistance, alone: resistance },
    { name: "Reactance", colour: colour("warn"), symbol: "diamond", rows: coupling.reactance, alone: reactance },
  ];
  const picker = /** @type {HTMLSelectElement} */ (slot("scanned"));
  if (picker.length !== coupling.resistance.length) {
    picker.replaceChildren(...coupling.resistance.map((_, at) => h("option", {}, at + 1)));
  }
  picker.selectedIndex = element;
  drawScan(parts, coupling, beam, element);
  drawPresent(parts, coupling, element, onChoose);
}

/** @param {(number | null)[]} values */
function usualRange(values) {
  const sorted = Float64Array.from(values.filter((value) => value !== null)).sort();
  const outlying = Math.floor(OUTLYING_SHARE * sorted.length);
  return [sorted.at(outlying) ?? 0, sorted.at(-1 - outlying) ?? 0];
}

/**
 * Round limits that hold zero, a dipole alone and these values.
 * @param {Part[]} parts
 * @param {(number | null)[]} values
 */
function ohmsAxis(parts, values) {
  const held = [0, ...values.map((value) => value ?? 0), ...parts.map(({ alone }) => alone)];
  const [low, high] = [Math.floor(Math.min(...held) / ROUND_OHMS), Math.ceil(Math.max(...held) / ROUND_OHMS)];
  const spare = 0.04 * (high - low);
  return axis("Impedance (Ω)", { range: [ROUND_OHMS * (low - spare), ROUND_OHMS * (high + spare)] });
}

/** @param {Part[]} parts */
function aloneLines(parts) {
  return parts.map(({ alone, colour }, at) => ({
    type: "line",
    xref: "paper",
    x0: 0,
    x1: 1,
    y0: alone,
    y1: alone,
    line: { color: colour, dash: "dot", width: look().scale },
    name: "Alone",
    showlegend: at === 0,
  }));
}

/**
 * @param {Part[]} parts
 * @param {CouplingView} coupling
 * @param {Aim} beam
 * @param {number} chosen
 */
function drawScan(parts, { scan_deg: angles, present }, beam, chosen) {
  const { line: width, scale, ink } = look();
  const count = parts[0].rows.length;
  const sample = Array.from({ length: Math.min(count, MOST_FAINT) }, (_, k) =>
    count > MOST_FAINT ? Math.floor(((k * GOLDEN) % 1) * count) : k,
  );
  // One trace with gaps draws far faster than a trace for each element.
  const x = sample.flatMap(() => [...angles, null]);
  const others = parts.map(({ rows, colour }) => {
    const style = { color: faded(colour, 0.22), width: scale };
    const y = sample.flatMap((at) => [...rows[at], null]);
    return line(x, y, "", style, { showlegend: false, hoverinfo: "skip" });
  });
  const own = parts.map(({ name, rows, colour }) =>
    line(angles, rows[chosen], name, { color: colour, width: 1.2 * width }, { hovertemplate: "%{y:.1f} Ω" }),
  );
  const now = {
    type: "scatter",
    mode: "markers",
    name: "Now",
    x: parts.map(() => angles[present]),
    y: parts.map(({ rows }) => rows[chosen][present]),
    marker: { color: ink, size: 8 * scale },
    hoverinfo: "skip",
  };
  const inPlane = isFromAxis()
    ? ["Beam steered to θ, from the axis (°)", [0, 180]]
    : ["Beam steered to θ (°)", [-90, 90]];
  const [title, range] = beam.azimuth ? ["Beam steered to φ (°)", [0, 360]] : inPlane;
  const all = others.flatMap(({ y }) => y);
  const layout = {
    xaxis: axis(title, { range, dtick: beam.azimuth ? 60 : 30 }),
    yaxis: ohmsAxis(parts, [...usualRange(all), ...now.y]),
    shapes: aloneLines(parts),
    hovermode: "x",
    showlegend: true,
    uirevision: title,
  };
  draw("scan", shownTraces([...others, ...own, now]), layout, null);
  const [r, reactance] = now.y;
  const sign = reactance !== null && reactance < 0 ? "−" : "+";
  const value = r === null || reactance === null ? "off" : `${fixed(r, 1)} ${sign} j${fixed(Math.abs(reactance), 1)} Ω`;
  say("scan-title", `Active impedance: ${value}`);
}

/**
 * @param {Part[]} parts
 * @param {CouplingView} coupling
 * @param {number} chosen
 * @param {(number: number) => void} onChoose
 */
function drawPresent(parts, { scan_deg: angles, present }, chosen, onChoose) {
  const count = parts[0].rows.length;
  const size = (count > 64 ? 3 : 6) * look().scale;
  const traces = parts.map(({ name, rows, colour, symbol }) => ({
    type: "scatter",
    mode: "markers",
    name,
    x: rows.map((_, at) => at + 1),
    y: rows.map((row) => row[present]),
    marker: {
      color: colour,
      symbol,
      size: rows.map((_, at) => (at === chosen ? size + 5 : size)),
      opacity: 1,
    },
    hovertemplate: "Element %{x}: %{y:.1f} Ω",
  }));
  const shown = traces.flatMap(({ y }) => y);
  const layout = {
    xaxis: axis("Element", { range: [0.5, count + 0.5], showgrid: false, ...(count <= 10 ? { dtick: 1 } : {}) }),
    yaxis: ohmsAxis(parts, shown),
    shapes: aloneLines(parts),
    showlegend: true,
    uirevision: count,
  };
  say("impedances-title", `All elements, steered to ${degrees(shownAngle(angles[present]))}`);
  draw("impedances", traces, layout, (/** @type {{ x: number }} */ point) => onChoose(point.x));
}
