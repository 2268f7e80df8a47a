// The share of each entry's runs that have reached the target, against evaluations.
import { say, slot } from "../../dom.mjs";
import { axis, draw, line, look, plain } from "../../plot/plots.mjs";
import { fixed } from "../../text/numbers.mjs";
import { stylesOf } from "./study.mjs";

/** @import { Comparison } from "../../messages.d.ts" */

const SOURCES = {
  target_cost: "your Target cost",
  optimum: "1 dB above the optimum",
  best_median: "1 dB above the best median",
};

/** @param {Comparison} comparison One that release 0.1.0 stored has no such curves. */
export function drawTarget({ entries, spec, target_db: target, target_from: source }) {
  slot("target")?.closest(".panel")?.toggleAttribute("hidden", !source);
  if (!source) return;
  say("target-title", `Reaching ${fixed(target, 2, " dB")}`);
  say("target-source", SOURCES[source]);
  const styles = stylesOf(entries.map((entry) => entry.name));
  const traces = entries.flatMap(({ target_curve: curve, label }, at) => {
    if (!curve) return [];
    const percentages = curve.share.map((share) => 100 * share);
    const style = { ...styles[at], shape: "hv" };
    return line(curve.evaluations, percentages, plain(label), style, { hovertemplate: "%{y:.0f} % after %{x:,}" });
  });
  const text = "No run has reached it. Give them more evaluations,<br>or set Target cost under Expert settings.";
  const note = { text, xref: "paper", yref: "paper", x: 0.5, y: 0.5, showarrow: false, font: { color: look().muted } };
  const layout = {
    xaxis: axis("Evaluations", { range: [0, spec.evaluations], uirevision: spec.evaluations }),
    yaxis: axis("Runs that have reached it (%)", { range: [-4, 104], dtick: 25 }),
    annotations: entries.some((entry) => entry.reached_target) ? [] : [note],
    hovermode: "closest",
    showlegend: true,
  };
  draw("target", traces, layout, undefined);
}
