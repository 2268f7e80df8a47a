// The weights: bars and phases along a line, or the layout of a ring.
import { say } from "../dom.mjs";
import { axis, draw, faded, look } from "../plots.mjs";
import { isPlanar } from "./pattern.mjs";

const HOVER = "Element %{customdata[0]}<br>amplitude %{customdata[1]:.3f}<br>phase %{customdata[2]:.1f}°<extra></extra>";

export function drawWeights(shot, colour, showPhases) {
  const { amplitudes, phases_deg: phases, positions } = shot;
  const common = {
    x: positions.map((place) => place[0]),
    customdata: amplitudes.map((amplitude, at) => [at + 1, amplitude, phases[at]]),
    hovertemplate: HOVER,
  };
  const on = shot.metrics.elements_on;
  say("weights-title", `${isPlanar(shot) ? "Layout" : "Weights"}: ${on < amplitudes.length ? `${on} of ${amplitudes.length} on` : `${on} elements`}`);
  (isPlanar(shot) ? drawLayout : drawBars)(shot, common, colour, showPhases);
}

function drawBars(shot, common, colour, showPhases) {
  const { ink, scale } = look();
  const traces = [{ type: "bar", ...common, y: shot.amplitudes, name: "Amplitude", marker: { color: colour } }];
  const sorted = [...common.x].sort((a, b) => a - b);
  const room = (sorted.at(-1) - sorted[0]) / sorted.length || 0.5;
  const layout = {
    xaxis: axis("Position x (λ)", { range: [sorted[0] - room, sorted.at(-1) + room], showgrid: false }),
    yaxis: axis("Amplitude", { range: [0, 1.05] }),
    bargap: common.x.length > 100 ? 0 : 0.3,
    showlegend: showPhases,
    uirevision: "line",
  };
  if (showPhases) {
    const y = shot.phases_deg.map((phase, at) => (shot.amplitudes[at] ? (phase < -179.999 ? 180 : phase) : null));
    const marker = { color: ink, size: (common.x.length > 64 ? 3 : 6) * scale };
    traces[0].marker.color = faded(colour, 0.6);
    traces.push({ type: "scatter", mode: "markers", ...common, y, yaxis: "y2", name: "Phase", marker });
    layout.yaxis2 = axis("Phase (°)", { overlaying: "y", side: "right", range: [-195, 195], tickmode: "linear", dtick: 90, showgrid: false });
    layout.margin = { l: 48 * scale, r: 52 * scale, t: 4, b: 38 * scale };
  }
  draw("weights", traces, layout);
}

/** A disc's area is the amplitude, an open circle is off, and where phases matter they are the colour. */
function drawLayout(shot, common, colour, showPhases) {
  const { muted, scale } = look();
  const { amplitudes } = shot;
  const largest = scale * Math.min(14, Math.max(4, 480 / amplitudes.length));
  const marker = {
    size: amplitudes.map((amplitude) => (amplitude ? Math.max(2.5, largest * Math.sqrt(amplitude)) : 0.7 * largest)),
    symbol: amplitudes.map((amplitude) => (amplitude ? "circle" : "circle-open")),
    color: amplitudes.map((amplitude) => (amplitude ? colour : muted)),
    line: { width: 0 },
    opacity: 1,
  };
  if (showPhases) {
    const colorscale = [[0, "#cc79a7"], [0.25, "#0072b2"], [0.5, "#8d99a6"], [0.75, "#e69f00"], [1, "#cc79a7"]];
    const colorbar = { title: { text: "Phase (°)", side: "right" }, thickness: 10, outlinewidth: 0, dtick: 90 };
    Object.assign(marker, { color: shot.phases_deg, colorscale, cmin: -180, cmax: 180, colorbar });
  }
  const y = shot.positions.map((place) => place[1]);
  const padded = (values) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const room = 0.1 * (high - low) || 0.5;
    return [low - room, high + room];
  };
  draw("weights", [{ type: "scatter", mode: "markers", ...common, y, marker }], {
    xaxis: axis("x (λ)", { range: padded(common.x) }),
    yaxis: axis("y (λ)", { range: padded(y), scaleanchor: "x" }),
    margin: { l: 48 * scale, r: 14 * scale, t: 6, b: 38 * scale },
    showlegend: false,
    uirevision: `ring ${common.x.length} ${common.x[0]}`,
  });
}
