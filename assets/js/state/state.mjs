// What the state holds, and how it starts. It is plain data and is never changed in place, so a copy of any part is free.

/** @import * as Sent from "../messages.d.ts" */
/** @import { Job } from "./jobs.mjs" */
/** @import { Kept, StoredRun } from "./kept.mjs" */
/** @import { Playback } from "./playback.mjs" */
/** @import { Timeline } from "./timeline.mjs" */
/** @import { Snapshot } from "./undo.mjs" */

/** @typedef {"synthesis" | "explore" | "compare" | "landscape"} SetupPage A page that has a form. */
/** @typedef {SetupPage | "papers" | "learn"} PageName */
/** @typedef {Record<string, any>} Draft What a form holds. It may be incomplete or wrong, and the server judges it. */

/**
 * @template Preview
 * @typedef {object} Setup
 * @property {Draft} draft
 * @property {Preview | null} preview The server's view of the last draft that it accepted.
 * @property {Draft | null} previewed That draft.
 * @property {boolean} isSlow Whether the server has kept the present draft waiting for long enough to notice.
 * @property {string | null} error The server's objection to the present draft.
 * @property {Sent.Notice[]} notices The fields that the objection concerns.
 * @property {number} origin It rises when the draft is replaced as a whole, which makes earlier previews worthless.
 * @property {number} formVersion It rises when the form needs drawing again, since its fields may have changed.
 * @property {boolean} isTyping Whether the last edit was a key in a box, so that more may follow.
 */

/**
 * @typedef {object} Run The run that Synthesize displays.
 * @property {string | null} id Its job's, or null if it was opened from a file or the history.
 * @property {Sent.ProblemView} problem
 * @property {Sent.RunView["floor"]} bound The lower bound of its cost.
 */

/**
 * @typedef {object} Study The comparison or the sweep that Compare displays.
 * @property {string | null} id
 * @property {Draft} draft The one that started it.
 * @property {Sent.ProblemView} [problem]
 * @property {Sent.RunView["floor"]} [bound]
 * @property {Sent.Comparison} [comparison]
 * @property {Sent.SweepSummary} [sweep]
 */

/** @typedef {{ axis: "parameter" | "series", draft: Draft }} SweepQuestion */
/** @typedef {{ point: number[], cost: number, name: string }} Probe A place on a landscape whose pattern is shown. */

/**
 * @typedef {object} Display How things are shown. None of it changes a result.
 * @property {"light" | "dark"} theme
 * @property {boolean} lecture
 * @property {boolean} expert
 * @property {boolean} polar
 * @property {boolean} population
 * @property {boolean} optimum
 * @property {boolean} magnified
 * @property {boolean} tray
 * @property {boolean} closeUp
 * @property {boolean} narrow Whether the window is as narrow as a phone.
 * @property {boolean} tall Whether it has room for a plot under the main one.
 * @property {string} skyView
 * @property {string} pace The seconds that a run's playback takes.
 */

/**
 * @typedef {object} State
 * @property {PageName | null} page
 * @property {string} notice A line about the user's last action.
 * @property {Display} display
 * @property {Record<string, string>} choices The open page's pickers, by name.
 * @property {{ synthesis: Setup<Sent.SynthesisPreview>, explore: Setup<Sent.ExplorationPreview>,
 *   compare: Setup<Sent.StudyPreview>, landscape: Setup<Sent.LandscapePreview> }} setups
 * @property {Record<"run" | "study" | "papers", Job | null>} jobs
 * @property {Record<"run" | "study", Playback>} playbacks
 * @property {Run | null} run
 * @property {Study | null} study
 * @property {SweepQuestion | null} sweepQuestion An axis of the sweep whose values the server is yet to suggest.
 * @property {StoredRun[]} history
 * @property {Kept[]} kept
 * @property {number} knownLevel Explore's last measured sidelobe level, which holds the axes until the next comes.
 * @property {{ searched: { preview: Sent.LandscapePreview, terrain: Sent.Terrain } | null, timeline: Timeline,
 *   revealed: { generation: number, count: number }, playsNext: boolean, probes: (Probe | null)[] }} landscape
 *   `revealed` says how many marks of the step from one generation are displayed.
 * @property {{ byNumber: Record<number, Sent.PaperView>, progress: Sent.PapersProgress | null, error: string,
 *   jobRows: Sent.PaperRow[] }} papers
 * @property {Sent.Lecture} lecture The one that this user is preparing.
 * @property {{ lecture: Sent.Lecture, index: number } | null} presented The lecture that is open, and its present step.
 * @property {number} openedSteps It rises whenever a step is opened, even the present one again.
 * @property {{ past: Snapshot[], future: Snapshot[] }} undo
 * @property {{ paths: string } | null} gesture What the drag or the typing in hand is changing. Each edit makes a new one.
 */

/** @type {Setup<never>} */
export const NO_SETUP = {
  draft: {},
  preview: null,
  previewed: null,
  isSlow: false,
  error: null,
  notices: [],
  origin: 0,
  formVersion: 0,
  isTyping: false,
};

/** @type {Playback} */
export const NO_PLAYBACK = { tracks: [], place: 0, isPlaying: false, isInstant: false };

/** @type {SetupPage[]} */
export const SETUP_PAGES = ["synthesis", "explore", "compare", "landscape"];

/** @type {State} */
export const INITIAL = {
  page: null,
  notice: "",
  display: {
    theme: "light",
    lecture: false,
    expert: false,
    polar: false,
    population: false,
    optimum: false,
    magnified: false,
    tray: false,
    closeUp: false,
    narrow: false,
    tall: false,
    skyView: "map",
    pace: "5",
  },
  choices: {},
  setups: { synthesis: NO_SETUP, explore: NO_SETUP, compare: NO_SETUP, landscape: NO_SETUP },
  jobs: { run: null, study: null, papers: null },
  playbacks: { run: NO_PLAYBACK, study: NO_PLAYBACK },
  run: null,
  study: null,
  sweepQuestion: null,
  history: [],
  kept: [],
  knownLevel: 0,
  landscape: {
    searched: null,
    timeline: { at: 0, goal: 0, last: 0, isPlaying: false },
    revealed: { generation: 0, count: 0 },
    playsNext: false,
    probes: [null, null],
  },
  papers: { byNumber: {}, progress: null, error: "", jobRows: [] },
  lecture: { title: "", steps: [] },
  presented: null,
  openedSteps: 0,
  undo: { past: [], future: [] },
  gesture: null,
};

/**
 * The open page, if it has a form.
 * @param {State} state
 */
export const setupPageOf = ({ page }) => SETUP_PAGES.find((name) => name === page);
