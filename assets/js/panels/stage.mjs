// The small parts that most pages have: lines of text, the progress bar, switches, and the page's own attributes.
import { button, say, slot } from "../dom.mjs";

/** @import { ChosenCut } from "../physics/cut.mjs" */
/** @import { Arrangement } from "../view/arrangement.mjs" */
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

  /**
   * Give each plot its place on the grid, whose first screen has three rows, and hide those that have none.
   * @param {Arrangement} arrangement
   */
  arrangement({ columns, below }) {
    /** @type {Map<string, string>} */
    const areas = new Map();
    columns.forEach(([upper, lower], at) => {
      // The main plot takes two of the three rows, and a plot beside it one.
      const split = lower ? (at ? 2 : 3) : 4;
      areas.set(upper, `1 / ${at + 1} / ${split}`);
      if (lower) areas.set(lower, `${split} / ${at + 1} / 4`);
    });
    const plots = below.filter((name) => name !== "table");
    plots.forEach((name, at) => {
      const across = at === plots.length - 1 && at % 2 === 0 ? "1 / auto / -1" : String(1 + (at % 2));
      areas.set(name, `${4 + Math.floor(at / 2)} / ${across}`);
    });
    if (below.includes("table")) areas.set("table", `${4 + Math.ceil(plots.length / 2)} / 1 / auto / -1`);
    page().dataset.columns = String(columns.length);
    for (const panel of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".plots > .panel"))) {
      const area = areas.get(panel.dataset.panel ?? "");
      panel.hidden = !area;
      panel.style.setProperty("--area", area ?? "auto");
    }
  },

  phase: (/** @type {string} */ phase) => page().setAttribute("data-state", phase),
  name: (/** @type {string} */ name) => say("setup-name", name),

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
  planes({ chosenBy, phi_deg: phi, turn_deg: turn }) {
    // A lecture's next step puts the cut back.
    if (chosenBy === "beam") /** @type {HTMLSelectElement} */ (slot("cut")).value = chosenBy;
    Object.assign(document.getElementById(chosenBy) ?? {}, { value: chosenBy === "turn" ? turn : phi });
    document.querySelector(".plane-picker")?.setAttribute("data-shows", chosenBy);
    say("phi-label", `φ = ${phi}°`);
  },
};
