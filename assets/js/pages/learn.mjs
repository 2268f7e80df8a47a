// The Learn page: each lesson's live picture, and the way from a lesson to its exercise.
import { coupling, flatTop, outline, taper, thinning } from "../panels/lessons/designs.mjs";
import { Figure } from "../panels/lessons/figure.mjs";
import { grating } from "../panels/lessons/grating.mjs";
import { monopulse, nullError, phasors } from "../panels/lessons/phasors.mjs";
import { population, seeds } from "../panels/lessons/searches.mjs";
import { forgetAddress } from "../services/links.mjs";
import { startLesson, wantLesson } from "../state/lessons.mjs";
import { dispatch, getState } from "../state/store.mjs";

/** @import { Picture } from "../panels/lessons/figure.mjs" */

/** @type {Record<string, Picture>} By their names in synth/web/lessons/content.py. */
const PICTURES = {
  phasors,
  grating,
  taper,
  null: nullError,
  thinning,
  monopulse,
  outline,
  flat_top: flatTop,
  coupling,
  population,
  seeds,
};
/** @type {Figure[]} */
let figures = [];

/** @type {import("./page.mjs").Page} */
export const learn = {
  mount() {
    for (const figure of figures) figure.release();
    figures = [...document.querySelectorAll("figure")].map(
      (element) => new Figure(element, PICTURES[element.dataset.picture ?? ""]),
    );
    figures[getState().wantedLesson - 1]?.goTo();
    dispatch(wantLesson, 0);
  },
  /** Each picture follows its own slider, so it needs drawing here only when its size or its look has changed. */
  draw(_, isForced) {
    if (isForced) for (const figure of figures) figure.draw();
    return false;
  },
  commands: {
    "start-lesson"(carried, source) {
      // A link that was opened in another tab must not cost this one its runs.
      if (source.querySelector("a")?.href !== location.href) return;
      const lesson = JSON.parse(carried);
      forgetAddress(lesson.pages[0]);
      dispatch(startLesson, lesson);
    },
  },
};
