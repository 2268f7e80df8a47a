// The Landscape page's playback: its button, its slider, and the member that is followed.
import { h, say, slot } from "../../dom.mjs";
import { drawPauseButton } from "../transport.mjs";

/**
 * @param {{ isPlaying: boolean, generation: number, last: number, status: string, members: string[], followed: number }} shown
 */
export function drawTimeline({ isPlaying, generation, last, status, members, followed }) {
  drawPauseButton(isPlaying);
  say("status", status);
  // Dash would put its own range back on a slider of its own.
  const slider = { type: "range", class: "slider", id: "scrubber", min: 0, "aria-label": "Generation" };
  const scrubber = document.getElementById("scrubber") ?? slot("timeline")?.appendChild(h("input", slider));
  Object.assign(scrubber, { max: last, value: generation });
  const picker = /** @type {HTMLSelectElement} */ (slot("followed"));
  if (picker.options[picker.length - 1]?.text !== members.at(-1)) {
    picker.replaceChildren(...members.map((name, at) => new Option(name, String(at))));
  }
  if (picker.selectedIndex !== followed) picker.selectedIndex = followed;
}
