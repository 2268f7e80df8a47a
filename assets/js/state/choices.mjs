// Opening a form, resetting it and choosing in its drop-downs, and what else each choice brings with it.
import { valueAt } from "../data.mjs";
import { phaseStepFor } from "../physics/line.mjs";
import { LOPSIDED } from "../text/shaped.mjs";
import { forgetJob, isActive } from "./jobs.mjs";
import { hideKept } from "./kept.mjs";
import { startWithRoulette } from "./landscape.mjs";
import { edit, editFields, redrawForm, replaceDraft } from "./setups.mjs";
import { notify, setDisplay } from "./shell.mjs";
import { SETUP_PAGES, setupPageOf } from "./state.mjs";
import { chooseSweep, suitSweep } from "./study.mjs";
import { unrecorded } from "./undo.mjs";

/** @import { Draft, SetupPage, State } from "./state.mjs" */

/** Another algorithm, control, taper or shape starts from its own defaults, and not from the last one's values. */
const STARTS_AFRESH = /^(.*(?:algorithm|control|taper|shape))\.(name|kind)$/;

/**
 * @param {State} state
 * @param {SetupPage} page
 * @param {string} path
 * @param {unknown} value
 */
export function choose(state, page, path, value) {
  const [, variant, tag] = path.match(STARTS_AFRESH) ?? [];
  let next = editFields(state, page, variant ? { [variant]: { [tag]: value } } : { [path]: value });
  if (path.endsWith("array.kind") && value === "custom") next = startLayout(next, page);
  if (path.endsWith("element.coupled") && value) next = makeDipoles(next, page);
  if (page === "synthesis" && ["goal.pattern", "goal.shape.kind"].includes(path)) next = suitCosecant(next);
  if (page === "explore" && path === "beam.steer_by") next = keepSteering(next);
  if (page === "landscape") next = startWithRoulette(next, path);
  if (page === "compare") next = chooseSweep(next, path);
  return next;
}

/**
 * Bring a page's form to life as it opens, with the set-up of its link if it has one.
 * @param {State} state
 * @param {SetupPage} page
 * @param {{ setup?: Draft, error?: string }} [link] One that cannot be opened gives the defaults.
 */
export function openSetup(state, page, link) {
  const next = link ? replaceDraft(state, page, link.setup ?? {}) : redrawForm(state, page);
  const opened = notify(page === "compare" ? suitSweep(next) : next, link?.error ?? state.notice);
  // The link that a visit begins with is no edit.
  const isFirst = SETUP_PAGES.every((name) => !state.setups[name].preview);
  return isFirst ? unrecorded(opened) : opened;
}

/**
 * The path of the array in a page's draft.
 * @param {SetupPage} page
 */
const arrayPathOf = (page) => (page === "compare" ? "spec.array" : "array");

/**
 * The array in the open page's draft.
 * @type {(state: State) => Draft | undefined}
 */
export function draftArray(state) {
  const page = setupPageOf(state);
  return page && valueAt(state.setups[page].draft, arrayPathOf(page));
}

/**
 * Set some fields of that array, as a dialog does with what it has read.
 * @type {(state: State, fields: Draft) => State}
 */
export function editArray(state, fields) {
  const page = setupPageOf(state);
  return page ? editFields(state, page, { [arrayPathOf(page)]: { ...draftArray(state), ...fields } }) : state;
}

/**
 * Until the user gives a layout, "Your own layout" starts as the array that was on screen. The server ignores
 * `source`, so that lasts as long as the draft does, and is in no link or result.
 * @type {(state: State, page: SetupPage) => State}
 */
function startLayout(state, page) {
  if (page === "landscape") return state;
  const { draft, preview } = state.setups[page];
  const path = arrayPathOf(page);
  const { positions, source } = valueAt(draft, path);
  if (!preview || (positions?.length && !source?.isCopy)) return state;
  return edit(state, page, {
    [`${path}.positions`]: ("ideal" in preview ? preview.ideal : preview.scene.reference).positions,
    [`${path}.source`]: { text: "A copy of the array that was on screen.", isCopy: true },
  });
}

/**
 * Coupling is modelled for dipoles only. Side by side on a line, they couple the most.
 * @type {(state: State, page: SetupPage) => State}
 */
function makeDipoles(state, page) {
  const path = `${arrayPathOf(page)}.element`;
  if (valueAt(state.setups[page].draft, path).kind === "dipole") return state;
  const next = edit(state, page, { [path]: { kind: "dipole", axis: "y", coupled: true } });
  return notify(next, "The elements are now half-wave dipoles along y, since coupling is modelled for those.");
}

/** @param {State} state */
function suitCosecant(state) {
  const { goal, control } = state.setups.synthesis.draft;
  const isCosecant = goal.pattern === "shaped" && goal.shape?.kind === "cosecant";
  if (!isCosecant || (control?.kind ?? "amplitude") !== "amplitude") return state;
  return notify(edit(state, "synthesis", { control: { kind: "complex" } }), `Control is now Complex. ${LOPSIDED}`);
}

/**
 * Changing the way of steering leaves the beam where it is.
 * @param {State} state
 */
function keepSteering(state) {
  const { preview } = state.setups.explore;
  if (!preview) return state;
  const { array } = preview.setup;
  const angle = preview.beam.angle_deg;
  const step = array.kind === "linear" ? phaseStepFor(array.spacing, angle) : 0;
  return edit(state, "explore", {
    "beam.steer_deg": Number(angle.toFixed(2)),
    "beam.phase_step_deg": Number(step.toFixed(2)),
  });
}

/**
 * Put a page's defaults back, and clear all that is drawn over them. Kept designs and recent runs stay in the tray.
 * @param {State} state
 * @param {SetupPage} page
 * @param {Draft} [draft] What is to stay of the set-up.
 */
export function reset(state, page, draft = {}) {
  let next = replaceDraft(state, page, draft);
  if (page === "landscape") return next;
  if (page === "synthesis" && !isActive(state.jobs.run)) next = { ...forgetJob(next, "run"), run: null };
  if (page === "compare" && !isActive(state.jobs.study)) next = { ...forgetJob(next, "study"), study: null };
  return setDisplay(hideKept(notify(next, "")), { optimum: false, magnified: false });
}
