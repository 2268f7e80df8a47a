// What the handles on the cartesian pattern share. They lie over the plot, which therefore never takes their drag for a
// zoom or a click.
import { clamp } from "../../data.mjs";
import { slot } from "../../dom.mjs";

/** @typedef {{ _offset: number, _length: number, l2p: (value: number) => number, p2l: (pixel: number) => number }} Axis */
/** @typedef {{ put: (values: Record<string, number>) => void, finish: () => void }} DragEdits Values go by their paths. */
/** @typedef {{ xaxis: Axis, yaxis: Axis }} Axes */
/** @typedef {HTMLElement & { _fullLayout?: Axes, on?: (event: string, act: () => void) => void }} Plot */

/**
 * Returns a function to call after drawing the pattern. It gives each new plot its handles, and has them placed, then
 * and whenever the plot's axes may have changed.
 * @template Offer
 * @param {(plot: Plot, offer: () => Offer) => (axes: Axes) => void} mount Returns what places the handles.
 * @returns {(offer: Offer) => void}
 */
export function handlesOnPattern(mount) {
  /** @type {WeakMap<Plot, { offer: Offer, place: () => void }>} */
  const states = new WeakMap();
  return (offer) => {
    const plot = /** @type {Plot} */ (slot("pattern"));
    if (!plot.on) return;
    let state = states.get(plot);
    if (!state) {
      const fresh = { offer, place: () => plot._fullLayout && placeOn(plot._fullLayout) };
      const placeOn = mount(plot, () => fresh.offer);
      plot.on("plotly_afterplot", fresh.place);
      states.set(plot, fresh);
      state = fresh;
    }
    Object.assign(state, { offer }).place();
  };
}

/**
 * While a handle is being moved, its `data-reading` holds what `move` last returned, for the stylesheet to show.
 * @param {HTMLElement} handle
 * @param {() => ((right: number, down: number) => string) | undefined} grab Returns `move`, which takes pixels from
 *   where the handle was grabbed, so that nothing jumps to the pointer.
 * @param {() => void} finish
 */
export function makeDraggable(handle, grab, finish) {
  /** @type {((event: PointerEvent) => void) | null} */
  let follow = null;
  handle.addEventListener("pointerdown", (start) => {
    const move = !start.button && grab();
    if (!move) return;
    start.preventDefault();
    handle.setPointerCapture(start.pointerId);
    follow = ({ clientX, clientY }) => {
      const [right, down] = [clientX - start.clientX, clientY - start.clientY];
      if (right || down || isInHand(handle)) handle.dataset.reading = move(right, down);
    };
  });
  handle.addEventListener("pointermove", (event) => follow?.(event));
  handle.addEventListener("lostpointercapture", () => {
    const wasMoved = isInHand(handle);
    follow = null;
    delete handle.dataset.reading;
    if (wasMoved) finish();
  });
}

/** @param {HTMLElement} handle */
export const isInHand = (handle) => "reading" in handle.dataset;

/**
 * Plotly rounds a pixel, so an axis's own end may fall just outside it.
 * @type {(axis: Axis, value: number) => boolean}
 */
export const isOnAxis = (axis, value) => axis.l2p(value) > -0.5 && axis.l2p(value) < axis._length + 0.5;

/**
 * The nearest multiple of a step, kept within bounds.
 * @type {(value: number, step: number, low: number, high: number) => number}
 */
export const stepped = (value, step, low, high) => Number(clamp(step * Math.round(value / step), low, high).toFixed(9));
