// The controls of a dialog that correct how its file is read.
import { setProps } from "../dom.mjs";
import { readNumber } from "../forms/numbers.mjs";

/** @param {Element} dialog */
function controlsIn(dialog) {
  const found = dialog.querySelectorAll("[data-option] :is(input, select)");
  return /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ ([...found]);
}

/**
 * The reader's options. Text that is no number goes to the server as it is, which names the fault.
 * @param {Element} dialog
 */
export function correctionsIn(dialog) {
  const { spacing, frequency_hz, wave_speed, phase_bits, conjugate, shared_centre, ...words } = Object.fromEntries(
    controlsIn(dialog).map((control) => [control.parentElement?.dataset.option, control.value.trim() || null]),
  );
  const gigahertz = readNumber(frequency_hz ?? "");
  return {
    ...words,
    spacing: readNumber(spacing ?? ""),
    frequency_hz: typeof gigahertz === "number" ? gigahertz * 1e9 : (inHertz(frequency_hz) ?? gigahertz),
    wave_speed: readNumber(wave_speed ?? ""),
    phase_bits: readNumber(phase_bits ?? ""),
    conjugate: conjugate === "yes",
    shared_centre: shared_centre === "yes",
  };
}

/**
 * Sound is a few millionths of a gigahertz, so the box takes "3 kHz" too.
 * @param {string | null | undefined} text
 */
function inHertz(text) {
  const [, digits = "", prefix = ""] = text?.toLowerCase().match(/^(.+?)\s*([kmg]?)hz$/) ?? [];
  const number = readNumber(digits);
  return typeof number === "number" ? number * 1000 ** ["", "k", "m", "g"].indexOf(prefix) : null;
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @param {string} value
 */
export function setCorrection(control, value) {
  control.value = value;
  // Dash would put its own value back in a box, so it is told too.
  if (control.id) setProps(control.id, { value });
}

/** @param {Element} dialog */
export function clearCorrections(dialog, which = "*") {
  for (const control of controlsIn(dialog)) if (control.matches(which)) setCorrection(control, "");
}
