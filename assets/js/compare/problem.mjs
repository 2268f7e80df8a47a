// The problem's own controls on the Compare page, where they edit the draft's `spec`.
import { nullsIn } from "../cut.mjs";
import { say } from "../dom.mjs";
import { elementActions } from "../element-dialog.mjs";
import { showLayoutSource } from "../layout-control.mjs";
import { layoutActions } from "../layout-dialog.mjs";
import { placeForNull } from "../null-place.mjs";
import { nullsOf } from "../region.mjs";

/** @import { ProblemView } from "../messages.d.ts" */
/** @import { Setup } from "../setup.mjs" */

const NULL_DEPTH_DB = -60;

/** @returns {HTMLDetailsElement | null} */
const fold = () => document.querySelector("details.problem-fold");

export const isProblemUnfolded = () => Boolean(fold()?.open);

/** A field that an error names must be in sight. */
export function unfoldMistakes() {
  if (fold()?.querySelector(".wrong")) fold()?.setAttribute("open", "");
}

/** @param {Setup} setup */
export function showSources({ draft: { spec = {} } }) {
  showLayoutSource(spec);
  say("element-source", spec.array?.element?.source);
}

/** @param {Setup} setup */
function addNull(setup) {
  if (!setup.preview) return say("notice", "A null needs a pattern to go on, so correct the controls first.");
  const { scene } = /** @type {{ scene: ProblemView }} */ (setup.preview);
  /** @type {ProblemView["spec"]["goal"]["nulls"]} */
  const nulls = setup.list("spec.goal.nulls");
  const { beam, spec, reference } = scene;
  // The draft may hold nulls that the scene does not have yet.
  const goal = { ...spec.goal, nulls: nulls.filter((item) => typeof item.angle_deg === "number") };
  const depth = nulls.at(-1)?.depth_db ?? NULL_DEPTH_DB;
  const angle = placeForNull(reference, scene, nullsIn(beam, nullsOf({ ...scene, spec: { ...spec, goal } })), depth);
  if (angle === undefined) return say("notice", "The shaded region has no room for another null.");
  const isInDefaultPlane = beam.azimuth || (!beam.mapped && beam.phi_deg === goal.cuts_deg?.[0]);
  nulls.push({
    angle_deg: angle,
    phi_deg: isInDefaultPlane ? null : beam.phi_deg % 360,
    depth_db: depth,
    width_deg: 0,
  });
  setup.reshape();
}

/** @param {Setup} setup */
export function problemActions(setup) {
  /** The dialogs look for the array at the top of a draft. */
  const problem = () => ({
    draft: setup.draft.spec ?? {},
    set: (/** @type {string} */ path, /** @type {unknown} */ value) => setup.set(`spec.${path}`, value),
    reshape: () => setup.reshape(),
  });
  const forDialogs = /** @type {() => Setup} */ (problem);
  return { ...layoutActions(forDialogs), ...elementActions(forDialogs), "add-null": () => addNull(setup) };
}
