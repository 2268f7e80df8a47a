// The buttons, keys and pickers of every page. A page's own commands come before the ones here.
import { elementCommands } from "../dialogs/element.mjs";
import { layoutCommands } from "../dialogs/layout.mjs";
import { shareCommands } from "../dialogs/share.mjs";
import { isEnlarged, toggleSize } from "../plot/enlarge.mjs";
import { saveFigure } from "../plot/report/figure.mjs";
import { closeLesson, wantLesson } from "../state/lessons.mjs";
import { removeItem, replaceDraft } from "../state/setups.mjs";
import { notify, pick, setDisplay, toggle, toggleTheme } from "../state/shell.mjs";
import { setupPageOf } from "../state/state.mjs";
import { dispatch, getState } from "../state/store.mjs";

/** @import { Commands, Page } from "./page.mjs" */

/** @type {Partial<Record<string, string>>} */
const KEYS = { r: "run", s: "stop", " ": "pause", arrowright: "step", arrowleft: "back", p: "pin", l: "lecture" };
/** @type {Partial<Record<string, string>>} Page Up and Page Down are what a presenter's remote sends. */
const LECTURE_KEYS = { pagedown: "step", pageup: "back", escape: "lecture" };

/** @type {(act: (page: import("../state/state.mjs").SetupPage, value: string) => void) => Commands[string]} */
const onSetup = (act) => (value) => {
  const page = setupPageOf(getState());
  if (page) act(page, value);
};

/** @type {(page: () => Page | undefined) => Commands} */
const sharedCommands = (page) => ({
  ...shareCommands,
  ...layoutCommands,
  ...elementCommands,
  theme: () => dispatch(toggleTheme),
  lecture: () => dispatch(toggle, "lecture"),
  polar: () => dispatch(toggle, "polar"),
  expert: () => dispatch(toggle, "expert"),
  "magnify-top": () => dispatch(toggle, "magnified"),
  "sky-view": (skyView) => dispatch(setDisplay, { skyView }),
  enlarge: (_, source) => toggleSize(source),
  close: (_, source) => source.closest("dialog")?.close(),
  reset: onSetup((name) => dispatch(replaceDraft, name, {})),
  remove: onSetup((name, path) => dispatch(removeItem, name, path)),
  "lesson-back": () => dispatch(wantLesson, getState().lesson?.number ?? 0),
  "lesson-next": () => dispatch(wantLesson, (getState().lesson?.number ?? 0) + 1),
  "close-lesson": () => dispatch(closeLesson),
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
function commandOfKey({ target, key: pressed, ctrlKey, metaKey, altKey }) {
  // A browser that fills a box in by itself sends an event with no key.
  const key = pressed?.toLowerCase() ?? "";
  if (key === "escape") document.querySelector(".menu[open]")?.removeAttribute("open");
  if (ctrlKey || metaKey || altKey || !(target instanceof Element) || target.closest("dialog")) return undefined;
  if (key === "escape" && isEnlarged()) return "enlarge";
  const isPresenting = getState().display.lecture || isEnlarged();
  // A lecturer who has just used a slider or a drop-down still needs the remote, and R to run.
  const leavesControl =
    isPresenting && target.matches('select, [type="range"]') && (key in LECTURE_KEYS || /^\w$/.test(key));
  const isTyped = target.closest('input:not([type="range"]), select, textarea');
  const isNavigation = key.length > 1 && target.matches('input, [tabindex="0"]');
  if (!leavesControl && (isTyped || isNavigation)) return undefined;
  if (key === " " && target.closest("button, summary, a") && !isPresenting) return undefined;
  return KEYS[key] ?? (isPresenting ? LECTURE_KEYS[key] : undefined);
}
