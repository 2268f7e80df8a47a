// How a view reaches its panels.
import { same, valueAt } from "../data.mjs";

/** @import { State } from "../state/state.mjs" */
/** @typedef {(state: State, isForced: boolean) => boolean} Draw Returns whether the page's arrangement has changed. */

/** A change in these parts of a view can show a hidden plot, or alter the look of them all. */
const ARRANGING = ["look", "layout", "arrangement"];

/**
 * Join a view to its panels. Each panel is drawn when its own part of the view has changed, and is left alone while
 * that part is false or missing.
 * @template {object} View
 * @param {(state: State) => View | null} viewOf
 * @param {{ [Name in keyof View]-?: (part: Exclude<View[Name], false | null | undefined>) => unknown }} panels
 * @returns {Draw}
 */
export function connect(viewOf, panels) {
  /** @type {Record<string, unknown>} */
  let drawn = {};
  return (state, isForced) => {
    const before = drawn;
    drawn = /** @type {Record<string, unknown>} */ (viewOf(state) ?? {});
    const isRearranged = ARRANGING.some((name) => !same(drawn[name], before[name]));
    // The arrangement comes first, so that the plots have their sizes.
    const names = [...new Set([...ARRANGING, ...Object.keys(drawn)])];
    for (const name of names) {
      const part = drawn[name];
      if (part === false || part == null) continue;
      if (isForced || isRearranged || !same(part, before[name])) valueAt(panels, name)(part);
    }
    return isRearranged;
  };
}
