// The polar pattern.
import { say } from "../../dom.mjs";
import { curveOf } from "../../physics/curve.mjs";
import { isPlanar } from "../../physics/field.mjs";
import { isFromAxis, shownTraces } from "../../plot/angles.mjs";
import { drawFitted } from "../../plot/fitted.mjs";
import { faded, look } from "../../plot/plots.mjs";
import { cutName } from "../../text/names.mjs";
import { fixed } from "../../text/numbers.mjs";
import { cloudTraces, styleOf, topAbove } from "./curves.mjs";
import { maskTraces } from "./mask.mjs";

/** @import { Size } from "../../plot/fitted.mjs" */
/** @import { Curves } from "./curves.mjs" */

// In pixels, at a scale of 1.
const RING_LABEL = 34;
const NOTE = { width: 90, height: 16 };
/** On a smaller circle, labels 30° apart would touch. */
const LEAST_RADIUS_FOR_30 = 52;

/** @param {Curves} shown */
export function drawPolar(shown) {
  const { layers, cut, bottom } = shown;
  const { design } = layers[layers.length - 1];
  /** @param {number[]} levels */
  const radii = (levels) => levels.map((level) => Math.max(level, bottom));
  const curves = layers.map((layer, at) => {
    const { angles: theta, levels } = curveOf(layer.design, cut);
    const style = styleOf(layer);
    const fill = at === layers.length - 1 ? { fill: "toself", fillcolor: faded(style.color, 0.14) } : {};
    return { type: "scatterpolar", mode: "lines", theta, r: radii(levels), line: style, hoverinfo: "skip", ...fill };
  });
  const members = cloudTraces(shown).map(({ x, y, ...style }) => ({
    ...style,
    type: "scatterpolar",
    theta: x,
    r: radii(y),
  }));
  const mask = maskTraces([design], cut, { polarBottom: bottom });
  const traces = shownTraces([...members, ...mask.under, ...curves, ...mask.over]);
  const range = [bottom, topAbove(shown) - 3];
  say("polar-title", isPlanar(design) && !cut.azimuth ? `Polar pattern ${cutName(cut)}` : "Polar pattern");
  drawFitted("polar", (size) => ({ traces, layout: polarLayout(cut.azimuth, range, size) }));
}

/**
 * The rings and spokes, labelled where neither a curve nor another label can be. A half circle has its levels below
 * its base. In a whole one any radius may cross a lobe, so a note gives them.
 * @param {boolean} isWhole
 * @param {number[]} range The levels at the centre and at the rim.
 * @param {Size} size
 */
function polarLayout(isWhole, range, { width, height }) {
  const { grid, muted, scale, colour } = look();
  const font = { size: 10.5 * scale, color: muted };
  const rings = { gridcolor: grid, linecolor: grid, tickfont: font, tickcolor: grid };
  const isNoteBeside = width - height > 2 * NOTE.width * scale;
  const foot = isWhole && !isNoteBeside ? 24 + NOTE.height : 24;
  const margin = { l: 38 * scale, r: 36 * scale, t: 24 * scale, b: foot * scale };
  const radius =
    Math.min((width - margin.l - margin.r) / 2, (height - margin.t - margin.b) / (isWhole ? 2 : 1)) / scale;
  const count = Math.max(1, Math.min(4, radius / (isWhole ? RING_LABEL / 2 : RING_LABEL)));
  const step = 10 * Math.ceil((range[1] - range[0]) / (10 * count));
  // The ticks hold the levels below the label of the spoke that they run along.
  const levels = { ticks: "outside", ticklen: 7 * scale, tickangle: 0, labelalias: { 0: "0 dB" } };
  const turned = isWhole || isFromAxis() ? {} : { rotation: 90, direction: "clockwise" };
  const polar = {
    bgcolor: colour("panel"),
    sector: [0, isWhole ? 360 : 180],
    radialaxis: {
      ...rings,
      range,
      tick0: 0,
      dtick: step,
      ...(isWhole ? { ticks: "", showticklabels: false } : levels),
    },
    angularaxis: {
      ...rings,
      ticks: "outside",
      ticklen: 2 * scale,
      dtick: radius < LEAST_RADIUS_FOR_30 ? 45 : 30,
      ...turned,
    },
    uirevision: `${isWhole}${isFromAxis()}${range[0]}`,
  };
  const words = [`Rim ${fixed(range[1], 0, " dB")}`, `centre ${fixed(range[0], 0, " dB")}`, `rings ${step} dB apart`];
  const place = isNoteBeside
    ? { text: words.join(",<br>"), x: 0, xanchor: "left", xshift: -margin.l, align: "left" }
    : { text: words.join(", "), x: 0.5, xanchor: "center" };
  const note = { xref: "paper", yref: "paper", y: 0, yanchor: "bottom", yshift: -margin.b, showarrow: false, font };
  return { polar, margin, annotations: isWhole ? [{ ...note, ...place }] : [], showlegend: false, dragmode: false };
}
