// Handles for moving nulls on the cartesian pattern, by a drag or by the arrow keys.
import { DECLARED } from "../../declared.mjs";
import { h } from "../../dom.mjs";
import { nullsIn } from "../../physics/cut.mjs";
import { angleIn, anglesOf, around, directionIn } from "../../physics/directions.mjs";
import { shownAngle } from "../../plot/angles.mjs";
import { fixed } from "../../text/numbers.mjs";
import { handlesOnPattern, isInHand, isOnAxis, makeDraggable, stepped } from "./handles.mjs";

/** @import { NullInCut } from "../../physics/cut.mjs" */
/** @import { PlacedNull, Plane } from "../../physics/directions.mjs" */
/** @import { Axes, DragEdits, Plot } from "./handles.mjs" */
/** @typedef {PlacedNull & { name: string, path: string }} MovableNull `path` is its place in the draft. */
/**
 * @typedef {object} Offer
 * @property {Plane} cut
 * @property {MovableNull[]} nulls Those that the cut does not hold get no handle.
 * @property {DragEdits} edits
 * @property {boolean} [setsDepth] Whether the depth is a goal, and not an outcome.
 * @property {number[][]} [room] The spans of angle where a null is allowed. With none it may go anywhere.
 */

/** A plot that is zoomed in takes finer steps. */
const STEP_DEG = DECLARED.angle_step_deg;
const { lowest: DEEPEST_DB, highest: SHALLOWEST_DB } = DECLARED.null_depth_db;
/** A drag along one axis wanders this many pixels along the other, and should change nothing there. */
const SLACK = 6;
const SHIFT_STEPS = 10;
/** @type {Partial<Record<string, number[]>>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

let heldBottom = 0;

/** Call it after drawing the pattern. */
export const offerNullHandles = handlesOnPattern(mount);

/**
 * The level axis follows the deepest null, but not while one is in the hand, which it would move from under the pointer.
 * @param {number} bottom
 */
export function heldForDrag(bottom) {
  if (!document.querySelector(".null-handle[data-reading]")) heldBottom = bottom;
  return heldBottom;
}

/**
 * @param {Plot} plot
 * @param {() => Offer} offer
 * @returns {(axes: Axes) => void}
 */
function mount(plot, offer) {
  /** @type {HTMLElement[]} */
  const handles = [];
  return (axes) => {
    const { cut, nulls, setsDepth = false } = offer();
    while (handles.length < nulls.length) handles.push(plot.appendChild(handleFor(handles.length, plot, offer)));
    handles.forEach((handle, at) => {
      const [spot] = nullsIn(cut, nulls.slice(at, at + 1));
      const x = spot && placeOn(axes, cut, spot.angle_deg);
      const isInView = x !== undefined && isOnAxis(axes.yaxis, spot.depth_db);
      // One that is in the hand stays, or its drag would end as it left the plot.
      handle.hidden = !(isInView || isInHand(handle));
      if (!isInView) return;
      handle.style.left = `${axes.xaxis._offset + axes.xaxis.l2p(x)}px`;
      handle.style.top = `${axes.yaxis._offset + axes.yaxis.l2p(spot.depth_db)}px`;
      handle.classList.toggle("deepens", setsDepth);
      const [least, most] = wholeOf(cut)
        .map(shownAngle)
        .sort((a, b) => a - b);
      Object.assign(handle, {
        title: `Drag it, or use the arrow keys, to change its angle${setsDepth ? " and depth" : ""}`,
        ariaLabel: `${nulls[at].name} on the pattern`,
        ariaValueMin: least,
        ariaValueMax: most,
        ariaValueNow: shownAngle(spot.angle_deg),
        ariaValueText: reading(spot, setsDepth),
      });
    });
  };
}

/** @param {Plane} cut */
const wholeOf = (cut) => (cut.azimuth ? [0, 360] : [-90, 90]);

/**
 * Where the axis has an angle, if it is in view.
 * @type {(axes: Axes, cut: Plane, angle: number) => number | undefined}
 */
const placeOn = ({ xaxis }, cut, angle) =>
  (cut.azimuth ? [angle, angle - 360, angle + 360] : [shownAngle(angle)]).find((x) => isOnAxis(xaxis, x));

/** @type {(spot: NullInCut, withDepth: boolean) => string} */
const reading = ({ angle_deg: angle, depth_db: depth }, withDepth) =>
  fixed(shownAngle(angle), Number.isInteger(10 * angle) ? 1 : 2, "°") +
  (withDepth ? `, ${fixed(depth, 0, " dB")}` : "");

/** @param {Axes} axes */
function stepOn({ xaxis }) {
  const shown = Math.abs(xaxis.p2l(xaxis._length) - xaxis.p2l(0));
  return shown > 60 ? STEP_DEG : shown > 10 ? 0.1 : 0.01;
}

/**
 * @param {number} index
 * @param {Plot} plot
 * @param {() => Offer} offer
 */
function handleFor(index, plot, offer) {
  const handle = h("div", { class: "null-handle", role: "slider", tabindex: "0" });
  /** Where the keys have sent it, which the server's reply may not have reached. @type {NullInCut | undefined} */
  let sent;

  function grab() {
    const [present, axes] = [offer(), plot._fullLayout];
    const [from] = nullsIn(present.cut, present.nulls.slice(index, index + 1));
    const x = axes && from && placeOn(axes, present.cut, from.angle_deg);
    if (!axes || x === undefined) return;
    const [{ xaxis, yaxis }, step] = [axes, stepOn(axes)];
    const [room, left, top] = [roomFor(present, from, step), xaxis.l2p(x), yaxis.l2p(from.depth_db)];
    const deepest = Math.max(Math.ceil(yaxis.p2l(yaxis._length)), DEEPEST_DB);
    let [isSliding, isDeepening] = [false, false];
    return (/** @type {number} */ right, /** @type {number} */ down) => {
      isSliding ||= Math.abs(right) > SLACK || !present.setsDepth;
      isDeepening ||= Math.abs(down) > SLACK && Boolean(present.setsDepth);
      const angle = shownAngle(xaxis.p2l(Math.min(Math.max(left + right, 0), xaxis._length)));
      const to = { ...from };
      if (isSliding) to.angle_deg = nearestIn(room, present.cut.azimuth ? around(angle) : angle, step) ?? to.angle_deg;
      if (isDeepening) to.depth_db = stepped(yaxis.p2l(top + down), 1, deepest, SHALLOWEST_DB);
      put(present, index, from, to);
      return reading(to, Boolean(present.setsDepth));
    };
  }
  makeDraggable(handle, grab, () => offer().edits.finish());

  handle.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
    const [present, axes, arrow] = [offer(), plot._fullLayout, ARROWS[event.key]];
    const from = sent ?? nullsIn(present.cut, present.nulls.slice(index, index + 1))[0];
    if (!(arrow && axes && from) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [right, up] = arrow.map((sign) => sign * (event.shiftKey ? SHIFT_STEPS : 1));
    const step = stepOn(axes);
    sent = { ...from };
    if (right) {
      const wanted = shownAngle(shownAngle(from.angle_deg) + right * step);
      // Only the spans ahead count, so that a key carries it over the main lobe.
      const ahead = roomFor(present, from, step).filter(([low, high]) =>
        wanted > from.angle_deg ? high > from.angle_deg : low < from.angle_deg,
      );
      sent.angle_deg = nearestIn(ahead, wanted, step) ?? from.angle_deg;
    }
    if (up && present.setsDepth) sent.depth_db = stepped(from.depth_db + up, 1, DEEPEST_DB, SHALLOWEST_DB);
    put(present, index, from, sent);
  });
  // Whatever else moves the null takes the focus or the pointer first.
  for (const type of ["blur", "pointerdown"]) {
    handle.addEventListener(type, () => {
      if (sent) offer().edits.finish();
      sent = undefined;
    });
  }
  return handle;
}

/**
 * The spans that a null's centre may lie in, in whole steps, such that all its width is clear of the main lobe.
 * @param {Offer} offer
 * @param {NullInCut} spot
 * @param {number} step
 */
function roomFor({ cut, room }, { width_deg: width }, step) {
  const [whole, spans] = [wholeOf(cut), room ?? []];
  if (!spans.length) return [whole];
  /** @param {number} end */
  const margin = (end) => (whole.includes(end) ? 0 : width / 2 + 1e-6);
  return spans
    .map(([low, high]) => [Math.ceil((low + margin(low)) / step), Math.floor((high - margin(high)) / step)])
    .map((ends) => ends.map((end) => Number((end * step).toFixed(9))))
    .filter(([low, high]) => low <= high);
}

/**
 * @param {number[][]} spans
 * @param {number} angle
 * @param {number} step
 * @returns {number | undefined}
 */
function nearestIn(spans, angle, step) {
  const places = spans.map(([low, high]) => stepped(angle, step, low, high));
  return places.sort((a, b) => Math.abs(a - angle) - Math.abs(b - angle))[0];
}

/**
 * A null keeps its plane if that is the cut. One that only crosses the cut takes whichever plane holds its new place.
 * @param {Offer} offer
 * @param {number} index
 * @param {NullInCut} from
 * @param {NullInCut} to
 */
function put({ cut, nulls, edits, setsDepth }, index, from, to) {
  const { path, plane } = nulls[index];
  const direction = directionIn(cut, to.angle_deg);
  const isInCut = [from.angle_deg, from.angle_deg + 45].every((x) => angleIn(plane, directionIn(cut, x)) != null);
  const { theta, phi } = anglesOf(direction);
  // Any coarser rounding would move it off the cut, and it would not be drawn there.
  const values = { [`${path}.angle_deg`]: Number((isInCut ? (angleIn(plane, direction) ?? 0) : theta).toFixed(8)) };
  if (!isInCut) values[`${path}.phi_deg`] = Number(phi.toFixed(8));
  if (setsDepth) values[`${path}.depth_db`] = to.depth_db;
  edits.put(values);
}
