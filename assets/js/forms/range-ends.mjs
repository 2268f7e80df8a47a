// A range, such as the thinning's fill, has one box and a slider for each end. The box alone speaks to the draft.
import { readList, typeInto } from "./numbers.mjs";

let isCopying = false;

/**
 * Keep a range's box and sliders in step, whichever of them this input came from.
 * @param {Event} event
 */
export function linkRangeEnds({ target }) {
  if (isCopying || !(target instanceof HTMLInputElement)) return;
  const field = target.closest(".field");
  if (!field?.querySelector(".range-ends")) return;
  const [box, ...sliders] = field.querySelectorAll("input");
  let ends = readList(box.value, false);
  if (target !== box) {
    // The end that is not in the hand keeps what was typed for it, which may be finer than its slider's step.
    const [low, high] = sliders.map((slider, at) => {
      const typed = slider !== target && ends.length === 2 && ends[at];
      return typeof typed === "number" ? typed : slider.valueAsNumber;
    });
    // One end pushes the other along.
    ends = target === sliders[0] ? [low, Math.max(low, high)] : [Math.min(low, high), high];
    enter(box, ends.join(", "));
  }
  if (ends.length !== 2) return;
  sliders.forEach((slider, at) => {
    if (slider !== target && typeof ends[at] === "number") enter(slider, String(ends[at]));
  });
}

/**
 * The event that this raises must not be copied back.
 * @param {HTMLInputElement} input
 * @param {string} value
 */
function enter(input, value) {
  isCopying = true;
  typeInto(input, value);
  isCopying = false;
}
