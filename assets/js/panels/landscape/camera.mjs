// Which part of the unit square a map shows. It glides from one view to the next, so that the eye keeps its place.

/** @typedef {{ x: number, y: number, span: number }} View The lower left corner, and the length of a side. */

/** With a rim, so that a member on an edge shows whole. */
const WHOLE = { x: -0.025, y: -0.025, span: 1.05 };
/** Any closer, and the map's samples would show. */
const LEAST_SPAN = 0.08;
const ROOM = 1.35;
/** Beyond this a close-up gives up room round its points, so that it still magnifies. */
const MOST_ROOMY_SPAN = 0.8;
const GLIDE_MS = 110;

export class Camera {
  /** @type {View} */
  view = WHOLE;
  isMoving = false;
  #clock = 0;

  /** @param {number[][][]} choices Sets of points. It shows the first that it can magnify, or else the whole square. */
  aimAt(choices) {
    const [goal, now] = [choices.map(around).find(({ span }) => span < WHOLE.span) ?? WHOLE, performance.now()];
    const left = this.isMoving ? Math.exp((this.#clock - now) / GLIDE_MS) : 1;
    const [x, y, span] = [this.view.x - goal.x, this.view.y - goal.y, this.view.span - goal.span].map(
      (gap) => gap * left,
    );
    this.#clock = now;
    this.isMoving = Math.hypot(x, y, span) > 0.004 * goal.span;
    this.view = this.isMoving ? { x: goal.x + x, y: goal.y + y, span: goal.span + span } : goal;
  }
}

/**
 * @param {number[][]} points
 * @returns {View}
 */
function around(points) {
  const ranges = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const widest = Math.max(...ranges.map(([low, high]) => high - low));
  const span = Math.max(Math.min(ROOM * widest, Math.max(MOST_ROOMY_SPAN, 1.1 * widest)), LEAST_SPAN);
  const [x, y] = ranges.map(([low, high]) => {
    // It looks beyond the square only for a point that lies there.
    const rim = 0.025 * span;
    return Math.max(Math.min((low + high - span) / 2, Math.max(high, 1) + rim - span), Math.min(low, 0) - rim);
  });
  return { x, y, span };
}
