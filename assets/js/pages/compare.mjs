// The Compare page.
import { say } from "../dom.mjs";
import { drawAnswer } from "../panels/compare/answer.mjs";
import { drawBoxes, drawCurves, drawSweep } from "../panels/compare/study.mjs";
import { comparisonTables, drawTable, OUTCOMES, sweepTables } from "../panels/compare/study-tables.mjs";
import { drawTarget } from "../panels/compare/target.mjs";
import { drawCostCurves } from "../panels/costs.mjs";
import { drawPattern } from "../panels/pattern/pattern.mjs";
import { drawSky } from "../panels/sky/sky.mjs";
import { STAGE } from "../panels/stage.mjs";
import { drawNotes } from "../panels/tiles.mjs";
import { drawTransport } from "../panels/transport.mjs";
import { drawTray } from "../panels/tray.mjs";
import { ask } from "../services/api.mjs";
import { exportTable } from "../services/downloads.mjs";
import { newTicket } from "../services/identity.mjs";
import { reset } from "../state/choices.mjs";
import { stopOtherJob } from "../state/jobs.mjs";
import { addNullOnSidelobe } from "../state/nulls.mjs";
import { dispatch, getState, watch } from "../state/store.mjs";
import { addEntry, applyPreset, receiveSweepValues, specOfRun, startStudy, stopStudy } from "../state/study.mjs";
import { compareCaption, compareView } from "../view/compare.mjs";
import { connect } from "../view/connect.mjs";
import { dragEdits, openRun, playbackCommands, seekIn, trayCommands } from "./page.mjs";

/** @import { Study } from "../state/state.mjs" */

/** Settles when a newly chosen axis of the sweep has its values. */
let suggesting = Promise.resolve();

watch(
  (state) => state.sweepQuestion,
  (question) => {
    if (!question) return;
    suggesting = ask("sweep_values", question).then((reply) =>
      dispatch(receiveSweepValues, question, "error" in reply ? [] : reply.values),
    );
  },
);

/** @param {string} key */
const openRunAt = (key) => openRun(specOfRun(getState(), key));

/** @type {(study: Partial<Study>) => Record<string, Parameters<typeof drawTable>[1]>} */
const tablesOf = ({ sweep, comparison }) =>
  sweep ? sweepTables(sweep) : comparison ? comparisonTables(comparison) : {};

/** @param {Partial<Study>} study */
function drawTables(study) {
  for (const [name, content] of Object.entries(tablesOf(study))) drawTable(name, content);
}

/** @type {import("./page.mjs").Page} */
export const compare = {
  draw: connect(compareView, {
    ...STAGE,
    transport: drawTransport,
    tray: drawTray,
    notes: drawNotes,
    problem: (words) => say("problem", words),
    pattern: (pattern) => drawPattern(pattern, { drag: dragEdits("compare"), shapePath: "spec.goal.shape" }),
    sky: drawSky,
    race: (costs) => drawCostCurves("race", costs),
    answer: drawAnswer,
    seeds({ comparison, bound }) {
      drawTables({ comparison });
      drawCurves(comparison, bound);
      drawBoxes(comparison, bound, openRunAt);
      drawTarget(comparison);
    },
    sweep({ sweep, outcome }) {
      drawTables({ sweep });
      drawSweep(sweep, outcome, Reflect.get(OUTCOMES, outcome), openRunAt);
    },
  }),
  caption: compareCaption,
  seek: seekIn("study"),
  commands: {
    ...playbackCommands("study"),
    ...trayCommands,
    async run() {
      await suggesting;
      dispatch(startStudy, newTicket());
    },
    stop() {
      dispatch(stopStudy);
      dispatch(stopOtherJob);
    },
    // Only what is in sight goes back to its defaults.
    reset: () =>
      dispatch(
        reset,
        "compare",
        document.querySelector(".problem-fold[open]") ? {} : { spec: getState().setups.synthesis.draft },
      ),
    "add-null": () => dispatch(addNullOnSidelobe, "compare"),
    "add-entry": () => dispatch(addEntry),
    preset: (values) => dispatch(applyPreset, JSON.parse(values)),
    "open-run": openRunAt,
    "save-table": (name) => exportTable(name, tablesOf(getState().study ?? {})[name]),
  },
};
