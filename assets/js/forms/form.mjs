// The sidebar's form. Dash draws its fields, and this keeps them and the draft in step.
import { valueAt } from "../data.mjs";
import { say, setProps, setText } from "../dom.mjs";
import { inControl } from "../plot/angles.mjs";
import { TYPING_PAUSE_MS } from "../services/previews.mjs";
import { choose, draftArray } from "../state/choices.mjs";
import { presentStep } from "../state/lecture.mjs";
import { edit, isSettled, typeValue } from "../state/setups.mjs";
import { SETUP_PAGES, setupPageOf } from "../state/state.mjs";
import { dispatch, getState, watch } from "../state/store.mjs";
import { markFields, showChosenControls } from "./marks.mjs";
import { listReading, readList, readNumber, stepByArrow } from "./numbers.mjs";
import { linkRangeEnds } from "./range-ends.mjs";

/** @import { Draft, SetupPage } from "../state/state.mjs" */

/** The id of the control that had the focus when the form was last sent for. */
let focused = "";
/** @type {Map<HTMLInputElement, number>} The timer after which Dash is told of each value that was written here. */
const untold = new Map();

export function startForms() {
  addEventListener("keydown", stepByArrow);
  addEventListener("input", linkRangeEnds);
  addEventListener("input", ({ target }) => {
    const page = setupPageOf(getState());
    if (page && (target instanceof HTMLInputElement || target instanceof HTMLSelectElement) && target.name)
      read(page, target);
  });
  addEventListener("form-drawn", () => requestAnimationFrame(settle));
  watch(presentStep, () => showChosenControls(getState()));
  for (const page of SETUP_PAGES) {
    watch(
      ({ setups }) => setups[page],
      (setup, before) => {
        if (!isSettled(getState(), page)) return;
        if (setup.formVersion !== before.formVersion) sendFor(page, setup.draft);
        else if (setup.draft !== before.draft) showValues(setup.draft, before.draft);
        if (setup.preview !== before.preview || setup.notices !== before.notices) markFields(setup);
      },
    );
  }
}

/** @type {(page: SetupPage, input: HTMLInputElement | HTMLSelectElement) => void} */
function read(page, input) {
  const value = valueIn(input);
  const hint = input.parentElement?.querySelector(".read-as");
  if (hint) setText(hint, listReading(input.value));
  if (input instanceof HTMLSelectElement) dispatch(choose, page, input.name, value);
  else if (input.type === "range") dispatch(edit, page, { [input.name]: value });
  else dispatch(typeValue, page, input.name, value);
}

/**
 * What a control holds, as the draft has it.
 * @param {HTMLInputElement | HTMLSelectElement} input
 */
function valueIn(input) {
  const { kind, unset } = /** @type {HTMLElement} */ (input.closest("[data-kind]")).dataset;
  const text = input.value.trim();
  if (kind === "numbers" || kind === "integers") return readList(text, kind === "integers");
  if (kind === "number" || kind === "integer") return inControl(input, readNumber(text, kind === "integer"));
  if (unset && text === "auto") return null;
  return kind === "switch" ? text === "true" : input.value;
}

/** @type {(page: SetupPage, draft: Draft) => void} */
function sendFor(page, draft) {
  focused = document.activeElement?.id ?? "";
  setProps(`${page}-form-request`, { data: { draft, nonce: Math.random() } });
}

const numberInputs = () =>
  /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll(".form [data-step] input")]);

/**
 * A number that has changed shows at once in its box and on its slider, whichever of them or of the plots changed it.
 * Dash takes longer than the pattern does, so it hears of that later.
 * @type {(draft: Draft, before: Draft) => void}
 */
function showValues(draft, before) {
  for (const input of numberInputs()) {
    const value = valueAt(draft, input.name);
    if (typeof value !== "number" || value === valueAt(before, input.name) || value === valueIn(input)) continue;
    input.value = String(inControl(input, value));
    clearTimeout(untold.get(input));
    untold.set(input, setTimeout(tellDash, TYPING_PAUSE_MS, input));
  }
}

/** @param {HTMLInputElement} input */
function tellDash(input) {
  untold.delete(input);
  if (input.isConnected && input !== document.activeElement) setProps(input.id, { value: Number(input.value) });
}

/** Finish a form that Dash has just drawn. */
function settle() {
  const page = setupPageOf(getState());
  if (!page) return;
  const setup = getState().setups[page];
  // A number typed while the form was on its way must not be lost under the older one that it brings.
  for (const box of numberInputs().filter(({ type }) => type === "text")) {
    const value = valueAt(setup.draft, box.name);
    if (typeof value !== "number" || value === valueIn(box)) continue;
    for (const input of document.getElementsByName(box.name)) setProps(input.id, { value: inControl(box, value) });
  }
  if (document.activeElement === document.body) document.getElementById(focused)?.focus({ preventScroll: true });
  markFields(setup);
  showChosenControls(getState());
  const array = draftArray(getState());
  say("layout-source", array?.source?.text);
  say("element-source", array?.element?.source);
  say("given", setup.draft.weights?.label);
}
