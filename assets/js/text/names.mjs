// Short names for arrays, algorithms and cuts, for a legend or a list.
import { DECLARED } from "../declared.mjs";
import { around, isHorizontal } from "../physics/directions.mjs";
import { degrees } from "./numbers.mjs";

/** @import { Spec } from "../messages.d.ts" */

/**
 * The title that the form gives to an algorithm, a control, a taper, a method or a shape.
 * @param {string} tag
 */
export const titleOf = (tag) => DECLARED.titles[tag] ?? tag;

/**
 * The one name that a figure has everywhere.
 * @param {string} key
 */
export const figureName = (key) => DECLARED.figures[key].name;

/**
 * What an algorithm is called where there is little room.
 * @param {{ name: string, function?: string }} algorithm
 */
export const labelOf = ({ name, function: own }) => own ?? DECLARED.labels[name] ?? name;

/**
 * An array's size and kind.
 * @param {Spec["array"]} array
 */
export function arrayName(array) {
  switch (array.kind) {
    case "rectangular": {
      const shape = `${array.outline === "circle" ? "round " : ""}${array.lattice === "triangular" ? "triangular " : ""}`;
      return `${array.nx} × ${array.ny} ${shape}grid`;
    }
    case "concentric": {
      const rings = array.radii.filter(Boolean).length || array.counts.length || array.rings;
      return `${rings} concentric ring${rings > 1 ? "s" : ""}`;
    }
    case "custom":
      return `N = ${array.positions.length} own layout`;
    default:
      return `N = ${array.n} ${array.kind}`;
  }
}

/**
 * Its spacing in wavelengths, or "" if its elements were placed some other way.
 * @param {Spec["array"]} array
 */
export function spacingOf(array) {
  if (array.kind === "custom" || (array.kind === "concentric" && array.radii.length)) return "";
  const rows = array.kind === "rectangular" ? array.spacing_y : null;
  return rows == null ? `${array.spacing}` : `${array.spacing} × ${rows}`;
}

/** @param {import("../physics/cut.mjs").ChosenCut} cut */
export function cutName(cut) {
  const { azimuth, phi_deg: phi, tilt_deg: tilt, turn_deg: turn } = cut;
  if (cut.own && isHorizontal(cut)) return "in the horizontal plane";
  if (tilt) return `on a great circle, turned ${turn}°`;
  return azimuth ? "in the array's own plane" : `at φ = ${degrees(phi < 360 ? phi : around(phi))}`;
}
