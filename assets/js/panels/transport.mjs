// The toolbar's Stop button, and the buttons and the slider of a playback.
import { button, setProps, setText, slot } from "../dom.mjs";

/** @typedef {{ canPlay: boolean, canStop: boolean, isPlaying: boolean, share: number, pace: string }} Transport */

/** @param {Transport} transport */
export function drawTransport({ canPlay, canStop, isPlaying, share, pace }) {
  for (const name of ["back", "pause", "step"]) button(name)?.toggleAttribute("disabled", !canPlay);
  button("stop")?.toggleAttribute("disabled", !canStop);
  drawPauseButton(isPlaying);
  /** @type {HTMLSelectElement} */ (slot("pace")).value = pace;
  const scrubber = /** @type {HTMLInputElement} */ (document.getElementById("scrubber"));
  scrubber.disabled = !canPlay;
  scrubber.valueAsNumber = Math.round(share * Number(scrubber.max));
  // Going through Dash on every frame would slow the playback, so it is told only when that rests.
  if (isPlaying || scrubber.dataset.told === scrubber.value) return;
  scrubber.dataset.told = scrubber.value;
  setProps("scrubber", { value: scrubber.value });
}

/** @param {boolean} isPlaying */
export function drawPauseButton(isPlaying) {
  const label = isPlaying ? "Pause" : "Play";
  const pause = /** @type {HTMLElement} */ (button("pause"));
  const [icon, text] = pause.children;
  pause.title = `${label} (space)`;
  icon.className = `icon icon-${label.toLowerCase()}-fill`;
  setText(text, label);
}
