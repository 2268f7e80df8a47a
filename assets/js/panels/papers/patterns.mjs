// A design's pattern against its claim: a paper's own picture, and any printed design in its details.
import { axis, draw, line, look } from "../../plot/plots.mjs";
import { depth, withMinus } from "../../text/numbers.mjs";
import { claimed, DEEPEST_DB, pointOf } from "./levels.mjs";

/** @import { PaperPicture, PaperRow, PrintedPattern } from "../../messages.d.ts" */

const HOVER = { hovertemplate: "%{y:.2f} dB" };

/**
 * @param {PaperRow} row
 * @param {PaperPicture} picture
 */
export function drawPicture(row, { design, level_db: level, before, worst_plane: worst }) {
  const { colour, line: width } = look();
  const name = level == null ? design.name : `${design.name}, ${depth(level, 2)}`;
  // The design is drawn over the other curve, but leads the legend.
  const curves = [
    before && curve(before.levels, before.name, colour("reference"), 0.5 * width),
    worst && curve(worst.levels, worst.name, colour("warn"), 0.6 * width),
    { ...curve(design.levels, name, colour("accent"), width), legendrank: 1 },
  ];
  const claim = withMinus(`Claim, ${claimed(row)} dB`);
  drawAgainstClaim(`picture-${row.paper}`, row, curves, claim, tenBelow(claimed(row), level) - 10);
}

/**
 * @param {PaperRow} row
 * @param {PrintedPattern} pattern
 */
export function drawPrinted(row, { printed, reread }) {
  const { colour, line: width } = look();
  const levels = [row.printed, row.reread?.metrics].map((metrics) => pointOf(row, metrics)?.level);
  const curves = [
    curve(printed, "As printed", colour("accent"), width),
    reread && curve(reread, "Second reading", colour("warn"), 0.6 * width),
  ];
  const bottom = Math.max(tenBelow(claimed(row), ...levels) - 20, DEEPEST_DB);
  drawAgainstClaim(`printed-${row.paper}`, row, curves, row.nulls_deg ? "Claimed nulls" : "Claim", bottom);
}

/** @type {(...levels: (number | null | undefined)[]) => number} The multiple of 10 dB at or below them all. */
const tenBelow = (...levels) => 10 * Math.floor(Math.min(...levels.map((level) => level ?? 0)) / 10);

/** @type {(levels: number[], name: string, color: string, width: number) => object} */
function curve(levels, name, color, width) {
  const angles = levels.map((_, at) => -90 + (180 * at) / (levels.length - 1));
  return line(angles, levels, name, { color, width }, HOVER);
}

/**
 * The claim is a level across the pattern, or a mark at each null. A null with no claimed depth is a line.
 * @type {(row: PaperRow, name: string, bottom: number) => object}
 */
function claimTrace(row, name, bottom) {
  const { ink, line: width, scale } = look();
  const [level, nulls] = [claimed(row), row.nulls_deg];
  const dashed = { color: ink, width: 0.75 * width, dash: "dash" };
  if (!nulls) return line([-90, 90], [level, level], name, dashed, { hoverinfo: "skip" });
  if (level == null) {
    const [x, y] = [nulls.flatMap((angle) => [angle, angle, null]), nulls.flatMap(() => [bottom, 0, null])];
    return line(x, y, name, { ...dashed, width: 0.5 * width }, { hoverinfo: "skip" });
  }
  const marker = { symbol: "line-ew-open", size: 9 * scale, color: ink, line: { width: 2.5 * scale } };
  const depths = nulls.map(() => level);
  return line(nulls, depths, name, {}, { ...HOVER, mode: "markers", marker });
}

/** @type {(plot: string, row: PaperRow, curves: (object | null)[], claimName: string, bottom: number) => void} */
function drawAgainstClaim(plot, row, curves, claimName, bottom) {
  const layout = {
    xaxis: axis("Angle from broadside θ (°)", { range: [-90, 90], dtick: 30 }),
    yaxis: axis("Level (dB)", { range: [bottom, 2] }),
    showlegend: true,
    hovermode: "x unified",
    uirevision: row.case,
  };
  const claim = { ...claimTrace(row, claimName, bottom), legendrank: 2 };
  draw(plot, [...curves.filter(Boolean), claim], layout, null);
}
