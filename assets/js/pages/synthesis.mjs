// The Synthesize page.
import { download } from "../dom.mjs";
import { drawCostCurves } from "../panels/costs.mjs";
import { drawGenes } from "../panels/genes.mjs";
import { drawPattern } from "../panels/pattern/pattern.mjs";
import { drawPolar } from "../panels/pattern/polar.mjs";
import { drawSky } from "../panels/sky/sky.mjs";
import { STAGE } from "../panels/stage.mjs";
import { drawNotes, drawTiles } from "../panels/tiles.mjs";
import { drawTransport } from "../panels/transport.mjs";
import { drawTray } from "../panels/tray.mjs";
import { drawWeights } from "../panels/weights.mjs";
import { chosenCut } from "../physics/cut.mjs";
import { look } from "../plot/plots.mjs";
import { exportDesign } from "../services/downloads.mjs";
import { newTicket } from "../services/identity.mjs";
import { visit } from "../services/links.mjs";
import { stopOtherJob } from "../state/jobs.mjs";
import { addNullInCut, addNullInSky, addNullOnSidelobe } from "../state/nulls.mjs";
import { displayedRun, exploreDesign, resultOf, startRun, stopRun, togglePopulation } from "../state/run.mjs";
import { removeItem } from "../state/setups.mjs";
import { notify, setDisplay, toggle } from "../state/shell.mjs";
import { dispatch, getState } from "../state/store.mjs";
import { pythonFor } from "../text/python.mjs";
import { connect } from "../view/connect.mjs";
import { synthesisCaption, synthesisView } from "../view/synthesis.mjs";
import { dragEdits, playbackCommands, seekIn, trayCommands } from "./page.mjs";

/** @import { Edits } from "../panels/sky/input.mjs" */

const drag = dragEdits("synthesis");

/** @type {Edits} */
const MAP_EDITS = {
  steer: (theta, phi) => drag.put({ "goal.steer_deg": theta, "goal.steer_phi_deg": phi }),
  addNull: (theta, phi) => dispatch(addNullInSky, theta, phi),
  moveNull: (index, theta, phi) =>
    drag.put({ [`goal.nulls.${index}.angle_deg`]: theta, [`goal.nulls.${index}.phi_deg`]: phi }),
  removeNull: (index) => dispatch(removeItem, "synthesis", `goal.nulls.${index}`),
  finish: drag.finish,
};

/** @type {import("./page.mjs").Page} */
export const synthesis = {
  draw: connect(synthesisView, {
    ...STAGE,
    transport: drawTransport,
    tray: drawTray,
    tiles: (tiles) => drawTiles(tiles),
    notes: drawNotes,
    pattern: (pattern) =>
      drawPattern(pattern, {
        drag,
        shapePath: "goal.shape",
        onClick: (angle, cut) => dispatch(addNullInCut, cut, angle),
      }),
    sky: (sky) => drawSky(sky, MAP_EDITS),
    genes: drawGenes,
    polar: drawPolar,
    convergence: (costs) => drawCostCurves("convergence", costs),
    weights: ({ design, colour, hasPhases, isRunning }) =>
      drawWeights(design, look().colour(colour), hasPhases, undefined, isRunning),
  }),
  caption: synthesisCaption,
  seek: seekIn("run"),
  commands: {
    ...playbackCommands("run"),
    ...trayCommands,
    run: () => dispatch(startRun, newTicket()),
    stop() {
      dispatch(stopRun);
      dispatch(stopOtherJob);
    },
    population: () => dispatch(togglePopulation, newTicket()),
    "hide-population": () => dispatch(setDisplay, { population: false }),
    "overlay-optimum": () => dispatch(toggle, "optimum"),
    "add-null": () => dispatch(addNullOnSidelobe, "synthesis"),
    export: exportRun,
    explore() {
      dispatch(exploreDesign);
      visit("explore");
    },
  },
};

/** @param {string} form */
function exportRun(form) {
  const state = getState();
  const { problem, frame, final } = displayedRun(state);
  const result = resultOf(state);
  if (form === "result" || form === "python") {
    if (!result) dispatch(notify, "There is no finished result yet. Press Run first.");
    else if (form === "python") download("repeat_run.py", pythonFor(result));
    else download("result.json", JSON.stringify(result));
  } else if (problem) {
    const design = frame?.shot ?? problem.reference;
    exportDesign(form, final ?? design, design, chosenCut(problem.beam, design, [], state.choices));
  }
}
