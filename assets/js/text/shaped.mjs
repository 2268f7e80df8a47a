// What the pages say of a shaped beam.
import { fixed } from "./numbers.mjs";

/** @import { Shape } from "../physics/mask.mjs" */
/** @import { ProblemView, Replies } from "../messages.d.ts" */

/** A larger ripple means a null on the top, whose depth is only sampled. */
const MOST_RIPPLE_DB = 25;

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
 * A warning for a control that does not suit the shape, or "".
 * @param {ProblemView} problem
 */
export function controlWarning({ beam, spec }) {
  const isLopsided = beam.shape?.kind === "cosecant" && spec.control.kind === "amplitude";
  return isLopsided ? `${LOPSIDED} Set Control to Complex.` : "";
}

/**
 * A notice if another choice has just withdrawn the shaped goal that the draft still asks for, or "".
 * @param {Replies["preview"] | null} before The last preview.
 * @param {Replies["preview"]} after
 * @param {{ goal?: { pattern?: string }, spec?: { goal?: { pattern?: string } } }} draft
 */
export function shapeDropped(before, after, draft) {
  const [earlier, problem] = [before, after].map((preview) =>
    preview && "scene" in preview && "beam" in preview.scene ? preview.scene : null,
  );
  const isWanted = (draft.spec ?? draft).goal?.pattern === "shaped";
  if (!(isWanted && earlier?.beam.shape && problem) || problem.beam.shape) return "";
  const need = problem.spec.array.kind === "linear" ? "Amplitude, Complex or Phase only control" : "a linear array";
  return `Pattern is now Sum, since a shaped beam needs ${need}. Your shape comes back with that.`;
}
