// Captions: what a reader needs in order to make the same plot again.
import { titleOf } from "./names.mjs";
import { count, listed, withMinus } from "./numbers.mjs";
import { explorationName, problemParts } from "./setup-name.mjs";

/** @import { Comparison, ExplorationPreview, Frame, Result, Spec, SweepSummary, Track } from "../messages.d.ts" */

const COSTS = { peak: "", chebyshev: "Chebyshev cost", power: "sidelobe power cost", gain: "gain cost" };

/** @param {number} value */
const figure = (value) => withMinus(String(Number(value.toPrecision(5))));
/** @param {unknown[]} parts */
const sentences = (...parts) => `${parts.filter(Boolean).join(". ")}.`;
/** @param {number[]} counts */
const runsEach = (counts) =>
  `${[...new Set([Math.min(...counts), Math.max(...counts)])].join(" to ")} run${Math.max(...counts) === 1 ? "" : "s"} each`;

/**
 * The array before a run. Nothing in it is random, so it has no seed.
 * @param {Spec} spec
 */
export const previewCaption = (spec) => sentences("Before synthesis", problemOf(spec));

/**
 * @param {Spec} spec
 * @param {Result | undefined} result If the run has ended, whichever frame is displayed.
 * @param {Frame | null} early The displayed frame, unless that is the last.
 */
export function runCaption(spec, result, early) {
  const generation = "population" in spec.algorithm && early?.generation;
  const moment = generation ? `Shown at generation ${count(generation)}` : "Shown before the run's end";
  return sentences(problemOf(spec), searchOf(spec, result), early && moment);
}

/**
 * A curve that is drawn beside the main one.
 * @param {string} name As in the legend.
 * @param {Spec} spec
 * @param {Result} [result]
 */
export const otherRunCaption = (name, spec, result) =>
  sentences(`“${name}”: ${problemOf(spec)}`, searchOf(spec, result));

/** @param {ExplorationPreview} preview */
export function explorationCaption(preview) {
  const { nulls, hardware, method, weights, angles_from: origin } = preview.setup;
  /** @param {number} angle */
  const shown = (angle) => (origin === "axis" ? 90 - angle : angle);
  const interferers = !weights && preview.adaptation && method.name === "mvdr" ? method.interferers : [];
  const sources = interferers.map((item) => `${figure(shown(item.angle_deg))}° (${figure(item.strength_db)} dB)`);
  const { failed, amplitude_error_db: amplitude, phase_error_deg: phase } = hardware;
  return sentences(
    explorationName({ ...preview, setup: { ...preview.setup, nulls: [] } }),
    nullsInWords(nulls.map((item) => ({ ...item, angle_deg: shown(item.angle_deg) }))),
    sources.length && `Interferers at ${sources.join(", ")}`,
    failed.length && `Failed: ${failed.length > 20 ? listed(...failed.slice(0, 20), "and more") : listed(...failed)}`,
    (amplitude || phase) && `Amplitude error ${figure(amplitude)} dB, phase error ${figure(phase)}°`,
  );
}

/**
 * @param {Comparison} comparison
 * @param {{ tracks: Track[], frames: Frame[] }} [race] For a plot of one run of each entry, and not of them all.
 */
export function comparisonCaption({ spec, entries }, race) {
  const described = entries.map(({ label, algorithm }, at) => {
    const seed = race?.tracks[at]?.result?.spec.seed;
    return listed(`${label}: ${methodOf(algorithm)}`, seed != null && `seed ${seed}`);
  });
  const runs = race ? "The first run of each" : runsEach(entries.map(({ seeds }) => seeds.length));
  const isEarly = race?.tracks.some(({ result, frames }, at) => !result || race.frames[at] !== frames.at(-1));
  return sentences(
    problemOf(spec),
    described.join("; "),
    `${runs}, of ${count(spec.evaluations)} evaluations, with seeds drawn from seed ${spec.seed}`,
    isEarly && "Shown before the race's end",
  );
}

/** @param {SweepSummary} sweep */
export function sweepCaption({ axis, series }) {
  const { points, label } = series[0];
  const { spec, value } = points[0];
  const runs = runsEach(series.flatMap((each) => each.points.map(({ seeds }) => seeds.length)));
  return sentences(
    `${axis}: ${points.map((point) => figure(point.value)).join(", ")}`,
    `At ${figure(value)}${series.length > 1 ? ` and ${label}` : ""}: ${problemOf(spec)}`,
    listed(methodOf(spec.algorithm), budgetOf(spec)),
    listed(runs, spec.algorithm.name !== "optimum" && `with seeds drawn from seed ${spec.seed}`),
  );
}

/** @param {Spec} spec */
function problemOf(spec) {
  const { goal } = spec;
  const shape = goal.pattern === "shaped" ? goal.shape : undefined;
  // A sweep's points and the history's runs keep no view of their problem, so the beam is read from the goal.
  const beam = {
    azimuth: goal.coverage === "azimuth",
    angle_deg: goal.steer_deg,
    phi_deg: goal.steer_phi_deg ?? goal.cuts_deg[0],
    difference: goal.pattern === "difference",
    shape,
  };
  /** @type {Spec} */
  const withoutNulls = { ...spec, goal: { ...goal, nulls: [] } };
  const [array, aim, control] = problemParts({ spec: withoutNulls, beam });
  const planes =
    goal.coverage === "cuts" &&
    spec.array.kind !== "linear" &&
    [...new Set([beam.phi_deg, ...goal.cuts_deg])].map((phi) => `${figure(phi)}°`);
  const limits = listed(
    shape && `ripple ${figure(shape.ripple_db)} dB, transitions ${figure(shape.transition_deg)}°`,
    !shape && goal.mainlobe_deg != null && `main-lobe region ${figure(Number(goal.mainlobe_deg.toFixed(2)))}°`,
    goal.coverage === "hemisphere" && "sidelobes over the whole sky",
    planes && `sidelobes in φ = ${planes.join(", ")}`,
    goal.hold !== "none" &&
      `${goal.hold.toUpperCase()} held${goal.hold_deg == null ? "" : ` at ${figure(goal.hold_deg)}°`}`,
    COSTS[goal.cost] + (goal.cost === "chebyshev" ? ` at ${figure(goal.chebyshev_db)} dB` : ""),
  );
  return [array, listed(aim, limits), nullsInWords(goal.nulls), control].filter(Boolean).join(" · ");
}

/** @param {Spec["goal"]["nulls"]} nulls */
function nullsInWords(nulls) {
  const each = nulls.map(({ angle_deg: angle, phi_deg: phi, depth_db: depth, width_deg: width }) => {
    const details = listed(
      phi != null && `φ = ${figure(phi)}°`,
      `${figure(depth)} dB`,
      width && `${figure(width)}° wide`,
    );
    return `${figure(angle)}° (${details})`;
  });
  return each.length ? `Null${each.length > 1 ? "s" : ""} at ${each.join(", ")}` : "";
}

/**
 * A design that is proved the best owes nothing to a seed.
 * @param {Spec} spec
 * @param {Result} [result]
 */
function searchOf(spec, result) {
  const { algorithm, seed } = spec;
  const isSearch = Boolean(budgetOf(spec));
  const isSeeded = isSearch || (algorithm.name === "best" && !result?.optimal);
  const isCutShort = result?.ended_by === "stop" || result?.ended_by === "target" || result?.ended_by === "returned";
  const ending = isCutShort && `stopped${isSearch ? ` after ${count(result.evaluations)}` : ""}`;
  return listed(methodOf(algorithm), budgetOf(spec), ending, isSeeded && `seed ${seed}`);
}

/** @param {Spec} spec */
const budgetOf = ({ algorithm, evaluations }) =>
  !["optimum", "best"].includes(algorithm.name) && `${count(evaluations)} evaluations`;

/**
 * Its settings go by the names that they have in a spec.
 * @param {Spec["algorithm"]} algorithm
 */
function methodOf({ name, ...settings }) {
  const words = Object.entries(settings)
    .filter(([, value]) => value != null)
    .map(([key, value]) => `${key} = ${typeof value === "number" ? figure(value) : value}`.replaceAll("_", " "));
  return titleOf(name) + (words.length ? ` (${words.join(", ")})` : "");
}
