// Files for the user to keep. The server writes every one that a spreadsheet or a solver will read.
import { download } from "../dom.mjs";
import { readNumber } from "../forms/numbers.mjs";
import { weightsOf } from "../physics/factor.mjs";
import { notify } from "../state/shell.mjs";
import { dispatch } from "../state/store.mjs";
import { ask } from "./api.mjs";

/** @import { DesignView, Excitation } from "../messages.d.ts" */
/** @import { Plane } from "../physics/directions.mjs" */

/**
 * @param {string} form
 * @param {Excitation} weights At full precision, which a run's frames lack.
 * @param {Pick<DesignView, "element" | "peak"> & { axes?: number[][] }} design `axes` are the cut's, if it is turned.
 * @param {Plane} cut
 */
export async function exportDesign(form, weights, { element, peak, axes }, cut) {
  const plane = { phi_deg: cut.azimuth ? null : cut.phi_deg % 360, tilt_deg: cut.tilt_deg };
  const request = { form, weights: weightsOf(weights), element, peak, axes, ...plane };
  const gigahertz = readNumber(/** @type {HTMLInputElement} */ (document.getElementById("export-ghz")).value);
  const file = await ask("export", form === "cst" ? { ...request, gigahertz } : request);
  dispatch(notify, "error" in file ? file.error : file.note);
  if (!("error" in file)) download(file.name, file.text);
}

/** @type {(name: string, content: { header: string[], rows: unknown[][] }) => Promise<void>} */
export async function exportTable(name, { header, rows }) {
  const file = await ask("table", { header, rows });
  dispatch(notify, "error" in file ? file.error : "");
  // The byte-order mark tells Excel that this is UTF-8.
  if (!("error" in file)) download(`${name}.csv`, `\ufeff${file.text}`);
}
