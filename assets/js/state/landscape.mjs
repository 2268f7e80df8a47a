// The actions of the Landscape page.
import { same, valueAt, withValue } from "../data.mjs";
import { editFields } from "./setups.mjs";
import { atGeneration, fromStart, oneGeneration, resized } from "./timeline.mjs";

/** @import { LandscapePreview, OperatorMark, SearchView, Terrain } from "../messages.d.ts" */
/** @import { Probe, State } from "./state.mjs" */
/** @import { Timeline } from "./timeline.mjs" */
/**
 * @typedef {Pick<OperatorMark, "name" | "symbol" | "tone" | "chances">
 *   & { points: number[][], sentence: string, slice?: number, isKept: boolean, isShared: boolean }} Mark
 * A mark as one member has it. `isKept` is about that member's candidate, and a shared mark is the same for all members.
 */

/**
 * Apply one of the timeline's changes.
 * @template {unknown[]} Arguments
 * @param {State} state
 * @param {(timeline: Timeline, ...values: Arguments) => Timeline} change
 * @param {Arguments} values
 */
export const moveTimeline = (state, change, ...values) =>
  withValue(state, "landscape.timeline", change(state.landscape.timeline, ...values));

/** @type {(state: State, generation: number, count: number) => State} */
const reveal = (state, generation, count) => withValue(state, "landscape.revealed", { generation, count });

/**
 * Play, pause or seek, each of which leaves the members alone on the map.
 * @type {typeof moveTimeline}
 */
export const moveWithoutMarks = (state, change, ...values) => moveTimeline(reveal(state, 0, 0), change, ...values);

/**
 * The index of the member whose step is explained.
 * @param {State} state
 */
export const followedIn = ({ choices, landscape }) =>
  Math.min(Number(choices.followed || 0), (landscape.searched?.preview.setup.population ?? 1) - 1);

/**
 * The followed member in one generation of a search. It is the last one if the population has shrunk below its number.
 * @type {(search: SearchView, generation: number, followed: number) => number}
 */
export const memberOf = ({ frames }, generation, followed) => Math.min(followed, frames[generation].members.length - 1);

/**
 * The marks of one member's step from a generation, in the order in which they are revealed.
 * @type {(search: SearchView, generation: number, followed: number) => Mark[]}
 */
export function marksOf(search, generation, followed) {
  const { operator } = search.frames[generation];
  if (!operator) return [];
  const member = memberOf(search, generation, followed);
  const marks = operator.marks.map(({ points, sentences, slices, ...rest }) => ({
    ...rest,
    points: points[member] ?? points[0],
    sentence: sentences[member] ?? sentences[0],
    slice: slices?.[member],
    isKept: operator.kept[member],
    isShared: points.length === 1,
  }));
  return marks.filter(({ sentence }) => sentence);
}

/**
 * Two searches reveal their marks together, so the one that has more sets the length of a step.
 * @type {(state: State, generation: number) => number}
 */
function markCount(state, generation) {
  const searches = state.landscape.searched?.preview.searches ?? [];
  return Math.max(0, ...searches.map((search) => marksOf(search, generation, followedIn(state)).length));
}

/**
 * How many marks of the step from this generation are displayed.
 * @type {(state: State, generation: number) => number}
 */
export function revealedAt(state, generation) {
  const { revealed } = state.landscape;
  return revealed.generation === generation ? Math.min(revealed.count, markCount(state, generation)) : 0;
}

/**
 * Reveal the next mark, or after the last one carry the population to the next generation. While playing, it pauses.
 * @type {(state: State, isAbrupt: boolean) => State}
 */
export function stepForward(state, isAbrupt) {
  const { at, goal, isPlaying } = state.landscape.timeline;
  if (isPlaying) return moveTimeline(state, atGeneration, Math.ceil(at));
  const count = revealedAt(state, goal);
  if (count === markCount(state, goal)) return moveTimeline(state, oneGeneration, 1, isAbrupt);
  return reveal(moveTimeline(state, atGeneration, goal), goal, count + 1);
}

/**
 * Undo a step forward. While playing, it pauses.
 * @type {(state: State, isAbrupt: boolean) => State}
 */
export function stepBack(state, isAbrupt) {
  const { at, goal, isPlaying } = state.landscape.timeline;
  if (isPlaying) return moveTimeline(state, atGeneration, Math.floor(at));
  const count = revealedAt(state, goal);
  if (count) return reveal(moveTimeline(state, atGeneration, goal), goal, count - 1);
  if (!goal) return state;
  return reveal(moveTimeline(state, oneGeneration, -1, isAbrupt), goal - 1, markCount(state, goal - 1));
}

/**
 * Display a preview's searches, now that their landscape's map has come too. The marks outlast a change of parameters,
 * so that a slider can stretch an arrow, but another algorithm or landscape starts with its members alone.
 * @type {(state: State, preview: LandscapePreview, terrain: Terrain) => State}
 */
export function receiveSearches(state, preview, terrain) {
  if (preview !== state.setups.landscape.preview) return state;
  const { searched, playsNext } = state.landscape;
  const timeline = resized(state.landscape.timeline, preview.setup.generations);
  const landscape = { ...state.landscape, searched: { preview, terrain }, timeline, playsNext: false };
  const next = { ...state, landscape };
  if (playsNext) return moveWithoutMarks(next, fromStart);
  if (terrain !== searched?.terrain) return moveWithoutMarks(next, atGeneration, 0);
  const [before, now] = [searched.preview, preview].map(({ searches }) => searches.map(({ algorithm }) => algorithm));
  return same(before, now) ? next : reveal(next, 0, 0);
}

/**
 * Follow up a choice in the form. A GA that is chosen here starts with paper 1's roulette, whose wheel can be drawn.
 * @type {(state: State, path: string) => State}
 */
export function startWithRoulette(state, path) {
  const isGenetic = path.endsWith(".algorithm.name") && valueAt(state.setups.landscape.draft, path) === "ga";
  return isGenetic ? editFields(state, "landscape", { [path.replace(/name$/, "selection")]: "cost" }) : state;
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
