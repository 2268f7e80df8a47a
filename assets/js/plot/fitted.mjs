// A plot whose drawing depends on its size leaves a way to draw it again, which an export uses at its own size.
import { slot } from "../dom.mjs";
import { draw } from "./plots.mjs";

/** @typedef {{ width: number, height: number }} Size */
/** @typedef {{ traces: Record<string, any>[], layout: Record<string, any> }} Figure Plotly's. */

/** @type {WeakMap<Element, (size: Size) => Figure>} */
export const figureMakers = new WeakMap();
/** @type {WeakMap<Element, (sheet: HTMLElement) => unknown>} */
export const sheetPainters = new WeakMap();

/**
 * Draw a Plotly figure that is made for its size.
 * @param {string} name
 * @param {(size: Size) => Figure} make
 * @param {((point: any) => void) | null} [onClick]
 */
export function drawFitted(name, make, onClick) {
  const plot = /** @type {HTMLElement & { size?: Size }} */ (slot(name));
  figureMakers.set(plot, make);
  const { traces, layout } = make(plot.size?.width ? plot.size : plot.getBoundingClientRect());
  draw(name, traces, layout, onClick);
}

/**
 * Draw on a sheet, with a function that could draw the same on any other.
 * @template Outcome
 * @param {HTMLElement} sheet
 * @param {(sheet: HTMLElement) => Outcome} paint
 */
export function paintSheet(sheet, paint) {
  sheetPainters.set(sheet, paint);
  return paint(sheet);
}
