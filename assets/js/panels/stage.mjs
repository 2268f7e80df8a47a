// The small parts that most pages have: lines of text, the progress bar, switches, and the page's own attributes.
import { button, say, slot } from "../dom.mjs";

/** @import { ChosenCut } from "../physics/cut.mjs" */
/** @import { Verdict } from "../view/verdict.mjs" */

const page = () => /** @type {HTMLElement} */ (document.querySelector("[data-page]"));

export const STAGE = {
  /**
   * Tell the stylesheet which plots the page has, and which of them leads.
   * @param {Record<string, string | boolean | undefined>} attributes
   */
  layout(attributes) {
    for (const [name, value] of Object.entries(attributes)) {
      if (typeof value === "string") page().dataset[name] = value;
      else page().toggleAttribute(`data-${name}`, Boolean(value));
    }
  },

  phase: (/** @type {string} */ phase) => page().setAttribute("data-state", phase),
  name: (/** @type {string} */ name) => say("setup-name", name),
  notes: (/** @type {string} */ notes) => say("notes", notes),

  /** @param {Verdict} verdict */
  verdict({ text, warns = false }) {
    say("verdict", text);
    slot("verdict")?.classList.toggle("warning", warns);
  },

  /** @param {{ text: string, progress: number }} status */
  status({ text, progress }) {
    say("status", text);
    /** @type {HTMLProgressElement} */ (slot("progress")).value = progress;
  },

  /** @param {Record<string, { isOffered: boolean, isOn?: boolean }>} switches By the names of their commands. */
  switches(switches) {
    for (const [name, { isOffered, isOn }] of Object.entries(switches)) {
      button(name)?.toggleAttribute("hidden", !isOffered);
      if (isOn !== undefined) button(name)?.setAttribute("aria-pressed", String(isOn));
    }
  },

  /** @param {ChosenCut} cut */
  planes({ chosenBy, phi_deg: phi }) {
    document.querySelector(".plane-picker")?.setAttribute("data-shows", chosenBy);
    say("phi-label", `φ = ${phi}°`);
  },
};
