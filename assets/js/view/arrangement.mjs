// Which plots a page shows, and where: columns that fill the first screen, and the rest below it.

/** @import { Display } from "../state/state.mjs" */
/** @typedef {{ columns: string[][], below: string[] }} Arrangement A column holds one or two panels, by their names. */

/**
 * The tray goes under the cartesian pattern, whose curves it lists. Whatever stood there moves below.
 * @type {(arrangement: Arrangement, display: Display) => Arrangement}
 */
function finished({ columns: [first, ...others], below }, { tray, tall, lecture }) {
  const [lead] = first;
  if (tray) {
    const columns =
      lead === "sky" ? [first, ["pattern", "tray"]] : lecture ? [[lead], ["tray"]] : [[lead, "tray"], ...others];
    const displaced = [first, ...others, below].flat().filter((name) => !columns.flat().includes(name));
    return { columns, below: lecture ? [] : displaced };
  }
  const hasRoom = tall && !lecture && lead !== "sky" && first.length === 1 && below.length > 0;
  return hasRoom
    ? { columns: [[lead, below[0]], ...others], below: below.slice(1) }
    : { columns: [first, ...others], below };
}

/**
 * @param {"line" | "ring" | "mapped"} shape
 * @param {boolean} hasPopulation
 * @param {Display} display
 */
export function synthesisArrangement(shape, hasPopulation, display) {
  const array = shape === "line" ? "weights" : "layout";
  /** @type {Arrangement} */
  let plan;
  if (display.lecture) {
    const search = [hasPopulation ? "genes" : "convergence"];
    const middle = display.polar ? "polar" : shape !== "mapped" || hasPopulation ? "pattern" : "layout";
    plan = { columns: shape === "mapped" ? [["sky"], [middle], search] : [[middle], search], below: [] };
  } else if (shape === "mapped") {
    const [beside, rest] = [
      ["pattern", "genes"],
      ["layout", "convergence"],
    ];
    plan = hasPopulation
      ? { columns: [["sky"], beside], below: rest }
      : { columns: [["sky"], rest], below: ["pattern", "polar"] };
  } else if (shape === "line") {
    plan = {
      columns: [
        ["pattern", array],
        ["convergence", hasPopulation ? "genes" : "polar"],
      ],
      below: [],
    };
  } else {
    plan = {
      columns: [["pattern"], ["convergence", hasPopulation ? "genes" : array]],
      below: [hasPopulation ? array : "polar"],
    };
  }
  return finished(plan, display);
}

/**
 * @param {"line" | "ring" | "mapped"} shape
 * @param {{ hasZeros: boolean, isCoupled: boolean }} extras
 * @param {Display} display
 */
export function exploreArrangement(shape, { hasZeros, isCoupled }, display) {
  const coupling = isCoupled ? ["scan", "impedances"] : [];
  /** @type {string[][]} */
  let columns;
  if (display.lecture) {
    const side = hasZeros ? "zeros" : isCoupled ? "scan" : undefined;
    if (shape === "mapped") columns = [["sky"], [display.polar ? "polar" : (side ?? "layout")], ["pattern"]];
    else columns = side ? [[display.polar ? "polar" : "pattern"], [side]] : [["pattern"], ["polar"]];
    return finished({ columns, below: [] }, display);
  }
  if (shape === "mapped") {
    columns = [["sky"], ["layout", "pattern"]];
  } else {
    // The zeros and a surface need the height of the whole screen.
    const alone = hasZeros ? ["zeros"] : display.skyView === "surface" ? ["sky"] : undefined;
    const usual = ["polar", shape === "line" ? "sky" : "layout"];
    columns = [shape === "line" ? ["pattern", "weights"] : ["pattern"], alone ?? (isCoupled ? coupling : usual)];
  }
  const all = [...coupling, "polar", shape === "line" ? "weights" : "layout", "sky"];
  const { columns: placed, below } = finished(
    { columns, below: all.filter((name) => !columns.flat().includes(name)) },
    display,
  );
  return { columns: placed, below: [...below, "table"] };
}

/** @type {(arrangement: Arrangement) => (panel: string) => boolean} */
export const placedIn =
  ({ columns, below }) =>
  (panel) =>
    [...columns.flat(), ...below].includes(panel);
