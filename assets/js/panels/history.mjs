// The menu of recent runs, and Explore's pins.
import { actionButton, h, slot } from "../dom.mjs";
import { otherLevel } from "../physics/grating.mjs";
import { fixed } from "../text/numbers.mjs";
import { rippleText } from "../text/shaped.mjs";

/** @import { Metrics } from "../messages.d.ts" */
/** @import { StoredRun } from "../state/state.mjs" */

/** @param {Metrics} metrics */
function levelOf(metrics) {
  const other = otherLevel(metrics);
  const level = other == null ? fixed(metrics.sll_db, 1, " dB") : `${fixed(other, 1, " dB")}, grating lobes aside`;
  return metrics.ripple_db == null ? level : `${level}, ripple ${rippleText(metrics.ripple_db)}`;
}

/** @param {{ runs: StoredRun[], overlaid: string[] }} history */
export function drawHistory({ runs, overlaid }) {
  const rows = runs.map(({ id, label, result }) => {
    const pressed = { "aria-pressed": String(overlaid.includes(id)), "aria-label": `Overlay ${label}` };
    const reopen = actionButton("reopen", id, `${label}: ${levelOf(result.metrics)}`);
    return h("div", { class: "history-row" }, reopen, actionButton("overlay", id, "Overlay", pressed));
  });
  slot("history")?.replaceChildren(
    ...(rows.length ? rows : [h("p", { class: "hint" }, "Finished runs will be listed here.")]),
  );
}

/** @param {{ name: string, colour: string }[]} pins */
export function drawPins(pins) {
  const chips = pins.map(({ name, colour }, at) =>
    actionButton("unpin", at, `${name} ×`, { "aria-label": `Unpin ${name}`, style: `border-color: var(--${colour})` }),
  );
  slot("pins")?.replaceChildren(...chips);
}
