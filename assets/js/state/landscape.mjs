// The actions of the Landscape page.
import { same, withValue } from "../data.mjs";
import { editFields } from "./setups.mjs";
import { atGeneration, fromStart, resized } from "./timeline.mjs";

/** @import { LandscapePreview, Terrain } from "../messages.d.ts" */
/** @import { Probe, State } from "./state.mjs" */
/** @import { Timeline } from "./timeline.mjs" */

/**
 * Apply one of the timeline's changes.
 * @template {unknown[]} Arguments
 * @param {State} state
 * @param {(timeline: Timeline, ...values: Arguments) => Timeline} change
 * @param {Arguments} values
 */
export const moveTimeline = (state, change, ...values) =>
  withValue(state, "landscape.timeline", change(state.landscape.timeline, ...values));

/**
 * Display a preview's searches, now that their landscape's map has come too.
 * @type {(state: State, preview: LandscapePreview, terrain: Terrain) => State}
 */
export function receiveSearches(state, preview, terrain) {
  if (preview !== state.setups.landscape.preview) return state;
  const { searched, playsNext } = state.landscape;
  let timeline = resized(state.landscape.timeline, preview.setup.generations);
  if (playsNext) timeline = fromStart(timeline);
  else if (terrain !== searched?.terrain) timeline = atGeneration(timeline, 0);
  return { ...state, landscape: { ...state.landscape, searched: { preview, terrain }, timeline, playsNext: false } };
}

/**
 * Search again from another first population, and play that as soon as it comes.
 * @param {State} state
 */
export function nextSeed(state) {
  const { seed } = state.setups.landscape.draft;
  const present = Number.isInteger(seed) ? seed : (state.landscape.searched?.preview.setup.seed ?? 0);
  return editFields(withValue(state, "landscape.playsNext", true), "landscape", { seed: present + 1 });
}

/**
 * Note what the cursor of one of the maps is on.
 * @type {(state: State, map: number, place: Probe | null) => State}
 */
export function probe(state, map, place) {
  const { probes } = state.landscape;
  return same(probes[map], place) ? state : withValue(state, "landscape.probes", probes.with(map, place));
}
