// The sentence that explains a control, shown beside it while it is pointed at or has the keyboard's focus.
import { clamp } from "../data.mjs";
import { slot } from "../dom.mjs";

const GAP = 10;
/** A pointer that only crosses the form should call nothing up. */
const DELAY_MS = 350;
/** @type {number | undefined} */
let timer;
/** @type {Element | null} */
let explained = null;

export function startHelp() {
  addEventListener("mouseover", ({ target, buttons }) => buttons || explainLater(target));
  addEventListener(
    "focusin",
    ({ target }) => target instanceof Element && target.matches(":focus-visible") && explainLater(target),
  );
  // It would cover the plot that the control is changing.
  for (const type of ["input", "pointerdown", "scroll", "focusout"]) addEventListener(type, hide, { capture: true });
  addEventListener("keydown", ({ key }) => key === "Escape" && hide());
}

function hide() {
  clearTimeout(timer);
  slot("help")?.toggleAttribute("hidden", true);
}

/** @param {EventTarget | null} target */
function explainLater(target) {
  const field = target instanceof Element ? target.closest(".form [data-help]") : null;
  if (field === explained && field?.matches(":hover")) return;
  explained = field;
  hide();
  if (field) timer = setTimeout(explain, DELAY_MS, field);
}

/** @param {HTMLElement} field */
function explain(field) {
  const help = /** @type {HTMLElement | null} */ (slot("help"));
  const sidebar = field.closest(".sidebar");
  if (!help || !sidebar || !field.dataset.help) return;
  Object.assign(help, { textContent: field.dataset.help, hidden: false });
  const [box, { width, height }] = [field.getBoundingClientRect(), help.getBoundingClientRect()];
  const beside = sidebar.getBoundingClientRect().right + GAP;
  const [left, top] =
    beside + width < innerWidth ? [beside, box.top + (box.height - height) / 2] : [box.left, box.top - height - GAP];
  help.style.translate = `${clamp(left, GAP, innerWidth - width - GAP)}px ${clamp(top, GAP, innerHeight - height - GAP)}px`;
}
