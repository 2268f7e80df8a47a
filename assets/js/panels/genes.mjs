// The genes of a search's members.
import { axis, draw, faded, look } from "../plot/plots.mjs";

/** @import { Population } from "../messages.d.ts" */

/**
 * @param {{ population: Population, colour: string, areMixed: boolean }} shown `areMixed` says that nulls have mixed
 *   the genes, so that none is one element's weight.
 */
export function drawGenes({ population: { members, best, shares_on: shares }, colour: name, areMixed }) {
  const colour = look().colour(name);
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
