// The Learn page: each lesson's live picture, and the way from a lesson to its exercise.

import { coupling, flatTop, outline, taper, thinning } from "../lessons/designs.mjs";
import { Figure } from "../lessons/figure.mjs";
import { grating } from "../lessons/grating.mjs";
import { monopulse, nullError, phasors } from "../lessons/phasors.mjs";
import { population, seeds } from "../lessons/searches.mjs";
import { carry, takeWanted } from "../lessons/strip.mjs";
import { chooseSkyView } from "../sky/panel.mjs";
import * as compare from "./compare.mjs";
import * as explore from "./explore.mjs";
import * as synthesis from "./synthesis.mjs";

/** @import { Picture } from "../lessons/figure.mjs" */
/** @import { Lesson } from "../lessons/strip.mjs" */

/** @type {Record<string, Picture>} By their names in synth/web/lessons.py. */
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
/** @type {Record<string, { startClean: () => void, setup: { forget: () => void } }>} */
const PAGES = { synthesis, explore, compare };
/** @type {Figure[]} */
let figures = [];

export function mount() {
  for (const figure of figures) figure.release();
  figures = [...document.querySelectorAll("figure")].map(
    (element) => new Figure(element, PICTURES[element.dataset.picture ?? ""]),
  );
  figures[takeWanted() - 1]?.goTo();
}

export function draw() {
  for (const figure of figures) figure.draw();
}

export const actions = {
  "start-lesson"(/** @type {string} */ carried, /** @type {Element} */ source) {
    // A link that was opened in another tab must not cost this one its runs.
    if (source.querySelector("a")?.href !== location.href) return;
    /** @type {Lesson} */
    const lesson = JSON.parse(carried);
    for (const page of lesson.pages) PAGES[page].startClean();
    PAGES[lesson.pages[0]].setup.forget();
    chooseSkyView("map");
    carry(lesson);
  },
};
