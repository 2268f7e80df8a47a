// What the pages say of a shaped beam, and the level that they expect of one.
import { fixed } from "./dom.mjs";
import { extentOf, RADIANS } from "./field.mjs";
import { edgesOf } from "./mask.mjs";

/** @import { Shape } from "./mask.mjs" */
/** @import { ProblemView, DesignView } from "./messages.d.ts" */

/** A larger ripple means a null on the top, whose depth is only sampled. */
const MOST_RIPPLE_DB = 25;
/** The margin that the verdict allows. */
const RIPPLE_MARGIN = 1.0005;

export const LOPSIDED = "Amplitudes alone give a beam that is symmetric about its middle, and a cosecant is not.";

/** @param {Shape} shape */
export const shapeName = ({ kind }) => (kind === "flat" ? "flat top" : "cosecant squared");

/** @param {Shape} shape */
export function shapeInWords(shape) {
  const [from, to] = [shape.from_deg, shape.to_deg].map((angle) => String(angle).replace("-", "−"));
  return `${shapeName(shape)} from ${from}° to ${to}°, ripple ${shape.ripple_db} dB, transitions ${shape.transition_deg}°`;
}

/** @param {number} ripple */
export const rippleText = (ripple) => (ripple > MOST_RIPPLE_DB ? `> ${MOST_RIPPLE_DB} dB` : fixed(ripple, 2, " dB"));

/**
 * @param {Shape} shape
 * @param {number} ripple
 */
export const allows = (shape, ripple) => ripple <= shape.ripple_db * RIPPLE_MARGIN;

/**
 * A warning for a control that does not suit the shape, or "".
 * @param {ProblemView} scene
 */
export function controlWarning({ beam, spec }) {
  const isLopsided = beam.shape?.kind === "cosecant" && spec.control.kind === "amplitude";
  return isLopsided ? `${LOPSIDED} Set Control to Complex.` : "";
}

/**
 * A notice if another choice has just withdrawn the shaped goal that the draft still asks for, or "".
 * @param {{ scene?: ProblemView } | null} before The last preview.
 * @param {{ scene?: ProblemView }} after
 * @param {{ goal?: { pattern?: string }, spec?: { goal?: { pattern?: string } } }} draft
 */
export function shapeDropped(before, { scene }, draft) {
  const isWanted = (draft.spec ?? draft).goal?.pattern === "shaped";
  if (!(isWanted && before?.scene?.beam.shape && scene) || scene.beam.shape) return "";
  const need = scene.spec.array.kind === "linear" ? "Amplitude, Complex or Phase only control" : "a linear array";
  return `Pattern is now Sum, since a shaped beam needs ${need}. Your shape comes back with that.`;
}

/**
 * Roughly the best sidelobe level, for setting axes. As in a digital filter it falls in step with the length times the
 * narrower transition. The two constants fit the optima in test_shaped.py to 3 dB.
 * @param {Shape} shape
 * @param {DesignView} shot
 */
export function likelyLevel(shape, shot) {
  const widths = edgesOf(shape).map((edge, side) => {
    const end = side ? shape.to_deg : shape.from_deg;
    return Math.abs(edge) < 90 ? Math.abs(Math.sin(edge * RADIANS) - Math.sin(end * RADIANS)) : Infinity;
  });
  return Math.max(-9 - 24 * extentOf(shot) * Math.min(...widths), -100);
}
