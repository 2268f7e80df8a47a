// The Learn page: each lesson's live picture.
import { coupling, flatTop, outline, taper, thinning } from "../panels/lessons/designs.mjs";
import { Figure } from "../panels/lessons/figure.mjs";
import { grating } from "../panels/lessons/grating.mjs";
import { monopulse, nullError, phasors } from "../panels/lessons/phasors.mjs";
import { population, seeds } from "../panels/lessons/searches.mjs";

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
  },
  /** Each picture follows its own slider, so it needs drawing here only when its size or its look has changed. */
  draw(_, isForced) {
    if (isForced) for (const figure of figures) figure.draw();
    return false;
  },
  commands: {},
};
