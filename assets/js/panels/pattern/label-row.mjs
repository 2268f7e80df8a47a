// A row of labels along the top of a plot, outside its axes, where no curve can reach them at any zoom.
// They are the points of traces, so their words can change on every frame without a new layout.
import { look } from "../../plot/plots.mjs";
import { widthOf } from "../../plot/text-width.mjs";

/** @typedef {{ x: number, text: string }} Tag */
/** @typedef {{ x: number[], top: number, width: number }} View The x range, the y range's end, and pixels across. */

const GAP = 8;
const ROW_HEIGHT = 13;
/** About what is left of a plot's height by its x axis and a legend of three lines. */
const AXES_SHARE = 0.62;

/**
 * The share of the room under the legend that the axes may take, so that the row is free.
 * @param {number} height The whole plot's.
 */
export const belowRow = (height) => Math.max(1 - (ROW_HEIGHT * look().scale) / (AXES_SHARE * height), 0.5);

/**
 * Each tag stands over its own x, and those that would touch share a label. The readout stands at the right-hand end,
 * or as near it as the tags allow, and so stays put while what it describes moves about.
 * @param {string} readout
 * @param {Tag[]} tags
 * @param {View} view
 */
export function labelRow(readout, tags, { x: [from, to], top, width }) {
  const { scale, ink, colour } = look();
  const size = 11.5 * scale;
  const perPixel = (to - from) / width;
  /** @param {string} text */
  const lengthOf = (text) => perPixel * (widthOf(text, `${size}px Inter, system-ui, sans-serif`) + GAP);
  const labels = apart(
    tags.filter(({ x }) => x >= from && x <= to),
    lengthOf,
  );
  let end = to;
  for (const { x, text } of labels.toReversed()) {
    const half = lengthOf(text) / 2;
    if (x + half > end - lengthOf(readout)) end = Math.min(end, x - half);
  }
  const hasRoom = end === to || end - lengthOf(readout) >= from;
  /** @type {(name: string, items: Tag[], textposition: string, color: string) => object} */
  const trace = (name, items, textposition, color) => ({
    type: "scatter",
    mode: "text",
    name,
    x: items.map(({ x }) => x),
    y: items.map(() => top),
    text: items.map(({ text }) => text),
    textposition,
    textfont: { size, color },
    cliponaxis: false,
    showlegend: false,
    hoverinfo: "skip",
  });
  return [
    trace("Readout", [{ x: end, text: hasRoom ? readout : "" }], "top left", ink),
    ...(tags.length ? [trace("Tags", labels, "top center", colour("bad"))] : []),
  ];
}

/**
 * From left to right, with neighbours joined until none touch.
 * @param {Tag[]} tags
 * @param {(text: string) => number} lengthOf
 */
function apart(tags, lengthOf) {
  /** @type {Tag[]} */
  const labels = [];
  for (let next of tags.toSorted((a, b) => a.x - b.x)) {
    let last = labels.at(-1);
    while (last && next.x - last.x < (lengthOf(last.text) + lengthOf(next.text)) / 2) {
      next = { x: (last.x + next.x) / 2, text: `${last.text}, ${next.text}` };
      labels.pop();
      last = labels.at(-1);
    }
    labels.push(next);
  }
  return labels;
}
