// A search's members: their patterns as a faint cloud under the best, and their genes.
import { curveOf, NOISE_POWER } from "../curve.mjs";
import { directionIn } from "../directions.mjs";
import { levelAt } from "../factor.mjs";
import { patternIn } from "../interpolation.mjs";
import { axis, draw, faded, line, look } from "../plots.mjs";

/** @import { Cut } from "../curve.mjs" */
/** @import { Aim, Member, Population, DesignView } from "../messages.d.ts" */

/**
 * A member has its 0 dB where the best has its peak, so a lobe above that is one that beats its beam.
 * @param {Member} member
 * @param {DesignView} best
 * @param {Aim} beam
 * @returns {DesignView}
 */
function shotOf(member, best, beam) {
  const shot = { ...best, currents: undefined, ...member, peak: 1 };
  const direction = directionIn(beam, best.metrics.peak_deg ?? beam.angle_deg);
  shot.peak = 10 ** ((levelAt(shot, direction) - levelAt(best, direction)) / 20);
  return shot;
}

/**
 * A trace a member, so that the cloud darkens where they agree.
 * @param {Population} population
 * @param {DesignView} best
 * @param {Aim} beam
 * @param {Cut} cut
 * @param {string} colour
 */
export function cloudOf({ members, size }, best, beam, cut, colour) {
  const name = members.length < size ? `${members.length} of ${size} members` : `${size} members`;
  const style = { color: faded(colour, 0.28 * look().scale), width: 1 };
  // The best's angles hold its peaks and nulls, which become the members' own as they close in.
  const { angles } = curveOf(best, cut);
  return members.map((member, at) => {
    const { power } = patternIn(shotOf(member, best, beam), cut);
    const levels = angles.map((angle) => 10 * Math.log10(power(angle) + NOISE_POWER));
    return line(angles, levels, name, style, { hoverinfo: "skip", legendgroup: "members", showlegend: at === 0 });
  });
}

/**
 * @param {Population} population
 * @param {string} colour
 * @param {boolean} areMixed Whether nulls have mixed the genes, so that none is one element's weight.
 */
export function drawGenes({ members, best, shares_on: shares }, colour, areMixed) {
  const { ink, scale } = look();
  const x = best.map((_, gene) => gene + 1);
  const size = (x.length > 64 ? 3 : 7) * scale;
  const dots = { type: "scatter", mode: "markers", hoverinfo: "skip" };
  const others = shares
    ? { type: "bar", x, y: shares, name: "Share of members with it on", marker: { color: faded(colour, 0.6) } }
    : {
        ...dots,
        x: members.flatMap(() => x),
        y: members.flatMap(({ genes }) => genes),
        name: "Members",
        marker: { color: colour, opacity: 0.25, size },
      };
  const y = shares ? best.map((gene) => Number(gene > 0.5)) : best;
  const marker = { color: ink, symbol: "diamond", size: 0.8 * size };
  draw(
    "genes",
    [others, { ...dots, x, y, name: "Best", marker }],
    {
      xaxis: axis(areMixed ? "Gene (the nulls mix these into weights)" : "Gene", {
        range: [0.4, x.length + 0.6],
        showgrid: false,
        ...(x.length <= 12 ? { dtick: 1 } : {}),
      }),
      yaxis: axis(shares ? "On" : "Share of its range", { range: [-0.05, 1.05], dtick: 0.5 }),
      bargap: x.length > 100 ? 0 : 0.3,
      showlegend: true,
    },
    null,
  );
}
