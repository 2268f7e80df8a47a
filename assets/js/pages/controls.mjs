// The buttons, keys and pickers of every page. A page's own commands come before the ones here.
import { valueAt } from "../data.mjs";
import { elementCommands } from "../dialogs/element.mjs";
import { layoutCommands } from "../dialogs/layout.mjs";
import { shareCommands } from "../dialogs/share.mjs";
import { stepCommands } from "../dialogs/steps.mjs";
import { isEnlarged, toggleSize } from "../plot/enlarge.mjs";
import { saveFigure } from "../plot/report/figure.mjs";
import { visit } from "../services/links.mjs";
import { choose, reset } from "../state/choices.mjs";
import { JOB_PAGES, jobElsewhere, stopOtherJob } from "../state/jobs.mjs";
import { removeItem } from "../state/setups.mjs";
import { notify, pick, setDisplay, toggle, toggleTheme } from "../state/shell.mjs";
import { setupPageOf } from "../state/state.mjs";
import { dispatch, getState } from "../state/store.mjs";
import { endGesture, travel } from "../state/undo.mjs";

/** @import { Commands, Page } from "./page.mjs" */

/** @type {Partial<Record<string, string>>} */
const KEYS = {
  r: "run",
  s: "stop",
  " ": "pause",
  arrowright: "step",
  arrowleft: "back",
  k: "keep",
  p: "keep",
  l: "lecture",
};
/** @type {Partial<Record<string, string>>} A presenter's remote sends Page Up and Page Down. With no lecture's steps, they step a run. */
const LECTURE_KEYS = { pagedown: "step", pageup: "back", escape: "lecture" };

/** @type {(act: (page: import("../state/state.mjs").SetupPage, value: string, source: HTMLElement) => void) => Commands[string]} */
const onSetup = (act) => (value, source) => {
  const page = setupPageOf(getState());
  if (page) act(page, value, source);
};

/**
 * Undo or redo. If that changes nothing on the open page, go to the page that it does change.
 * @param {"past" | "future"} from
 */
function travelTo(from) {
  const before = getState();
  const edited = before.undo[from].at(-1)?.page;
  dispatch(travel, from);
  const [page, after] = [setupPageOf(before), getState()];
  const isInSight =
    (page && after.setups[page] !== before.setups[page]) ||
    after.kept !== before.kept ||
    after.lecture !== before.lecture;
  if (edited && !isInSight) visit(edited);
}

/** @type {(page: () => Page | undefined) => Commands} */
const sharedCommands = (page) => ({
  ...shareCommands,
  ...layoutCommands,
  ...elementCommands,
  ...stepCommands,
  theme: () => dispatch(toggleTheme),
  lecture: () => dispatch(toggle, "lecture"),
  polar: () => dispatch(toggle, "polar"),
  expert: () => dispatch(toggle, "expert"),
  "magnify-top": () => dispatch(toggle, "magnified"),
  "sky-view": (skyView) => dispatch(setDisplay, { skyView }),
  enlarge: (_, source) => toggleSize(source),
  close: (_, source) => source.closest("dialog")?.close(),
  reset: onSetup((name) => dispatch(reset, name)),
  remove: onSetup((name, path) => dispatch(removeItem, name, path)),
  undo: () => travelTo("past"),
  redo: () => travelTo("future"),
  switch: onSetup((name, path, source) => {
    const isOn = valueAt(getState().setups[name].draft, path) ?? source.ariaChecked === "true";
    dispatch(choose, name, path, !isOn);
  }),
  stop: () => dispatch(stopOtherJob),
  "stop-job": () => dispatch(stopOtherJob),
  "show-job": () => visit(JOB_PAGES[jobElsewhere(getState()) ?? "run"]),
  async "save-plot"(file, source) {
    const [name, format] = file.split(".");
    const panel = /** @type {Element} */ (source.closest(".panel"));
    const failure = await saveFigure(panel, name, format, page()?.caption?.(getState(), name));
    if (failure) dispatch(notify, failure);
  },
});

/** What the open page's pickers and the sliders beside its plots start with. */
export function pickersOnPage() {
  const pickers = /** @type {NodeListOf<HTMLSelectElement>} */ (document.querySelectorAll("select[data-slot]"));
  return Object.fromEntries([...pickers].map(({ dataset, value }) => [dataset.slot, value]));
}

/** @param {() => Page | undefined} page The open one. */
export function startControls(page) {
  const shared = sharedCommands(page);
  const commandFor = (/** @type {string} */ name) => page()?.commands[name] ?? shared[name];

  addEventListener("click", ({ target, detail: clicks }) => {
    if (!(target instanceof Element)) return;
    const source = /** @type {HTMLElement | null} */ (target.closest("[data-action]"));
    const { action = "", value = "" } = source?.dataset ?? {};
    // If it kept the focus that the pointer gave it, Space would run again and not pause.
    if (clicks && action === "run") source?.blur();
    for (const menu of document.querySelectorAll(".menu[open]")) {
      if (source || !menu.contains(target)) menu.removeAttribute("open");
    }
    if (source) commandFor(action)?.(value, source);
  });

  addEventListener("keydown", (event) => {
    const command = commandFor(commandOfKey(event) ?? "");
    if (!command) return;
    event.preventDefault();
    command("", document.body);
  });

  for (const type of ["pointerup", "change", "focusout"]) addEventListener(type, () => dispatch(endGesture));

  addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLSelectElement && target.dataset.slot)) return;
    if (target.dataset.slot === "pace") dispatch(setDisplay, { pace: target.value });
    else dispatch(pick, target.dataset.slot, target.value);
  });

  addEventListener("input", ({ target }) => {
    if (!(target instanceof HTMLInputElement)) return;
    if (target.id === "scrubber") page()?.seek?.(target);
    if (target.id === "phi" || target.id === "turn") dispatch(pick, target.id, target.value);
  });
}

/**
 * The name of the command that a key stands for, unless the key means something else where the focus is.
 * @param {KeyboardEvent} event
 */
function commandOfKey({ target, key: pressed, ctrlKey, metaKey, altKey, shiftKey }) {
  // A browser that fills a box in by itself sends an event with no key.
  const key = pressed?.toLowerCase() ?? "";
  if (key === "escape") document.querySelector(".menu[open]")?.removeAttribute("open");
  if (altKey || !(target instanceof Element)) return undefined;
  // The browser's own undo stays with the text boxes that are no part of a set-up.
  if ((ctrlKey || metaKey) && !target.matches('textarea, [type="text"]:not(.form *)')) {
    return key === "z" ? (shiftKey ? "redo" : "undo") : key === "y" ? "redo" : undefined;
  }
  if (ctrlKey || metaKey || target.closest("dialog")) return undefined;
  if (key === "escape" && isEnlarged()) return "enlarge";
  const isPresenting = getState().display.lecture || isEnlarged();
  // A lecturer who has just used a slider or a drop-down still needs the remote, and R to run.
  const leavesControl =
    isPresenting &&
    (key.startsWith("page")
      ? target.matches(":is(input, select)")
      : target.matches('select, [type="range"]') && (key in LECTURE_KEYS || /^\w$/.test(key)));
  const isTyped = target.closest('input:not([type="range"]), select, textarea');
  const isNavigation = key.length > 1 && target.matches('input, [tabindex="0"]');
  if (!leavesControl && (isTyped || isNavigation)) return undefined;
  if (key === " " && target.closest("button, summary, a") && !isPresenting) return undefined;
  const { presented, lecture } = getState();
  const hasSteps = presented || (getState().display.lecture && lecture.steps.length);
  if (isPresenting && hasSteps && key.startsWith("page")) return key === "pagedown" ? "next-step" : "previous-step";
  return KEYS[key] ?? (isPresenting ? LECTURE_KEYS[key] : undefined);
}
