// The weights: bars and phases along a line, or the layout of any other array.
import { say } from "../dom.mjs";
import { isPlanar } from "../physics/field.mjs";
import { axis, draw, faded, look } from "../plot/plots.mjs";
import { drawLayout } from "./layout/layout.mjs";
import { phaseRange, phasesOf, WHOLE_TURN } from "../plot/phase-range.mjs";

const HOVER = "Element %{customdata[0]}<br>amplitude %{customdata[1]:.3f}<br>phase %{customdata[2]:.1f}°<extra></extra>";

/** A search may try any phase, so while one `isRunning` the scale is the whole turn, and holds still. */
export function drawWeights(shot, colour, showPhases, onSwitch, isRunning = false) {
  const range = showPhases ? (isRunning ? WHOLE_TURN : phaseRange(shot)) : null;
  if (isPlanar(shot)) return drawLayout(shot, colour, range, onSwitch);
  const { amplitudes, phases_deg: phases, positions } = shot;
  const common = {
    x: positions.map((place) => place[0]),
    customdata: amplitudes.map((amplitude, at) => [at + 1, amplitude, phases[at]]),
    hovertemplate: HOVER,
  };
  const on = shot.metrics.elements_on;
  say("weights-title", `${shot.currents ? "Source voltages" : "Weights"}: ${on < amplitudes.length ? `${on} of ${amplitudes.length} on` : `${on} elements`}`);
  drawBars(shot, common, colour, range);
}

function drawBars(shot, common, colour, phases) {
  const { ink, scale } = look();
  const traces = [{ type: "bar", ...common, y: shot.amplitudes, name: "Amplitude", marker: { color: colour } }];
  const sorted = [...common.x].sort((a, b) => a - b);
  const room = (sorted.at(-1) - sorted[0]) / sorted.length || 0.5;
  const layout = {
    xaxis: axis("Position x (λ)", { range: [sorted[0] - room, sorted.at(-1) + room], showgrid: false }),
    yaxis: axis("Amplitude", { range: [0, 1.05] }),
    bargap: common.x.length > 100 ? 0 : 0.3,
    showlegend: Boolean(phases),
    uirevision: "line",
  };
  if (phases) {
    const [y, { low, high, step }] = [phasesOf(shot), phases];
    const spare = (high - low) / 24;
    const marker = { color: ink, size: (common.x.length > 64 ? 3 : 6) * scale };
    traces[0].marker.color = faded(colour, 0.6);
    traces.push({ type: "scatter", mode: "markers", ...common, y, yaxis: "y2", name: "Phase", marker });
    layout.yaxis2 = axis("Phase (°)", { overlaying: "y", side: "right", range: [low - spare, high + spare], tickmode: "linear", dtick: step, showgrid: false });
    layout.margin = { l: 48 * scale, r: 52 * scale, t: 4, b: 38 * scale };
  }
  draw("weights", traces, layout);
}
