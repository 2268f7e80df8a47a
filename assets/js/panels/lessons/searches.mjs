// The lessons on searches, from real runs on the server: a population closing in, and the luck of the seeds.
import { label, sheetLook, ticksIn } from "../../plot/sheet.mjs";
import { fixed } from "../../text/numbers.mjs";
import { Chart, dot, heading, path } from "./chart.mjs";

/** @import { PopulationFrame, SeedsFrame } from "../../messages.d.ts" */
/** @import { Stage } from "./figure.mjs" */

const GENE = { range: [0, 1], ticks: [0, 1] };

export const population = {
  hasFrames: true,
  /** @param {Stage<PopulationFrame>} stage */
  draw({ value: generation, values, frame: { members, trials, step }, frames, cause, effect }) {
    const genes = new Chart(cause, GENE, GENE);
    const [{ left, top, width, height }, gap] = [genes.area, 11 * sheetLook().scale];
    const lengths = frames.map((frame) => Math.log10(frame.step));
    const [low, last] = [Math.floor(Math.min(...lengths)), values[values.length - 1]];
    const decades = Array.from({ length: 1 - low }, (_, k) => -k);
    const up = {
      range: [low, Math.max(...lengths, 0)],
      ticks: decades,
      text: (/** @type {number} */ power) => fixed(10 ** power, -power),
    };
    const steps = new Chart(effect, { range: [0, last], ticks: ticksIn(0, last, 5) }, up);
    const [from, to] = [members, trials].map((points) => points.map(([end, centre]) => genes.at(end, centre)));
    return {
      parts: [
        heading(cause, ["Members", "main"], " and ", ["their steps", "other"]),
        genes.grid(),
        label(left + width / 2, top + height + gap, "end weight", { class: "heading" }),
        label(0, 0, "centre weight", {
          class: "heading",
          transform: `translate(${left - 2 * gap},${top + height / 2}) rotate(-90)`,
        }),
        ...from.map((member, at) => path([member, to[at]], "line other thin")),
        ...from.map((member) => dot(member, 2.5, "main")),
        heading(effect, "The median step, against the generation"),
        steps.grid(),
        steps.line(values, lengths, "other"),
        dot(steps.at(generation, Math.log10(step)), 5, "other"),
      ],
      readout: `Generation ${generation}: the median step is ${step.toPrecision(2)} long, with the same F.`,
    };
  },
};

const NAMES = ["A", "B"];
const STYLES = ["main", "other"];

/** @param {number[]} values */
function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export const seeds = {
  hasFrames: true,
  /** @param {Stage<SeedsFrame>} stage */
  draw({ value: runs, frame: { costs, p_value: p, differ }, frames, whole }) {
    const all = frames[frames.length - 1].costs.flat();
    const range = [Math.floor(Math.min(...all)), Math.ceil(Math.max(...all))];
    const rows = { range: [1.6, -0.6], ticks: [0, 1], text: (/** @type {number} */ row) => NAMES[row] };
    const chart = new Chart(whole, { range, ticks: ticksIn(range[0], range[1], 7) }, rows);
    const medians = costs.map(median);
    const marks = costs.flatMap((own, row) => {
      const [x, y] = chart.at(medians[row], row - 0.42);
      return [
        chart.line([medians[row], medians[row]], [row - 0.28, row + 0.28], "ink"),
        label(x, y, "median", { class: "heading halo" }),
        // Staggered, so that equal costs do not hide each other.
        ...own.map((cost, run) => dot(chart.at(cost, row + 0.13 * (((run + 1) % 3) - 1)), 5, `${STYLES[row]} run`)),
      ];
    });
    const lead = `${NAMES[Number(medians[1] < medians[0])]} leads by ${fixed(Math.abs(medians[0] - medians[1]), 2, " dB")}`;
    return {
      parts: [heading(whole, "Final costs in dB: short runs of one algorithm, twice"), chart.grid(), ...marks],
      readout: `With ${runs} ${runs > 1 ? "runs" : "run"} each, ${lead}, and p = ${fixed(p, 2)}: ${differ ? "a false alarm" : "that may be luck"}.`,
    };
  },
};
