// What the server's reply puts on the form: a flag on each field that an error names, and the automatic values.
import { valueAt } from "../data.mjs";
import { presentStep } from "../state/lecture.mjs";
import { concerns } from "../text/notices.mjs";

/** @import { Setup, State } from "../state/state.mjs" */

/** @param {Setup<object>} setup */
export function markFields({ draft, preview, notices }) {
  for (const field of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".form [data-path]"))) {
    const { path = "", unset } = field.dataset;
    const box = field.querySelector('input:not([type="range"]), select');
    const isWrong = concerns(notices, path);
    field.classList.toggle("wrong", isWrong);
    box?.setAttribute("aria-invalid", String(isWrong));
    box?.setAttribute("aria-description", field.dataset.help ?? "");
    // A field that an error names must be in sight.
    if (isWrong) field.closest("details")?.setAttribute("open", "");

    // Dash reuses a row for whichever field comes to stand in its place, so the marks of the last one must go.
    const isEmpty = Boolean(unset) && box instanceof HTMLInputElement && valueAt(draft, path) == null;
    field.classList.toggle("unset", isEmpty);
    field.classList.toggle("automatic", isEmpty && unset === "auto" && automaticValue(preview, path) != null);
    if (!unset) box?.removeAttribute("placeholder");
    if (!unset || !(box instanceof HTMLInputElement)) continue;
    const automatic = isEmpty ? automaticValue(preview, path) : null;
    box.placeholder = automatic == null ? unset : String(Number(automatic.toPrecision(4)));
    if (automatic != null) Object.assign(field.querySelector('[type="range"]') ?? {}, { value: automatic });
  }
}

/**
 * Mark the controls that lecture mode keeps: those that the present step names, or else the usual ones.
 * @param {State} state
 */
export function showChosenControls(state) {
  const step = presentStep(state);
  const chosen = step?.page === state.page ? step.controls : null;
  for (const field of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".form :is(.field, .given)"))) {
    const { path } = field.dataset;
    field.toggleAttribute(
      "data-chosen",
      chosen && path ? chosen.includes(path) : field.classList.contains("essential"),
    );
  }
}

/**
 * What an empty field came to.
 * @type {(preview: object | null, path: string) => number | null | undefined}
 */
function automaticValue(preview, path) {
  const problem = valueAt(preview, "scene");
  // A spec leaves the plane of a beam or a null empty, where that means the goal's first.
  const firstPlane =
    path.endsWith("phi_deg") && problem && !problem.beam.azimuth ? problem.spec.goal.cuts_deg[0] : null;
  return valueAt(problem?.spec, path.replace(/^spec\./, "")) ?? valueAt(preview, path) ?? firstPlane;
}
