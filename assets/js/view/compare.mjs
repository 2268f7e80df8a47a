// What the Compare page shows: a race, the answer over many seeds, or a sweep.
import { same } from "../data.mjs";
import { chosenCut } from "../physics/cut.mjs";
import { leavesLobesOut, otherLevel } from "../physics/grating.mjs";
import { allowsRipple } from "../physics/mask.mjs";
import { nullsOf, sidelobeSpans } from "../physics/region.mjs";
import { isActive } from "../state/jobs.mjs";
import { framesOf, isAtEnd, isRolling } from "../state/playback.mjs";
import { displayedStudy } from "../state/study.mjs";
import { comparisonCaption, previewCaption, sweepCaption } from "../text/caption.mjs";
import { count, withMinus } from "../text/numbers.mjs";
import { problemInWords } from "../text/problem.mjs";
import { problemName } from "../text/setup-name.mjs";
import { controlWarning } from "../text/shaped.mjs";
import { costAt, idleLine, marksOf, shapeOf, transportOf, waitingLine } from "./common.mjs";
import { bottomFor, darkestBelow, expectedLevel } from "./levels.mjs";
import { entryStyles } from "./styles.mjs";
import { keptLayers, trayView } from "./tray.mjs";

/** @import { Comparison, ProblemView, StudyPreview, SweepSummary } from "../messages.d.ts" */
/** @import { Costs } from "../panels/costs.mjs" */
/** @import { Layer } from "../panels/pattern/curves.mjs" */
/** @import { State, Study } from "../state/state.mjs" */
/** @import { Verdict } from "./verdict.mjs" */

/** @type {Partial<Record<string, string>>} */
const WORDS = { running: "Working", stopped: "Stopped", failed: "Failed", done: "Done" };
const LOBES_ASIDE =
  "The costs and the optimum leave out the grating lobes, which no weights can remove; the sidelobe level includes them.";

/** @param {State} state */
export function compareView(state) {
  const { draft, preview } = state.setups.compare;
  const study = displayedStudy(state);
  const playback = state.playbacks.study;
  const isWorking = isActive(state.jobs.study);
  const isSweep = draft.mode === "sweep";
  const comparison = study?.comparison?.entries.some((entry) => entry.seeds.length) ? study.comparison : undefined;
  const race = playback.tracks.length ? study?.comparison : undefined;
  const problem = (race && study?.problem) || preview?.scene;
  const hasLobesAside = study?.problem && leavesLobesOut(study.problem);
  // Every entry has the same problem, and so the same notes.
  const notes = study?.problem ? (playback.tracks[0]?.result?.notes ?? []) : [];
  const bound = study?.bound?.cost === null && !study.bound.infeasible ? [study.bound.reason] : [];
  return {
    layout: {
      tray: state.display.tray,
      shows: isSweep ? (study ? "sweep" : "sweep-preview") : comparison ? "comparison" : "race",
      ...(problem && { shape: shapeOf(problem.beam, problem.reference) }),
    },
    phase: isWorking ? "working" : study ? (isRolling(playback) ? "playing" : "done") : "preview",
    transport: transportOf(state, "study", isWorking),
    status: statusOf(state, study),
    problem: preview && problemInWords(preview.scene),
    verdict: verdictOf(state, study),
    notes: { lines: [...(hasLobesAside ? [LOBES_ASIDE] : []), ...bound, ...notes].map(withMinus), tiles: [] },
    tray: trayView(state),
    name: study?.problem
      ? problemName(study.problem, study)
      : preview && problemName(preview.scene, { labels: preview.labels, isSweep }),
    ...(problem && patternsOf(state, problem, race)),
    race: race && study ? raceOf(state, race, study) : preview && startingLine(preview),
    answer: comparison && { comparison, isWorking },
    seeds: comparison && { comparison, bound: study?.bound },
    sweep: study?.sweep && { sweep: study.sweep, outcome: state.choices.outcome },
  };
}

/** @type {(state: State, study: Study | null) => { text: string, progress: number }} */
function statusOf(state, study) {
  const job = state.jobs.study;
  const { state: stage = "", done = 0, total = 0 } = job?.status ?? {};
  const groups = study?.sweep?.series.flatMap((series) => series.points) ?? study?.comparison?.entries ?? [];
  const finished = groups.map(({ seeds }) => seeds.length).reduce((sum, runs) => sum + runs, 0);
  const idle = isActive(job) ? waitingLine(job) : idleLine(state);
  const text = study && WORDS[stage] ? `${WORDS[stage]} · ${count(finished)} runs finished` : idle;
  return { text, progress: total ? done / total : 0 };
}

/** @type {(state: State, study: Study | null) => Verdict} */
function verdictOf({ setups }, study) {
  const { draft, preview } = setups.compare;
  if (!study) {
    if (!preview) return { text: "" };
    const warning = controlWarning(preview.scene);
    const invitation = `Press Run for ${count(preview.runs)} runs, each with a seed of its own.`;
    return { text: warning || invitation, warns: Boolean(warning) };
  }
  if (!same(study.draft, draft)) {
    return { text: "The controls have changed, so these results are out of date. Press Run.", warns: true };
  }
  if (!study.sweep) return { text: study.bound?.cost === null && study.bound.infeasible ? study.bound.reason : "" };
  const key = "Each point is a run. The line joins the medians, and the band holds the middle half.";
  return { text: key + rippleMisses(study.sweep) };
}

/**
 * A run that breaks its mask can have low sidelobes, which the plot would show as a success.
 * @param {SweepSummary} sweep
 */
function rippleMisses({ series }) {
  const points = series.flatMap((each) => each.points).filter(({ spec }) => spec.goal.pattern === "shaped");
  const met = points.flatMap(
    ({ spec, runs }) => runs.ripple_db?.map((ripple) => allowsRipple(spec.goal.shape, ripple)) ?? [],
  );
  const missed = met.filter((isMet) => !isMet).length;
  return missed ? ` In ${missed} of ${met.length} runs the ripple is over its limit, which only the cost counts.` : "";
}

/**
 * @param {State} state
 * @param {ProblemView} problem
 * @param {Comparison | undefined} race
 */
function patternsOf(state, problem, race) {
  const { setups, choices, display } = state;
  const playback = state.playbacks.study;
  const frames = race ? framesOf(playback) : [];
  const styles = entryStyles(race?.entries.map((entry) => entry.name) ?? []);
  /** @type {Layer[]} */
  const layers = frames.map(({ shot: design }, at) => {
    return { design, name: race?.entries[at].label ?? "", ...styles[at], isThin: true };
  });
  const before = { design: problem.reference, name: "Before", colour: "reference", isThin: true };
  const cut = chosenCut(problem.beam, problem.reference, nullsOf(problem), choices);
  const costs = frames.map((frame, at) => costAt(playback.tracks[at].history, frame) ?? Infinity);
  const leader = race && layers[costs.indexOf(Math.min(...costs))];
  // A race shows its own mask, and a sweep that of its first point. Neither would follow a drag.
  const isFixed = race || setups.compare.draft.mode === "sweep";
  return {
    planes: cut,
    pattern: {
      layers: leader
        ? [...(cut.shape ? [] : [before]), ...keptLayers(state), ...layers]
        : [...keptLayers(state), before],
      cut,
      bottom: bottomFor(problem),
      shaded: sidelobeSpans(problem, cut),
      title: race ? "Patterns" : "The array before synthesis",
      isUnmarked: true,
      judged: leader && [...layers.filter((layer) => layer !== leader), leader].map(({ design }) => design),
      handles: isFixed ? {} : { shape: cut.shape },
    },
    sky: problem.beam.mapped && {
      design: (leader ?? before).design,
      bottom: darkestBelow(problem.reference, expectedLevel(problem)),
      marks: marksOf(problem, cut),
      title: leader ? `Whole sky of the leader, ${leader.name}` : "Whole sky before synthesis",
      view: display.skyView,
    },
  };
}

/** @type {(preview: StudyPreview) => Costs} */
function startingLine({ scene: problem, setup, labels }) {
  const { metrics } = problem.reference;
  const styles = entryStyles(setup.lineup.entries.map((entry) => entry.algorithm.name));
  return {
    curves: labels.map((name, at) => ({ pairs: [], reached: 0, name, ...styles[at] })),
    covers: [problem.beam.shape ? 0 : (otherLevel(metrics) ?? metrics.sll_db ?? 0), expectedLevel(problem)],
    start: 50,
    end: problem.spec.evaluations,
    note: "Press Run to start the race",
  };
}

/** @type {(state: State, comparison: Comparison, study: Study) => Costs} */
function raceOf({ playbacks: { study: playback }, choices }, { entries, spec }, { bound }) {
  const { tracks } = playback;
  const inSeconds = choices.clock === "seconds";
  // Every evaluation of a run takes about equally long.
  const rates = tracks.map(({ frames }) => {
    const { seconds, evaluations } = frames[frames.length - 1];
    return inSeconds ? seconds / evaluations : 1;
  });
  const slowest = Math.max(...rates);
  const styles = entryStyles(entries.map((entry) => entry.name));
  const curves = framesOf(playback).map(({ evaluations }, at) => ({
    pairs: tracks[at].history,
    reached: isAtEnd(playback) ? evaluations : (evaluations * slowest) / rates[at],
    rate: rates[at],
    name: entries[at].label,
    ...styles[at],
  }));
  return {
    curves,
    bound,
    covers: [bound?.cost, ...tracks.flatMap(({ history }) => [history[0]?.[1] ?? 0, history.at(-1)?.[1]])],
    start: Math.min(...tracks.map(({ frames }, at) => frames[0].evaluations * rates[at])),
    end: inSeconds ? Number((1.05 * spec.evaluations * slowest).toPrecision(2)) : spec.evaluations,
    unit: inSeconds ? "Seconds" : "Evaluations",
  };
}

/** @type {(state: State, plot: string) => string | undefined} */
export function compareCaption(state, plot) {
  const study = displayedStudy(state);
  const { preview } = state.setups.compare;
  const playback = state.playbacks.study;
  if (plot === "sweep") return study?.sweep && sweepCaption(study.sweep);
  const isRace = ["race", "pattern", "sky"].includes(plot);
  if (!study?.comparison || (isRace && !playback.tracks.length)) {
    return preview ? previewCaption(preview.scene.spec) : undefined;
  }
  return comparisonCaption(
    study.comparison,
    isRace ? { tracks: playback.tracks, frames: framesOf(playback) } : undefined,
  );
}
