// What lies round every page: the theme and the modes, the banners, another page's job, and a lecture's step.
import { button, say, setText, slot } from "../dom.mjs";

const root = document.documentElement;

// The page below the strip is as tall as the window, less this.
const stripHeights = new ResizeObserver(([{ borderBoxSize }]) =>
  root.style.setProperty("--step-strip", `${borderBoxSize[0].blockSize}px`),
);
// On a phone the pattern is pinned under the toolbar, whose height depends on how its buttons wrap.
const toolbarHeights = new ResizeObserver(([{ borderBoxSize }]) =>
  root.style.setProperty("--toolbar", `${borderBoxSize[0].blockSize}px`),
);

/** Call it when a page has appeared. */
export function measureShell() {
  const [strip, toolbar] = [slot("step-strip"), document.querySelector(".workbench .toolbar")];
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

  /** @param {{ label: string, old: string }} age */
  age({ label, old }) {
    document.querySelector("[data-page]")?.setAttribute("data-old", old);
    say("age", label);
  },

  /** @param {Record<"undo" | "redo", boolean>} offered */
  undo(offered) {
    for (const [name, isOffered] of Object.entries(offered)) button(name)?.toggleAttribute("disabled", !isOffered);
  },

  /** @param {{ going?: { line: string, stop: string } }} job One on another page. */
  job({ going }) {
    slot("job")?.toggleAttribute("hidden", !going);
    setText(button("show-job")?.firstChild, going?.line);
    setText(button("stop-job")?.lastChild, going?.stop);
  },

  /** @param {{ step: { title: string, text: string, number: number, count: number } | null }} strip */
  strip({ step }) {
    slot("step-strip")?.toggleAttribute("hidden", !step);
    if (!step) return;
    say("step-place", `${step.title ? `${step.title} ·` : "Step"} ${step.number} of ${step.count}`);
    say("step-text", step.text);
    button("previous-step")?.toggleAttribute("disabled", step.number === 1);
    button("next-step")?.toggleAttribute("disabled", step.number === step.count);
  },
};
