// Handles for dragging a mask's edges. The form's sliders do the same from the keyboard.
import { DECLARED } from "../../declared.mjs";
import { h } from "../../dom.mjs";
import { edgesOf } from "../../physics/mask.mjs";
import { shownAngle } from "../../plot/angles.mjs";
import { fixed } from "../../text/numbers.mjs";
import { handlesOnPattern, isInHand, isOnAxis, makeDraggable, stepped } from "./handles.mjs";

/** @import { Shape } from "../../physics/mask.mjs" */
/** @import { Axes, DragEdits, Plot } from "./handles.mjs" */
/** @typedef {{ shape?: Shape, path: string, edits: DragEdits }} Offer `path` is the shape's place in the draft. */

const STEP_DEG = DECLARED.angle_step_deg;
/** The narrowest top that a drag leaves, and the nearest that a cosecant may come to broadside. */
const LEAST_DEG = 1;
/** From left to right. */
const EDGES = /** @type {const} */ (["before", "from", "to", "after"]);
const TITLES = {
  before: "the transition",
  from: "this end of the top",
  to: "this end of the top",
  after: "the transition",
};

/** Call it after drawing the pattern. Without a shape there are no handles. */
export const offerMaskHandles = handlesOnPattern(mount);

/** @param {Shape} shape */
function anglesOf(shape) {
  const [before, after] = edgesOf(shape);
  return { before, from: shape.from_deg, to: shape.to_deg, after };
}

/**
 * @param {Plot} plot
 * @param {() => Offer} offer
 * @returns {(axes: Axes) => void}
 */
function mount(plot, offer) {
  const handles = EDGES.map((edge) => handleFor(edge, plot, offer));
  plot.append(...handles);
  return ({ xaxis, yaxis }) => {
    const { shape } = offer();
    handles.forEach((handle, at) => {
      const angle = shape ? shownAngle(anglesOf(shape)[EDGES[at]]) : Number.NaN;
      const isInView = isOnAxis(xaxis, angle);
      // One that is in the hand stays, or its drag would end as it passed the horizon.
      handle.hidden = !(isInView || isInHand(handle));
      if (!isInView) return;
      Object.assign(handle.style, {
        left: `${xaxis._offset + xaxis.l2p(angle)}px`,
        top: `${yaxis._offset}px`,
        height: `${yaxis._length}px`,
      });
    });
  };
}

/**
 * @param {(typeof EDGES)[number]} edge
 * @param {Plot} plot
 * @param {() => Offer} offer
 */
function handleFor(edge, plot, offer) {
  const attributes = { class: "mask-handle", "data-edge": edge, title: `Drag to change ${TITLES[edge]}` };
  const handle = h("div", { ...attributes, "aria-hidden": "true" }, h("span", { class: "grip" }));
  function grab() {
    const [{ shape, path, edits }, axis] = [offer(), plot._fullLayout?.xaxis];
    if (!(shape && axis)) return;
    return (/** @type {number} */ right) => {
      const angle = shownAngle(axis.p2l(axis.l2p(shownAngle(anglesOf(shape)[edge])) + right));
      const [field, value] = movedTo(shape, edge, Math.min(Math.max(angle, -90), 90));
      edits.put({ [`${path}.${field}`]: value });
      return fixed(field === "transition_deg" ? value : shownAngle(value), 1, "°");
    };
  }
  makeDraggable(handle, grab, () => offer().edits.finish());
  return handle;
}

/**
 * The field that an edge stands for, and its value with the edge as near this angle as it may go.
 * @param {Shape} shape
 * @param {(typeof EDGES)[number]} edge
 * @param {number} angle
 * @returns {[string, number]}
 */
function movedTo({ kind, from_deg: from, to_deg: to }, edge, angle) {
  const lowest = kind === "cosecant" && from > 0 ? LEAST_DEG : -90;
  const highest = kind === "cosecant" && to < 0 ? -LEAST_DEG : 90;
  if (edge === "from") return ["from_deg", stepped(angle, STEP_DEG, lowest, Math.floor(to - LEAST_DEG))];
  if (edge === "to") return ["to_deg", stepped(angle, STEP_DEG, Math.ceil(from + LEAST_DEG), highest)];
  return ["transition_deg", stepped(edge === "before" ? from - angle : angle - to, STEP_DEG, STEP_DEG, 90)];
}
