// Where a map goes on its sheet, with its legend and its colour bar round it.
import { colourBar, legend, shape, sheetLook, ticksIn } from "../../plot/sheet.mjs";
import { fixed } from "../../text/numbers.mjs";
import { HILLTOP, rangeOf } from "./relief.mjs";
import { keyTo, speck, styleOf } from "./symbols.mjs";

/** @import { LegendItem } from "../../plot/sheet.mjs" */
/** @import { OperatorView, Terrain } from "../../messages.d.ts" */

/** At a scale of 1. */
const MARGIN = { left: 47, right: 8, top: 4, bottom: 38, bar: 50, legend: 140 };
/** A narrower sheet gives its colour bar's room to the map, and has the shades in its legend. */
const WIDTH_FOR_BAR = 440;

/**
 * @param {Terrain} terrain
 * @param {(OperatorView | null)[]} operators The displayed one, and then all that its legend has to leave room for.
 * @param {string} own The search's colour.
 * @param {{ width: number, height: number }} size
 */
export function surround(terrain, operators, own, size) {
  const { scale, colour } = sheetLook();
  const hasBar = size.width >= WIDTH_FOR_BAR * scale;
  const keys = operators.map((operator) => legendItems(terrain, own, operator, hasBar));
  const { box, legendAt, legendWidth } = arranged(size, keys, hasBar);
  const { low, high } = rangeOf(terrain);
  const bar = {
    left: box.left + box.width + 8 * scale,
    top: box.top + 26 * scale,
    width: 10 * scale,
    height: box.height - 34 * scale,
  };
  const range = { title: "dB", low, high, ticks: ticksIn(low, high, 5).filter(Number.isInteger) };
  const key = shape("g", { transform: `translate(${legendAt})` }, legend(keys[0], legendWidth).drawing);
  return { box, parts: hasBar ? [key, colourBar(bar, [colour("panel"), HILLTOP], range)] : [key] };
}

/**
 * The legend goes below the map or beside it, whichever leaves the map larger.
 * @param {{ width: number, height: number }} size
 * @param {LegendItem[][]} keys Every legend that has to fit.
 * @param {boolean} hasBar
 */
function arranged(size, keys, hasBar) {
  const { scale } = sheetLook();
  /** @param {number} width */
  const tallest = (width) => Math.max(...keys.map((items) => legend(items, width).height));
  const right = (hasBar ? MARGIN.bar : MARGIN.right) * scale;
  const across = size.width - MARGIN.left * scale - right;
  const up = size.height - (MARGIN.top + MARGIN.bottom) * scale;
  const above = Math.min(across, up - tallest(size.width));
  const beside = tallest(0) <= size.height ? Math.min(across - MARGIN.legend * scale, up) : 0;
  const isBeside = beside > above;
  const side = Math.max(Math.floor(Math.max(above, beside)), 40);
  const left = Math.round(MARGIN.left * scale + (across - side - (isBeside ? MARGIN.legend * scale : 0)) / 2);
  const top = Math.round(MARGIN.top * scale);
  return {
    box: { left, top, width: side, height: side },
    legendAt: isBeside ? [left + side + right, 0] : [0, top + side + MARGIN.bottom * scale],
    legendWidth: isBeside ? 0 : size.width,
  };
}

/**
 * @param {Terrain} terrain
 * @param {string} own The search's colour.
 * @param {OperatorView | null} operator
 * @param {boolean} hasBar
 */
function legendItems(terrain, own, operator, hasBar) {
  const { ink, scale } = sheetLook();
  const { low, high } = rangeOf(terrain);
  /** @type {LegendItem} */
  const shades = {
    name: `${fixed(low, 0)} to ${fixed(high, 0)} dB`,
    symbol: (x, y) => {
      const patch = { y: y - 5 * scale, width: 6 * scale, height: 10 * scale, fill: HILLTOP };
      const patches = [0.1, 0.5, 1].map((opacity, at) =>
        shape("rect", { ...patch, x: x + (6 * at - 9) * scale, opacity }),
      );
      return shape("g", {}, ...patches);
    },
  };
  const steps = (operator?.marks ?? []).flatMap((mark) =>
    mark.tone === "outcome"
      ? [keyTo(`${mark.name} kept`, styleOf(mark, true)), keyTo("Rejected", styleOf(mark, false))]
      : [keyTo(mark.name, styleOf(mark, true))],
  );
  return [
    ...(hasBar ? [] : [shades]),
    keyTo("Deepest", { kind: "star", colour: ink }),
    ...(terrain.valleys.length > 1 ? [keyTo("Other valleys", { kind: "pit", colour: ink })] : []),
    keyTo("Best so far", { kind: "halo", colour: own }),
    keyTo("Members", { kind: "dot", colour: own }),
    keyTo("Candidates", speck(own)),
    ...steps,
  ];
}
