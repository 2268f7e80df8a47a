// One plot fills the window. It stays where it is in the page, so that it goes on following the controls and the
// playback; the stylesheet hides whatever does not hold it.

const root = document.documentElement;
/** @type {{ button: HTMLElement, panel: Element, holders: [Element, number][] } | null} */
let enlarged = null;

// A change of set-up or of mode can take the plot off the page, and its button with it.
const vanishing = new ResizeObserver(([{ contentRect }]) => contentRect.width || restoreSize());

export const isEnlarged = () => enlarged !== null;

/** @param {HTMLElement} button The one in the plot's head. */
export function toggleSize(button) {
  const panel = button.closest(".panel");
  if (enlarged || !panel) return restoreSize();
  /** @type {[Element, number][]} */
  const holders = [];
  for (let holder = panel.parentElement; holder; holder = holder.parentElement) {
    holders.push([holder, holder.scrollTop]);
  }
  enlarged = { button, panel, holders };
  mark(enlarged, true);
  vanishing.observe(panel);
}

export function restoreSize() {
  if (!enlarged) return;
  const was = enlarged;
  enlarged = null;
  vanishing.disconnect();
  mark(was, false);
  if (was.panel.isConnected) for (const [holder, top] of was.holders) holder.scrollTo({ top, behavior: "instant" });
}

/**
 * @param {NonNullable<typeof enlarged>} parts
 * @param {boolean} on
 */
function mark({ button, panel, holders }, on) {
  root.classList.toggle("enlarged-mode", on);
  panel.toggleAttribute("data-enlarged", on);
  for (const [holder] of holders) holder.toggleAttribute("data-holds-enlarged", on);
  button.ariaPressed = String(on);
  button.focus({ preventScroll: true });
  dispatchEvent(new Event("plot-changed"));
}
