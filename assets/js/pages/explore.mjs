// The Explore page.
import { importCommands } from "../dialogs/weights.mjs";
import { drawImpedance } from "../panels/impedance.mjs";
import { drawPattern } from "../panels/pattern/pattern.mjs";
import { drawPolar } from "../panels/pattern/polar.mjs";
import { drawSky } from "../panels/sky/sky.mjs";
import { STAGE } from "../panels/stage.mjs";
import { drawNotes, drawTiles } from "../panels/tiles.mjs";
import { drawTray } from "../panels/tray.mjs";
import { drawWeightTable } from "../panels/weight-table.mjs";
import { drawWeights } from "../panels/weights.mjs";
import { drawZeros } from "../panels/zeros/zeros.mjs";
import { chosenCut } from "../physics/cut.mjs";
import { look } from "../plot/plots.mjs";
import { exportDesign } from "../services/downloads.mjs";
import { visit } from "../services/links.mjs";
import {
  addInterferer,
  dropWeights,
  editWeight,
  moveZeros,
  switchElement,
  synthesizeLayout,
} from "../state/explore.mjs";
import { pick } from "../state/shell.mjs";
import { dispatch, getState } from "../state/store.mjs";
import { explorationCaption } from "../text/caption.mjs";
import { connect } from "../view/connect.mjs";
import { exploreView } from "../view/explore.mjs";
import { keptCaptions } from "../view/tray.mjs";
import { dragEdits, inNextFrame, trayCommands, whenSettled } from "./page.mjs";

/** @import { Edits } from "../panels/sky/input.mjs" */

const drag = dragEdits("explore");
const preview = () => getState().setups.explore.preview;

/** @type {Edits} */
const MAP_EDITS = {
  steer: (theta, phi) => drag.put({ "beam.steer_deg": theta, "beam.phi_deg": phi }),
  finish: drag.finish,
};

/** @param {Parameters<typeof drawWeightTable>[0]} shown */
const drawTable = (shown) => drawWeightTable(shown, (...cell) => dispatch(editWeight, ...cell));

/** @param {number} angle */
function onPatternClick(angle) {
  if (preview()?.adaptation) dispatch(addInterferer, angle);
}

/** @type {import("./page.mjs").Page} */
export const explore = {
  draw: connect(exploreView, {
    ...STAGE,
    tray: drawTray,
    tiles: (tiles) => drawTiles(tiles),
    notes: drawNotes,
    pattern: (pattern) => drawPattern(pattern, { drag, shapePath: "beam.shape", onClick: onPatternClick }),
    zeros: (zeros) => drawZeros(zeros, (moved) => dispatch(moveZeros, moved)),
    polar: inNextFrame(drawPolar),
    impedance: (impedance) => drawImpedance(impedance, (number) => dispatch(pick, "scanned", number)),
    weights: inNextFrame(({ design, colour, hasPhases }) =>
      drawWeights(design, look().colour(colour), hasPhases, (/** @type {number} */ index) =>
        dispatch(switchElement, index),
      ),
    ),
    sky: (sky) => drawSky(sky, sky.isFixed ? {} : MAP_EDITS),
    // The array may have got a map of its own in the meantime.
    minorSky: whenSettled((sky) => preview()?.beam.mapped || drawSky(sky)),
    table: whenSettled(drawTable),
  }),
  caption(state, plot) {
    const shown = state.setups.explore.preview;
    const others = ["pattern", "polar"].includes(plot) ? keptCaptions(state) : [];
    return shown ? [explorationCaption(shown), ...others].join(" ") : undefined;
  },
  commands: {
    ...importCommands,
    ...trayCommands,
    "drop-weights": () => dispatch(dropWeights),
    "add-interferer": () => dispatch(addInterferer, preview()?.shot.metrics.sll_deg ?? 45),
    "turn-page"(page) {
      dispatch(pick, "table", page);
      // The next click must find the new page's buttons.
      const { table } = exploreView(getState());
      if (table) drawTable(table);
    },
    "synthesize-layout"() {
      const before = getState().setups.synthesis;
      dispatch(synthesizeLayout);
      if (getState().setups.synthesis !== before) visit("synthesis");
    },
    export(form) {
      const shown = preview();
      if (!shown) return;
      const { shot: design, ideal, beam, setup, turning } = shown;
      // A file holds the user's own positions, however the plots are turned.
      const weights = { ...design, positions: turning ? ideal.positions : design.positions };
      const own = { element: setup.array.element, peak: design.peak, axes: turning?.axes };
      exportDesign(form, weights, own, chosenCut(beam, design, [], getState().choices));
    },
  },
};
