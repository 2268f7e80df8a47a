// The actions that add a null to the goal on Synthesize or Compare.
import { withValue } from "../data.mjs";
import { DECLARED } from "../declared.mjs";
import { nullsIn } from "../physics/cut.mjs";
import { anglesOf, directionIn, towards } from "../physics/directions.mjs";
import { degreesApart } from "../physics/field.mjs";
import { edgesOf } from "../physics/mask.mjs";
import { placeForNull } from "../physics/null-place.mjs";
import { isWithin, lobeAt, nullsOf, sidelobeSpans } from "../physics/region.mjs";
import { displayedRun } from "./run.mjs";
import { addItem, listAt } from "./setups.mjs";
import { notify } from "./shell.mjs";

/** @import { Goal, ProblemView } from "../messages.d.ts" */
/** @import { ChosenCut } from "../physics/cut.mjs" */
/** @import { Plane } from "../physics/directions.mjs" */
/** @import { State } from "./state.mjs" */
/** @typedef {"synthesis" | "compare"} GoalPage */

const LISTS = { synthesis: "goal.nulls", compare: "spec.goal.nulls" };
const ELSEWHERE = "Click in the shaded region to add a null.";
const LOBES = { main: "the main lobe", grating: "a grating lobe, a copy of the main lobe" };

/** @type {(state: State, page: GoalPage) => Goal["nulls"]} */
const draftNulls = (state, page) => listAt(state.setups[page], LISTS[page]);

/**
 * A new null is as deep as the last one.
 * @type {(state: State, page: GoalPage) => number}
 */
const nextDepth = (state, page) => draftNulls(state, page).at(-1)?.depth_db ?? DECLARED.null_depth_db.default;

/** @type {(state: State, page: GoalPage, angle: number, phi: number | null) => State} */
function addNull(state, page, angle, phi) {
  const most = DECLARED.most_nulls;
  if (draftNulls(state, page).length >= most) return notify(state, `There can be at most ${most} nulls.`);
  const item = { angle_deg: angle, phi_deg: phi, depth_db: nextDepth(state, page), width_deg: 0 };
  return addItem(state, page, LISTS[page], item);
}

/**
 * A null names its plane, unless that is the one that it would have anyway.
 * @type {(problem: ProblemView, plane: Plane) => number | null}
 */
function planeToName({ beam, spec }, { azimuth, phi_deg: phi }) {
  const isUsual = azimuth || (!beam.mapped && !beam.azimuth && phi === spec.goal.cuts_deg[0]);
  return isUsual ? null : phi % 360;
}

/**
 * Add a null on the peak of a sidelobe of the displayed design.
 * @type {(state: State, page: GoalPage) => State}
 */
export function addNullOnSidelobe(state, page) {
  const { problem, frame } =
    page === "synthesis" ? displayedRun(state) : { problem: state.setups.compare.preview?.scene, frame: undefined };
  if (!problem) return notify(state, "A null needs a pattern to go on, so correct the controls first.");
  // The draft may hold nulls that the server has not yet seen.
  const nulls = draftNulls(state, page).filter((item) => typeof item.angle_deg === "number");
  const taken = nullsIn(problem.beam, nullsOf(withValue(problem, "spec.goal.nulls", nulls)));
  const angle = placeForNull(frame?.shot ?? problem.reference, problem, taken, nextDepth(state, page));
  if (angle === undefined) return notify(state, "The shaded region has no room for another null.");
  return addNull(state, page, angle, planeToName(problem, problem.beam));
}

/**
 * Add a null where the map was clicked.
 * @type {(state: State, theta: number, phi: number) => State}
 */
export function addNullInSky(state, theta, phi) {
  const problem = state.setups.synthesis.preview?.scene;
  if (!problem) return state;
  const lobe = lobeAt(problem, towards(theta, phi));
  if (lobe) return notify(state, `That is inside ${LOBES[lobe]}. A null must lie outside the dashed outline.`);
  return addNull(state, "synthesis", theta, phi);
}

/**
 * Add a null where the pattern was clicked.
 * @type {(state: State, cut: ChosenCut, clicked: number) => State}
 */
export function addNullInCut(state, cut, clicked) {
  const problem = state.setups.synthesis.preview?.scene;
  if (!problem) return state;
  const spans = sidelobeSpans(problem, cut);
  if (!cut.own && !spans.length) return state;
  const angle = Math.round(10 * clicked) / 10;
  const direction = directionIn(cut, angle);
  if ((cut.tilt_deg && !cut.own) || cut.azimuth !== problem.beam.azimuth) {
    // Any coarser rounding would move it off the cut, and it would not be drawn there.
    const { theta, phi } = anglesOf(direction);
    return addNullInSky(state, Number(theta.toFixed(8)), Number(phi.toFixed(8)));
  }
  if (cut.shape && isWithin([edgesOf(cut.shape)], angle)) return notify(state, `That is inside the mask. ${ELSEWHERE}`);
  const { steer_deg: steering, mainlobe_deg: region } = problem.spec.goal;
  const isNearAim = degreesApart(clicked, steering) <= (region ?? 0) / 2 + 0.05;
  const isOnBeam = !cut.shape && (cut.own ? isNearAim : lobeAt(problem, direction) === "main");
  if (isOnBeam) return notify(state, `That is inside ${LOBES.main}. ${ELSEWHERE}`);
  if (!isWithin(spans, clicked)) return notify(state, `That is inside ${LOBES.grating}. ${ELSEWHERE}`);
  return addNull(state, "synthesis", angle, planeToName(problem, cut));
}
