// What the Synthesize page shows: a preview that follows the controls, and a run played over it.
import { chosenCut } from "../physics/cut.mjs";
import { isPlanar } from "../physics/field.mjs";
import { otherLevel } from "../physics/grating.mjs";
import { coveredPlanes, nullsOf, sidelobeSpans } from "../physics/region.mjs";
import { displayedRun, isSolver, resultOf } from "../state/run.mjs";
import { otherRunCaption, previewCaption, runCaption } from "../text/caption.mjs";
import { labelOf } from "../text/names.mjs";
import { count, fixed } from "../text/numbers.mjs";
import { problemName } from "../text/setup-name.mjs";
import { placedIn, synthesisArrangement } from "./arrangement.mjs";
import { idleLine, marksOf, nullsAt, shapeOf, transportOf, waitingLine } from "./common.mjs";
import { bottomFor, darkestBelow, expectedLevel } from "./levels.mjs";
import { figureTiles, nullList, sortedTiles } from "./tiles.mjs";
import { keptCaptions, keptLayers, trayView } from "./tray.mjs";
import { gapTiles, runNotes, runVerdict } from "./verdict.mjs";

/** @import { ProblemView, Spec } from "../messages.d.ts" */
/** @import { Costs } from "../panels/costs.mjs" */
/** @import { Layer } from "../panels/pattern/curves.mjs" */
/** @import { State } from "../state/state.mjs" */
/** @typedef {ReturnType<typeof displayedRun>} Displayed */

/** @type {Partial<Record<string, string>>} */
const ENDINGS = { stop: "Stopped", target: "Target reached", returned: "Stopped by itself" };

/** @param {State} state */
export function synthesisView(state) {
  const displayed = displayedRun(state);
  return {
    transport: transportOf(state, "run", displayed.isWorking),
    status: statusOf(state, displayed),
    tray: trayView(state),
    ...(displayed.problem && designView(state, displayed, displayed.problem)),
  };
}

/**
 * @param {State} state
 * @param {Displayed} displayed
 * @param {ProblemView} problem
 */
function designView(state, displayed, problem) {
  const { frame, final, isWorking, isStale } = displayed;
  const { display, setups, run } = state;
  const { beam, spec } = problem;
  const design = frame?.shot ?? problem.reference;
  const colour = frame ? `algorithm-${spec.algorithm.name}` : "accent";
  const cut = chosenCut(beam, design, nullsOf(problem), state.choices);
  const population = display.population ? frame?.population : undefined;
  const curves = {
    layers: layersOf(state, displayed, problem, colour),
    cut,
    bottom: bottomFor(problem),
    cloud: population && { population, beam, colour },
  };
  const shaded = sidelobeSpans(problem, cut);
  const figures = figureTiles({
    metrics: design.metrics,
    reference: frame ? problem.reference.metrics : null,
    referenceName: spec.control.kind === "phase" ? "taper" : "uniform",
    beam,
    planeCount: coveredPlanes(problem).length,
    nulls: spec.goal.nulls,
    isPlanar: isPlanar(design),
    isPending: frame ? !final : Boolean(setups.synthesis.preview?.partial),
  });
  // The colours of the steering's phases would hide which elements are on.
  const showsSwitches = spec.control.kind === "thinning" && isPlanar(design);
  const hasPhases =
    ["phase", "complex"].includes(spec.control.kind) || (!showsSwitches && design.phases_deg.some(Boolean));
  const areMixed = spec.goal.nulls.length > 0 && ["amplitude", "complex"].includes(spec.control.kind);
  const isPlainlyAimed = !beam.angle_deg && !beam.difference && !design.metrics.grating_lobes_deg.length;
  const tiles = sortedTiles(
    [...figures, ...gapTiles(state, displayed, problem)],
    isPlainlyAimed || beam.shape ? ["peak_deg"] : [],
  );
  const shape = shapeOf(beam, design);
  const arrangement = synthesisArrangement(shape, Boolean(population), display);
  const isPlaced = placedIn(arrangement);
  return {
    layout: { shape },
    arrangement,
    phase: isWorking ? "working" : isStale ? "stale" : !frame ? "preview" : final ? "done" : "playing",
    name: problemName(problem),
    tiles: tiles.key,
    verdict: runVerdict(state, displayed, problem),
    notes: { lines: [...runNotes(state, displayed, problem), ...nullList(design.metrics)], tiles: tiles.others },
    switches: {
      "overlay-optimum": { isOffered: Boolean(frame && optimumOf(run)), isOn: display.optimum },
      "magnify-top": { isOffered: Boolean(cut.shape), isOn: display.magnified },
      population: { isOffered: "population" in spec.algorithm, isOn: display.population },
    },
    planes: cut,
    pattern: isPlaced("pattern") && {
      ...curves,
      shaded,
      isMagnified: display.magnified,
      // While a run works, its own mask and nulls are displayed, and those would not follow a drag.
      handles: isWorking
        ? {}
        : { shape: cut.shape, nulls: nullsAt("goal.nulls", nullsOf(problem)), setsDepth: true, room: shaded },
    },
    sky: beam.mapped && {
      design,
      bottom: darkestBelow(design, expectedLevel(problem)),
      marks: marksOf(problem, isPlaced("pattern") || isPlaced("polar") ? cut : null),
      view: display.skyView,
    },
    genes: population && { population, colour, areMixed },
    polar: isPlaced("polar") && curves,
    convergence: isPlaced("convergence") && convergenceOf(state, displayed, problem, colour),
    weights: { design, colour, hasPhases, isRunning: Boolean(frame) && !final },
  };
}

/**
 * The optimum's design, if the run's lower bound is attained.
 * @param {State["run"]} run
 */
const optimumOf = (run) => (run?.bound && "attained" in run.bound && run.bound.attained ? run.bound.shot : undefined);

/** @type {(state: State, displayed: Displayed, problem: ProblemView, colour: string) => Layer[]} */
function layersOf(state, { frame, earlier }, { reference, beam, spec }, colour) {
  const { display, run } = state;
  const name = spec.control.kind === "phase" ? "Taper alone" : "Uniform";
  const others = keptLayers(state);
  if (earlier)
    others.push({ design: earlier.shot, name: "Earlier result", colour: "muted", dash: "dot", isThin: true });
  if (!frame) return [...others, { design: reference, name, colour }];
  const optimum = display.optimum && optimumOf(run);
  return [
    // A narrow beam is no yardstick for a shaped one, and its lobes would hide the mask.
    ...(beam.shape ? [] : [{ design: reference, name, colour: "reference", isThin: true }]),
    ...others,
    ...(optimum ? [{ design: optimum, name: "Optimum", colour: "ink", dash: "dash", isThin: true }] : []),
    { design: frame.shot, name: labelOf(spec.algorithm), colour },
  ];
}

/**
 * The convex solver counts rounds. A thinning's optimum comes from evaluating every design.
 * @type {(state: State, spec: Spec) => boolean}
 */
const countsRounds = (state, { algorithm, control }) =>
  control.kind !== "thinning" && (algorithm.name === "optimum" || Boolean(resultOf(state)?.optimal));

/** @type {(state: State, displayed: Displayed) => { text: string, progress: number }} */
function statusOf(state, { problem, frame, final, isWorking }) {
  const job = state.jobs.run;
  if (isWorking && !(frame && state.run?.id === job?.request.id)) return { text: waitingLine(job), progress: 0 };
  if (!frame || !problem) return { text: idleLine(state), progress: 0 };
  const effort = `${count(frame.evaluations)} ${countsRounds(state, problem.spec) ? "rounds" : "evaluations"}`;
  let text = isSolver(problem.spec.algorithm) ? effort : `Generation ${count(frame.generation)} · ${effort}`;
  if (final) text = `${ENDINGS[final.ended_by] ?? "Done"} · ${effort} · ${fixed(final.seconds, 2, " s")}`;
  if (!isWorking && !resultOf(state)) text = `Interrupted · ${effort}`;
  return { text, progress: frame.progress };
}

/** @type {(state: State, displayed: Displayed, problem: ProblemView, colour: string) => Costs} */
function convergenceOf(state, { frame }, problem, colour) {
  const { algorithm, evaluations, goal } = problem.spec;
  const start = ("population" in algorithm && algorithm.population) || undefined;
  if (!frame) {
    const { metrics } = problem.reference;
    const other = otherLevel(metrics);
    const level = goal.cost === "peak" && !problem.beam.shape ? (other ?? metrics.sll_db) : null;
    return {
      curves: [],
      before:
        level == null ? undefined : { level, name: other == null ? "Sidelobes before" : "Other sidelobes before" },
      covers: [level ?? 0, expectedLevel(problem)],
      start,
      end: evaluations,
      note: "Press Run to watch the cost fall",
    };
  }
  const [{ history, median, frames, result }] = state.playbacks.run.tracks;
  const bound = state.run?.bound;
  const lowest = bound?.cost ?? (result || goal.cost !== "peak" ? null : expectedLevel(problem));
  const reached = frame.evaluations;
  const middle = { pairs: median, reached, name: "Population median", colour, width: 0.6, dash: "dot" };
  return {
    curves: [{ pairs: history, reached, name: "Best", colour, width: 1.2 }, ...(median.length ? [middle] : [])],
    bound,
    covers: [history[0]?.[1] ?? 0, median[0]?.[1], history.at(-1)?.[1], lowest],
    start,
    end: isSolver(algorithm) ? frames[frames.length - 1].evaluations : evaluations,
    unit: countsRounds(state, problem.spec) ? "Solver rounds" : "Evaluations",
  };
}

/** @type {(state: State, plot: string) => string | undefined} */
export function synthesisCaption(state, plot) {
  const { problem, frame, earlier, final } = displayedRun(state);
  if (!problem) return undefined;
  const result = resultOf(state);
  const own = frame ? runCaption(problem.spec, result, final ? null : frame) : previewCaption(problem.spec);
  if (!["pattern", "polar"].includes(plot)) return own;
  const others = keptCaptions(state);
  if (earlier && state.run) others.push(otherRunCaption("Earlier result", state.run.problem.spec, result));
  return [own, ...others].join(" ");
}
