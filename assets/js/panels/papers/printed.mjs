// A paper's second picture: the pattern of one printed design, against its claim.
import { axis, draw, line, look } from "../../plot/plots.mjs";
import { claimed, DEEPEST_DB, pointOf } from "./levels.mjs";

/** @import { PaperRow, PrintedPattern } from "../../messages.d.ts" */

/**
 * The claim is a level across the pattern, or a mark at each null. A null with no claimed depth is a line.
 * @param {PaperRow} row
 * @param {PrintedPattern} pattern
 */
export function drawPrinted(row, { printed, reread }) {
  const { colour, ink, line: width, scale } = look();
  const angles = printed.map((_, at) => -90 + (180 * at) / (printed.length - 1));
  const level = claimed(row);
  const lowest = [row.printed, row.reread?.metrics].flatMap((metrics) => pointOf(row, metrics)?.level ?? []);
  const bottom = Math.max(10 * Math.floor(Math.min(level ?? 0, ...lowest) / 10) - 20, DEEPEST_DB);
  const hover = { hovertemplate: "%{y:.2f} dB" };
  const traces = [line(angles, printed, "As printed", { color: colour("accent"), width }, hover)];
  if (reread) traces.push(line(angles, reread, "Second reading", { color: colour("warn"), width: 0.6 * width }, hover));
  const dashed = { color: ink, width: 0.75 * width, dash: "dash" };
  const nulls = row.nulls_deg;
  if (!nulls) {
    traces.push(line([-90, 90], [level, level], "Claim", dashed, { hoverinfo: "skip" }));
  } else if (level == null) {
    const [x, y] = [nulls.flatMap((angle) => [angle, angle, null]), nulls.flatMap(() => [bottom, 0, null])];
    traces.push(line(x, y, "Claimed nulls", { ...dashed, width: 0.5 * width }, { hoverinfo: "skip" }));
  } else {
    const marker = { symbol: "line-ew-open", size: 13 * scale, color: ink, line: { width: 2.5 * scale } };
    const depths = nulls.map(() => level);
    traces.push(line(nulls, depths, "Claimed nulls", {}, { ...hover, mode: "markers", marker }));
  }
  const layout = {
    xaxis: axis("Angle from broadside θ (°)", { range: [-90, 90], dtick: 30 }),
    yaxis: axis("Level (dB)", { range: [bottom, 2] }),
    showlegend: true,
    hovermode: "x unified",
    uirevision: row.case,
  };
  draw(`printed-${row.paper}`, traces, layout, null);
}
