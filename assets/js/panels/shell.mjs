// What lies round every page: the theme and the modes, the banners, and the strip with a lesson's exercise.
import { button, say, slot } from "../dom.mjs";

/** @import { Lesson } from "../state/state.mjs" */

const root = document.documentElement;

// The page below the strip is as tall as the window, less this.
const stripHeights = new ResizeObserver(([{ borderBoxSize }]) =>
  root.style.setProperty("--lesson-strip", `${borderBoxSize[0].blockSize}px`),
);
// On a phone the pattern is pinned under the toolbar, whose height depends on how its buttons wrap.
const toolbarHeights = new ResizeObserver(([{ borderBoxSize }]) =>
  root.style.setProperty("--toolbar", `${borderBoxSize[0].blockSize}px`),
);

/** Call it when a page has appeared. */
export function measureShell() {
  const [strip, toolbar] = [slot("lesson-strip"), document.querySelector(".workbench .toolbar")];
  toolbarHeights.disconnect();
  if (toolbar) toolbarHeights.observe(toolbar);
  if (strip) stripHeights.observe(strip);
}

export const SHELL = {
  /** @param {{ theme: string, modes: Record<string, boolean> }} look */
  look({ theme, modes }) {
    root.dataset.bsTheme = theme;
    for (const [mode, isOn] of Object.entries(modes)) {
      root.classList.toggle(`${mode}-mode`, isOn);
      button(mode)?.setAttribute("aria-pressed", String(isOn));
    }
  },

  /** @param {{ error: string, notice: string }} banners */
  banners({ error, notice }) {
    say("error", error);
    say("notice", notice);
  },

  /** @param {{ lesson: Lesson | null }} strip */
  strip({ lesson }) {
    slot("lesson-strip")?.toggleAttribute("hidden", !lesson);
    if (!lesson) return;
    say("lesson-title", `${lesson.title}.`);
    say("lesson-exercise", lesson.exercise);
    slot("lesson-next")?.toggleAttribute("hidden", lesson.isLast);
  },
};
