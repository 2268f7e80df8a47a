// What goes with the user from page to page. Synthesize and Compare have one problem, and Explore has its array and beam.
import { clamp, same, valueAt, withValue } from "../data.mjs";
import { RADIANS } from "../physics/field.mjs";

/** @import { Draft, SetupPage } from "./state.mjs" */
/** @typedef {Record<(typeof SHARING_PAGES)[number], Draft>} Drafts */
/**
 * @typedef {object} Travelling The array and the beam, in words that suit both pages.
 * @property {Draft | undefined} array
 * @property {string} pattern
 * @property {Draft | undefined} shape
 * @property {unknown} theta
 * @property {unknown} phi
 * @property {boolean} isAzimuth
 */
/** @typedef {{ [Part in keyof Travelling]: (value: Travelling[Part], draft: Draft) => Record<string, unknown> }} Writers */

export const SHARING_PAGES = /** @type {const} */ (["synthesis", "explore", "compare"]);
const USUAL_SPACING = 0.5;
const PROBLEM_PARTS = ["array", "control", "goal"];
const SHAPING_METHODS = ["woodward", "fourier"];

/** @type {(spec: Draft) => Travelling} */
const ofSpec = ({ array, goal = {} }) => ({
  array,
  pattern: goal.pattern ?? "sum",
  shape: goal.shape,
  theta: goal.steer_deg ?? 0,
  phi: goal.steer_phi_deg ?? 0,
  isAzimuth: goal.coverage === "azimuth",
});

/**
 * The angle at which a line's progressive phase β puts its beam: sin θ = −β / kd.
 * @type {(beam: Draft, array?: Draft) => number}
 */
function steeredByPhase(beam, array) {
  const sine = -(beam.phase_step_deg ?? 0) / (360 * (array?.spacing ?? USUAL_SPACING));
  return Number((Math.asin(clamp(sine, -1, 1)) / RADIANS).toFixed(3)) || 0;
}

/** @type {(draft: Draft) => Travelling} */
function ofExploration({ array, method = {}, taper = {}, beam = {} }) {
  const tapered = taper.name === "bayliss" || beam.pattern === "difference" ? "difference" : "sum";
  return {
    array,
    pattern: SHAPING_METHODS.includes(method.name) ? "shaped" : method.name === "mvdr" ? "sum" : tapered,
    shape: beam.shape,
    theta: beam.steer_by === "phase" ? steeredByPhase(beam, array) : (beam.steer_deg ?? 0),
    phi: beam.phi_deg ?? 0,
    isAzimuth: beam.plane === "azimuth",
  };
}

/** @type {Writers} */
const TO_SPEC = {
  array: (array) => ({ array }),
  pattern: (pattern) => ({ "goal.pattern": pattern }),
  shape: (shape) => ({ "goal.shape": shape }),
  theta: (theta) => ({ "goal.steer_deg": theta }),
  phi: (phi) => ({ "goal.steer_phi_deg": phi || null }),
  isAzimuth: (isAzimuth) => ({ "goal.coverage": isAzimuth ? "azimuth" : null }),
};

/** @type {Writers} */
const TO_EXPLORATION = {
  // The numbers of the failed elements belong to the array that they failed in.
  array: (array, { hardware }) => ({ array, ...(hardware?.failed?.length && { "hardware.failed": [] }) }),
  pattern(pattern, { taper }) {
    if (pattern === "shaped") return { "method.name": SHAPING_METHODS[0] };
    // Bayliss's taper makes only a difference pattern.
    return { "method.name": "taper", "beam.pattern": pattern, ...(taper?.name === "bayliss" && { taper: {} }) };
  },
  shape: (shape) => ({ "beam.shape": shape }),
  theta: (theta) => ({ "beam.steer_deg": theta, "beam.steer_by": "angle", "beam.hansen_woodyard": false }),
  phi: (phi) => ({ "beam.phi_deg": phi }),
  isAzimuth: (isAzimuth) => ({ "beam.plane": isAzimuth ? "azimuth" : null }),
};

/**
 * The target draft, with each part that differs from the source's written into it.
 * @type {(source: Travelling, own: Travelling, target: Draft, writers: Writers) => Draft}
 */
function written(source, own, target, writers) {
  const parts = /** @type {(keyof Travelling)[]} */ (Object.keys(writers)).filter(
    (part) => !same(source[part], own[part]),
  );
  const values = parts.flatMap((part) => Object.entries(valueAt(writers, part)(source[part], target)));
  return values.reduce((draft, [path, value]) => withValue(draft, path, value), target);
}

/**
 * All three drafts after one of them has changed. Given weights bring their own array, so while Explore has some it
 * neither leads nor follows.
 * @param {Drafts} drafts
 * @param {SetupPage} page The one that has changed.
 * @param {Draft} before Its draft until then.
 * @returns {Drafts}
 */
export function following(drafts, page, before) {
  let { synthesis, explore, compare } = drafts;
  if (page === "compare" && PROBLEM_PARTS.some((part) => !same(compare.spec?.[part], before.spec?.[part]))) {
    synthesis = compare.spec ?? {};
  }
  if (page === "explore" && !explore.weights && !same(ofExploration(explore), ofExploration(before))) {
    synthesis = written(ofExploration(explore), ofSpec(synthesis), synthesis, TO_SPEC);
  }
  if (page !== "synthesis" && synthesis === drafts.synthesis) return drafts;
  if (page !== "compare") compare = { ...compare, spec: synthesis };
  if (page !== "explore" && !explore.weights) {
    explore = written(ofSpec(synthesis), ofExploration(explore), explore, TO_EXPLORATION);
  }
  return { synthesis, explore, compare };
}
