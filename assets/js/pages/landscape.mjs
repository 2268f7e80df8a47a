// The Landscape page.
import { say, slot } from "../dom.mjs";
import { drawDescent } from "../panels/landscape/descent.mjs";
import { drawDesigns } from "../panels/landscape/design.mjs";
import { SearchMap } from "../panels/landscape/map.mjs";
import { drawTimeline } from "../panels/landscape/timeline.mjs";
import { STAGE } from "../panels/stage.mjs";
import { ask } from "../services/api.mjs";
import {
  moveTimeline,
  moveWithoutMarks,
  nextSeed,
  probe,
  receiveSearches,
  stepBack,
  stepForward,
} from "../state/landscape.mjs";
import { receivePreview } from "../state/setups.mjs";
import { pick, toggle } from "../state/shell.mjs";
import { dispatch, getState, watch } from "../state/store.mjs";
import { atGeneration, fromStart, paused, playedOrPaused } from "../state/timeline.mjs";
import { connect } from "../view/connect.mjs";
import { landscapeCaption, landscapeView } from "../view/landscape.mjs";

/** @import { Terrain } from "../messages.d.ts" */

const LESS_MOTION = matchMedia("(prefers-reduced-motion: reduce)");
/** @type {Map<string, Terrain>} A landscape's map is far larger than its searches, so it is fetched once. */
const terrains = new Map();
/** @type {SearchMap[]} */
let maps = [];

watch(
  ({ setups }) => setups.landscape.preview,
  async (preview) => {
    if (!preview) return;
    const { landscape } = preview.setup;
    const terrain = terrains.get(landscape) ?? (await ask("terrain", { landscape }));
    // An error makes the set-up ask again when the server is back.
    if ("error" in terrain) return dispatch(receivePreview, "landscape", getState().setups.landscape, terrain);
    terrains.set(landscape, terrain);
    dispatch(receiveSearches, preview, terrain);
  },
);

/** @type {import("./page.mjs").Page} */
export const landscape = {
  mount() {
    dispatch(moveTimeline, atGeneration, Math.round(getState().landscape.timeline.at));
    maps = ["first", "second"].map(
      (name, at) =>
        new SearchMap(
          /** @type {HTMLElement} */ (slot(name)),
          (place) => dispatch(probe, at, place),
          (member) => dispatch(pick, "followed", member),
        ),
    );
  },
  draw: connect(landscapeView, {
    ...STAGE,
    description: (text) => say("description", text),
    timeline: drawTimeline,
    first: (search) => maps[0].draw(search),
    second: (search) => maps[1].draw(search),
    design: drawDesigns,
    descent: drawDescent,
  }),
  caption: landscapeCaption,
  seek: (scrubber) => dispatch(moveWithoutMarks, atGeneration, scrubber.valueAsNumber),
  commands: {
    run: () => dispatch(moveWithoutMarks, fromStart),
    pause: () => dispatch(moveWithoutMarks, playedOrPaused),
    stop: () => dispatch(moveTimeline, paused),
    step: () => dispatch(stepForward, LESS_MOTION.matches),
    back: () => dispatch(stepBack, LESS_MOTION.matches),
    "close-up": () => dispatch(toggle, "closeUp"),
    "next-seed": () => dispatch(nextSeed),
  },
};
