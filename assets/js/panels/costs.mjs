// Cost against effort, for one run or for a race, over the lower bound.
import { look } from "../plot/plots.mjs";
import { costRange, drawCosts, floorLine, levelLine, traceUpTo } from "./convergence.mjs";

/** @import { Run } from "../state/state.mjs" */
/**
 * @typedef {object} CostCurve
 * @property {number[][]} pairs Evaluations and cost.
 * @property {number} reached It is drawn as far as this many evaluations.
 * @property {string} name
 * @property {string} colour
 * @property {string} [dash]
 * @property {number} [width] As a share of the usual.
 * @property {number} [rate] The effort that one evaluation stands for.
 */
/**
 * @typedef {object} Costs
 * @property {CostCurve[]} curves
 * @property {Run["bound"]} [bound]
 * @property {{ level: number, name: string }} [before] The sidelobe level before a run.
 * @property {(number | null | undefined)[]} covers The costs that the axis must hold.
 * @property {number} [start]
 * @property {number} end
 * @property {string} [unit]
 * @property {string} [note]
 */

/** @type {(plot: string, costs: Costs) => void} */
export function drawCostCurves(plot, { curves, bound, before, covers, start, end, unit, note }) {
  const { colour, line: usualWidth } = look();
  const traces = curves.map(({ pairs, reached, name, colour: own, dash, width = 1, rate }) => {
    const style = { color: colour(own), width: width * usualWidth, dash };
    const trace = traceUpTo(pairs, { evaluations: reached }, name, style, rate);
    // A trace with no points would drop out of the legend.
    return pairs.length ? trace : { ...trace, x: [null], y: [null], mode: "lines" };
  });
  const levels = before ? [levelLine(before.level, before.name, colour("reference"), "solid", end)] : [];
  drawCosts(plot, [...traces, ...levels, ...floorLine(bound, end)], {
    start,
    end,
    range: costRange(covers),
    unit,
    note,
  });
}
