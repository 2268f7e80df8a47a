// The actions on the tray of kept designs, which Synthesize, Explore and Compare share.
import { same, withValue } from "../data.mjs";
import { displayedRun } from "./run.mjs";
import { notify, setDisplay } from "./shell.mjs";
import { displayedStudy } from "./study.mjs";

/** @import { DesignView, Exploration, Result, Spec } from "../messages.d.ts" */
/** @import { Draft, State } from "./state.mjs" */
/** @typedef {{ id: string, draft: Draft, result: Result, shot: DesignView }} StoredRun As every release stores one. */
/**
 * @typedef {object} Design A design with all that is needed to name it and to open it again.
 * @property {DesignView} shot
 * @property {Spec} [spec] If it is from a run, or is the array before one.
 * @property {Result} [result]
 * @property {Draft} [draft] The form's values for that run, with the automatic ones still empty.
 * @property {Exploration} [exploration] If it was made on Explore.
 * @property {string} [name] If it was pinned in an earlier release, which kept nothing else.
 */
/**
 * Its `style` tells it from the others that share its colours, and is its own for as long as it is kept.
 * @typedef {Design & { style: number, isDrawn: boolean }} Kept
 */

const MOST_KEPT = 8;
const AREA_KINDS = ["rectangular", "concentric", "custom"];

/** @type {(run: StoredRun) => Design} */
export const designOfRun = ({ shot, result, draft }) => ({
  shot,
  spec: result.spec,
  result,
  draft: asItRan(draft, result.spec),
});

/**
 * Up to release 0.2.0 a planar array's elements had their own genes by default, which a draft now has to state.
 * @type {(draft: Draft, spec: Spec) => Draft}
 */
function asItRan(draft, { array, control }) {
  const hadOwnGenes = !("shared" in control) && control.symmetric === false;
  const wouldShare = ["amplitude", "complex"].includes(control.kind) && AREA_KINDS.includes(array.kind);
  return hadOwnGenes && wouldShare ? withValue(draft, "control.shared", false) : draft;
}

/**
 * The algorithm whose colour a design has, if it has one.
 * @param {Design} design
 */
export const algorithmOf = ({ spec, result }) =>
  result || spec?.algorithm.name === "optimum" ? spec?.algorithm.name : undefined;

/** @type {(a: Design, b: Design) => boolean} */
export const isSameDesign = (a, b) =>
  same([a.spec, a.exploration, a.name, a.result?.history], [b.spec, b.exploration, b.name, b.result?.history]);

/**
 * Add designs to the tray, and draw them. One that is there already is only drawn.
 * @param {State} state
 * @param {Design[]} designs
 * @returns {State}
 */
export function keep(state, designs) {
  let { kept } = state;
  let notice = "";
  for (const design of designs) {
    const place = kept.findIndex((other) => isSameDesign(other, design));
    const taken = kept.filter((other) => algorithmOf(other) === algorithmOf(design)).map(({ style }) => style);
    const style = [...Array(MOST_KEPT).keys()].find((free) => !taken.includes(free)) ?? 0;
    if (place >= 0) kept = kept.with(place, { ...kept[place], isDrawn: true });
    else if (kept.length < MOST_KEPT) kept = [...kept, { ...design, style, isDrawn: true }];
    else notice = `The tray holds at most ${MOST_KEPT} designs. Remove one to keep another.`;
  }
  // A lecture gives the plots the screen, and their legend names what was kept.
  return setDisplay(
    { ...state, kept, notice },
    { tray: state.display.tray || !state.display.lecture || Boolean(notice) },
  );
}

/**
 * Keep what the open page displays: its design, or on Compare each entry's from the race.
 * @param {State} state
 */
export function keepDisplayed(state) {
  const designs = displayedDesigns(state);
  if (designs.length) return keep(state, designs);
  return notify(state, "There is no finished design to keep yet.");
}

/** @type {(state: State) => Design[]} */
function displayedDesigns(state) {
  if (state.page === "explore") {
    const { preview } = state.setups.explore;
    return preview ? [{ shot: preview.shot, exploration: preview.setup }] : [];
  }
  if (state.page === "compare") return displayedStudy(state) ? finishedIn(state.playbacks.study) : [];
  const { frame, isWorking } = displayedRun(state);
  if (frame || isWorking) return isWorking ? [] : finishedIn(state.playbacks.run, state.jobs.run?.request.payload);
  const { preview, draft } = state.setups.synthesis;
  return preview ? [{ shot: preview.scene.reference, spec: preview.scene.spec, draft }] : [];
}

/** @type {(playback: State["playbacks"]["run"], draft?: Draft) => Design[]} */
const finishedIn = ({ tracks }, draft) =>
  tracks.flatMap(({ result, frames }) =>
    result ? [{ shot: frames[frames.length - 1].shot, spec: result.spec, result, draft }] : [],
  );

/**
 * The designs that are a click away from being kept: the optimum under the last run, and the recent runs.
 * @type {(state: State) => Design[]}
 */
export function recentDesigns({ run, history }) {
  const runs = history.map(designOfRun);
  if (!(run?.bound && "attained" in run.bound && run.bound.attained) || run.problem.spec.algorithm.name === "optimum")
    return runs;
  return [{ shot: run.bound.shot, spec: { ...run.problem.spec, algorithm: { name: "optimum" } } }, ...runs];
}

/** @type {(state: State, index: number) => State} */
export const removeKept = (state, index) => ({ ...state, notice: "", kept: state.kept.toSpliced(index, 1) });

/** @type {(state: State, index: number) => State} */
export const toggleDrawn = (state, index) => withValue(state, `kept.${index}.isDrawn`, !state.kept[index].isDrawn);

/** @type {(state: State) => State} */
export const hideKept = (state) =>
  state.kept.some(({ isDrawn }) => isDrawn)
    ? { ...state, kept: state.kept.map((design) => ({ ...design, isDrawn: false })) }
    : state;
