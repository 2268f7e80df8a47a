// Which clicks on a plot are meant as one. A plot also reports both halves of a double click, which resets
// a zoom, and the tap by which a finger reads a value.

/** The default of Windows and macOS. Plotly's own is 300 ms, which many people's double clicks exceed. */
export const DOUBLE_CLICK_MS = 500;

/**
 * Returns a function to tell of every click on the plot, which passes the single ones on.
 * @template Point
 * @param {HTMLElement} plot
 * @param {(point: Point) => void} handle
 * @returns {(point: Point) => void}
 */
export function singleClicks(plot, handle) {
  let pressedAt = -Infinity;
  let counts = false;
  /** @type {number | undefined} */
  let pending;
  /** @param {PointerEvent} event */
  function pressed({ pointerType, timeStamp }) {
    const isSecond = timeStamp - pressedAt < DOUBLE_CLICK_MS;
    if (isSecond) clearTimeout(pending);
    counts = pointerType === "mouse" && !isSecond;
    pressedAt = timeStamp;
  }
  plot.addEventListener("pointerdown", pressed, { capture: true });
  return (point) => {
    if (!counts) return;
    counts = false;
    pending = setTimeout(() => plot.isConnected && handle(point), DOUBLE_CLICK_MS);
  };
}
