// Labels for the designs in the tray. Each says what made its design, and how that differs from the others in its list.
import { DECLARED } from "../declared.mjs";
import { arrayName, labelOf, spacingOf, titleOf } from "./names.mjs";
import { count, counted, listed, withAnd, withMinus } from "./numbers.mjs";
import { elementPart } from "./setup-name.mjs";
import { shapeName } from "./shaped.mjs";

/** @import { Design } from "../state/kept.mjs" */

const MOST_NAMED_NULLS = 3;
/** Positions, gains and weights run to thousands of numbers, and a label can only say that they differ. */
const LONGEST_LIST = 16;

/** @param {number} value */
const plain = (value) => withMinus(String(Number(value.toPrecision(4))));

/** @param {{ angle_deg: number }[]} nulls */
function nullsFacet(nulls) {
  if (!nulls.length || nulls.length > MOST_NAMED_NULLS) return nulls.length ? counted(nulls.length, "null") : "";
  return `null${nulls.length > 1 ? "s" : ""} at ${withAnd(nulls.map((item) => `${plain(item.angle_deg)}°`))}`;
}

/** @type {(angle: number, exploration: Design["exploration"]) => string} */
function steeringFacet(angle, exploration) {
  if (exploration?.beam.steer_by === "phase") return `phase step ${plain(exploration.beam.phase_step_deg)}°`;
  if (!angle) return "";
  return `steered to ${exploration?.angles_from === "axis" ? `${plain(90 - angle)}° from the axis` : `${plain(angle)}°`}`;
}

/**
 * What made a design.
 * @param {Design} design
 */
function makerOf({ spec, result, exploration, name = "" }) {
  if (spec) return result || spec.algorithm.name === "optimum" ? labelOf(spec.algorithm) : "Before synthesis";
  if (!exploration) return name;
  const { weights, method, taper } = exploration;
  if (weights) return weights.label || "Given weights";
  if (method.name !== "taper") return titleOf(method.name);
  return titleOf(taper.name) + ("sll_db" in taper ? ` ${plain(taper.sll_db)} dB` : "");
}

/**
 * The things that are most often varied, each in a few words. One that is as usual is empty.
 * @param {Design} design
 * @returns {string[]}
 */
function facetsOf({ spec, exploration, shot: design }) {
  const setup = spec ?? exploration;
  if (!setup) return [];
  const { array } = setup;
  const beam = "goal" in setup ? setup.goal : setup.beam;
  const isGiven = Boolean(exploration?.weights);
  const isShaped = beam.pattern === "shaped" || ["fourier", "woodward"].includes(exploration?.method.name ?? "");
  const spacing = isGiven ? "" : spacingOf(array);
  const bits = exploration?.hardware.phase_bits;
  return [
    array.kind === "linear" || isGiven ? `N = ${design.positions.length}` : arrayName(array),
    spacing && spacing !== "0.5" ? `d = ${spacing}` : "",
    elementPart(array.element),
    isShaped ? shapeName(beam.shape) : beam.pattern === "difference" ? "difference" : "",
    isShaped ? "" : steeringFacet(beam.steer_deg, exploration),
    spec && spec.control.kind !== "amplitude" ? titleOf(spec.control.kind).toLowerCase() : "",
    nullsFacet(spec?.goal.nulls ?? []),
    bits ? `${bits}-bit phases` : "",
  ];
}

/**
 * Every value of a set-up, by its path.
 * @type {(data: unknown, path?: string) => [string, unknown][]}
 */
function leavesOf(data, path = "") {
  if (data === null || typeof data !== "object") return [[path, data]];
  if (Array.isArray(data) && (data.length > LONGEST_LIST || !data.some((item) => item?.constructor === Object)))
    return [[path, data]];
  return Object.entries(data).flatMap(([key, value]) => leavesOf(value, path ? `${path}.${key}` : key));
}

/** @type {(path: string, value: unknown) => string} */
function inWords(path, value) {
  const label = DECLARED.fields[path.replace(/\.\d+/g, "")];
  if (!label || value == null) return "";
  // A symbol such as F or CR keeps its capitals.
  const name = label.replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase());
  if (typeof value === "boolean") return value ? name : `not ${name}`;
  if (typeof value === "number") return `${name} ${plain(value)}`;
  if (typeof value === "string") return `${name} ${value}`;
  const isShort = Array.isArray(value) && value.length <= MOST_NAMED_NULLS && value.every(Number.isFinite);
  return isShort ? `${name} ${value.map(plain).join(" ") || "none"}` : "";
}

/**
 * A label for each design, and no two alike.
 * @param {Design[]} designs
 */
export function labelsOf(designs) {
  const facets = designs.map(facetsOf);
  const described = facets.filter((each) => each.length);
  // The array is always named, since the open page's may be another.
  const differs = (/** @type {number} */ at) =>
    at === 0 || described.length < 2 || described.some((each) => each[at] !== described[0][at]);
  let labels = designs.map((design, index) => listed(makerOf(design), ...facets[index].filter((_, at) => differs(at))));
  if (new Set(labels).size === labels.length) return labels;

  // Any other setting is named only where it tells apart two designs that would have one label.
  const leaves = designs.map(({ spec, exploration }) => new Map(leavesOf(spec ?? exploration ?? {})));
  const paths = new Set(leaves.flatMap((each) => [...each.keys()]));
  const extras = [
    ...[...paths].map((path) => leaves.map((each) => inWords(path, each.get(path)))),
    designs.map(({ result }) => (result?.ended_by === "stop" ? `stopped after ${count(result.evaluations)}` : "")),
    designs.map((_, at) => `number ${at + 1}`),
  ];
  for (const words of extras) {
    const present = labels;
    const splits = (/** @type {number} */ at) =>
      present.some((label, other) => label === present[at] && words[other] !== words[at]);
    labels = present.map((label, at) => listed(label, splits(at) && words[at]));
  }
  return labels;
}
