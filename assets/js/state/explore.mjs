// The actions of the Explore page: weights by hand, and interferers.
import { DECLARED } from "../declared.mjs";
import { directionOf, dot } from "../physics/directions.mjs";
import { addItem, edit, editFields, listAt, replaceDraft } from "./setups.mjs";
import { notify } from "./shell.mjs";

/** @import { ExplorationPreview, ImportedWeights } from "../messages.d.ts" */
/** @import { Draft, State } from "./state.mjs" */

/** @param {Draft} draft */
export const hasMovedZeros = (draft) => Boolean(draft.weights && draft.zeros?.placed?.length);

/**
 * The displayed design becomes given weights, which are read as the same beam.
 * @type {(state: State, preview: ExplorationPreview, label: string) => State}
 */
function takeOver(state, { ideal, beam, setup }, label) {
  return editFields(state, "explore", {
    weights: { label, ...ideal },
    "beam.find": Boolean(setup.weights) && setup.beam.find,
    "beam.steer_deg": beam.angle_deg,
    "beam.pattern": beam.shape ? "shaped" : beam.difference ? "difference" : "sum",
    ...(beam.whole_sky && { "beam.plane": "sky" }),
    "zeros.placed": [],
  });
}

/**
 * The set-up keeps the zeros themselves, since finding them again from the weights would scatter a repeated one.
 * @type {(state: State, zeros: number[][]) => State}
 */
export function moveZeros(state, zeros) {
  const { draft, preview } = state.setups.explore;
  if (!preview) return state;
  const next = hasMovedZeros(draft) ? state : takeOver(state, preview, "Moved zeros");
  return edit(next, "explore", { "zeros.placed": zeros });
}

/** @type {(state: State, column: string, index: number, value: unknown) => State} */
export function editWeight(state, column, index, value) {
  const { draft, preview } = state.setups.explore;
  if (!preview) return state;
  const next = draft.weights && !hasMovedZeros(draft) ? state : takeOver(state, preview, "Edited weights");
  return edit(next, "explore", { [`weights.${column}.${index}`]: value });
}

/**
 * An element goes off by failing, so that the taper and the steering still follow their controls.
 * @type {(state: State, index: number) => State}
 */
export function switchElement(state, index) {
  const setup = state.setups.explore;
  if (!setup.preview) return state;
  const { ideal, beam, shot: design } = setup.preview;
  const number = index + 1;
  const failed = listAt(setup, "hardware.failed");
  if (failed.includes(number)) {
    return editFields(state, "explore", { "hardware.failed": failed.filter((other) => other !== number) });
  }
  if (ideal.amplitudes[index]) return addItem(state, "explore", "hardware.failed", number);
  const { weights } = setup.draft;
  if (!weights)
    return notify(state, `The taper gives element ${number} no amplitude, so there is nothing to switch on.`);
  // It joins in step with the strongest element, as seen from the beam.
  const strongest = ideal.amplitudes.indexOf(Math.max(...ideal.amplitudes));
  const [own, other] = [index, strongest].map((at) => dot([...design.positions[at], 0], directionOf(beam)));
  const phase = (ideal.phases_deg[strongest] + 360 * (other - own)) % 360;
  return editFields(state, "explore", {
    [`weights.amplitudes.${index}`]: weights.amplitudes[strongest],
    [`weights.phases_deg.${index}`]: Number(phase.toFixed(6)),
  });
}

/** @type {(state: State, imported: ImportedWeights, label: string) => State} */
export function importWeights(state, { weights, beam, element, nulls = [] }, label) {
  const { draft } = state.setups.explore;
  return replaceDraft(state, "explore", {
    ...draft,
    ...(element && { array: { ...draft.array, element } }),
    hardware: { ...draft.hardware, failed: [] },
    zeros: { ...draft.zeros, placed: [] },
    weights: { label, ...weights },
    beam,
    nulls,
  });
}

/**
 * Explore then has Synthesize's array again.
 * @param {State} state
 */
export function dropWeights(state) {
  const { draft } = state.setups.explore;
  const { array } = state.setups.synthesis.draft;
  return replaceDraft(state, "explore", {
    ...draft,
    array,
    weights: null,
    nulls: [],
    zeros: { ...draft.zeros, placed: [] },
  });
}

/** @type {(state: State, angle: number) => State} */
export function addInterferer(state, angle) {
  if (listAt(state.setups.explore, "method.interferers").length >= DECLARED.most_interferers) return state;
  return addItem(state, "explore", "method.interferers", { angle_deg: Math.round(2 * angle) / 2 });
}

/**
 * Give Synthesize this page's layout, element and beam, as a new problem.
 * @param {State} state
 */
export function synthesizeLayout(state) {
  const { draft, preview, error } = state.setups.explore;
  if (error || !preview) return notify(state, "Correct the controls first.");
  const { ideal, beam, shot: design, turning } = preview;
  if (design.element.kind === "turned") {
    return notify(state, "Synthesize cannot turn an element. Give the layout and the element facing +z.");
  }
  const given = draft.weights && { text: `From Explore: ${draft.weights.label || "given weights"}` };
  const { positions } = turning ? design : draft.weights ? ideal : draft.array;
  const array = { kind: "custom", positions, element: design.element, source: given || draft.array.source };
  const goal = {
    pattern: beam.difference ? "difference" : "sum",
    steer_deg: Number(beam.angle_deg.toFixed(3)),
    ...(beam.azimuth && { coverage: "azimuth" }),
    // The server finds the plane beside a row of upright dipoles by itself.
    ...(!beam.azimuth && !beam.tilt_deg && { steer_phi_deg: beam.phi_deg || null }),
  };
  return replaceDraft(state, "synthesis", { array, goal });
}
