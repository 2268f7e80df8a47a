// The pointer and the keys on the complex plane: reading a zero, and moving it.
import { h, setText } from "../../dom.mjs";
import { RADIANS } from "../../physics/field.mjs";
import { nullsOfZero } from "../../physics/line.mjs";
import { shownAngle } from "../../plot/angles.mjs";
import { fixed, withAnd } from "../../text/numbers.mjs";

/** @import { ZerosView } from "../../messages.d.ts" */
/** @import { Frame } from "./zeros.mjs" */
/** @typedef {{ view: ZerosView, frame: Frame, onMove: (zeros: number[][]) => void }} Displayed */

/** In pixels: how near a press must be to take a zero, and how near the unit circle a drag must be to land on it. */
const [GRASP, SNAP] = [18, 5];
const RADIUS_STEP = 0.02;
const MOST_NAMED = 3;
const KEYS = "Enter chooses the next zero. ← → turn it and ↑ ↓ move it out and in, faster with Shift.";
/** @type {Partial<Record<string, number[]>>} Steps in radius and in angle. */
const ARROWS = { ArrowLeft: [0, 1], ArrowRight: [0, -1], ArrowUp: [1, 0], ArrowDown: [-1, 0] };

export class ZerosInput {
  /** @type {Displayed | undefined} */
  #shown;
  #index = -1;
  #isHeld = false;
  #sheet;
  #reach;
  #readout = h("div", { class: "caption", role: "status", "data-slot": "zeros-readout" });
  #cursor = h("div", { class: "cursor", hidden: "" });
  #keys = h("div", { class: "zeros-keys", id: "zeros-keys" }, KEYS);

  /**
   * @param {HTMLElement} sheet
   * @param {number} reach The largest radius that is drawn.
   */
  constructor(sheet, reach) {
    this.#sheet = sheet;
    this.#reach = reach;
    sheet.append(this.#cursor, this.#readout, this.#keys);
    Object.assign(sheet, { tabIndex: 0, role: "application", ariaLabel: "Zeros on the complex plane" });
    sheet.setAttribute("aria-describedby", this.#keys.id);
    sheet.addEventListener("pointerdown", (event) => {
      this.#point(this.#under(event));
      this.#isHeld = this.#index >= 0 && event.button === 0;
      if (this.#isHeld) sheet.setPointerCapture(event.pointerId);
    });
    // A finger scrolls the page unless it has come down on a zero.
    sheet.addEventListener("touchstart", (event) => this.#isHeld && event.preventDefault(), { passive: false });
    sheet.addEventListener("pointermove", (event) =>
      this.#isHeld ? this.#drag(event) : this.#point(this.#under(event)),
    );
    sheet.addEventListener("lostpointercapture", () => {
      this.#isHeld = false;
    });
    sheet.addEventListener("focus", () => sheet.matches(":focus-visible") && this.#point(Math.max(this.#index, 0)));
    sheet.addEventListener("keydown", (event) => this.#press(event));
  }

  /** @param {Displayed} shown */
  update(shown) {
    this.#shown = shown;
    this.#point(this.#index < shown.view.zeros.length ? this.#index : -1);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [zeros, arrow] = [this.#shown?.view.zeros ?? [], ARROWS[event.key]];
    if (!zeros.length || !(arrow || event.key === "Enter")) return;
    event.preventDefault();
    if (!arrow || this.#index < 0) {
      return this.#point((this.#index + (event.shiftKey ? zeros.length - 1 : 1)) % zeros.length);
    }
    const [[re, im], pace] = [zeros[this.#index], event.shiftKey ? 5 : 1];
    const before = Math.hypot(re, im);
    const radius = arrow[0] ? Math.min(before + arrow[0] * pace * RADIUS_STEP, this.#reach) : before;
    // A step across the unit circle stops on it, since only there is a zero a null.
    const crosses = Math.abs(before - 1) > 1e-6 && (before - 1) * (radius - 1) <= 0;
    this.#move(crosses ? 1 : Math.max(radius, RADIUS_STEP), Math.atan2(im, re) + arrow[1] * pace * RADIANS);
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    if (!this.#shown) return;
    const [re, im] = this.#placeOf(event);
    const radius = Math.min(Math.max(Math.hypot(re, im), RADIUS_STEP), this.#reach);
    this.#move(Math.abs(radius - 1) * this.#shown.frame.unit < SNAP ? 1 : radius, Math.atan2(im, re));
  }

  /** @type {(radius: number, angle: number) => void} */
  #move(radius, angle) {
    if (!this.#shown || this.#index < 0) return;
    const { view, onMove } = this.#shown;
    const zeros = view.zeros.with(this.#index, [radius * Math.cos(angle), radius * Math.sin(angle)]);
    // The next key may come before the next drawing.
    this.update({ ...this.#shown, view: { ...view, zeros } });
    onMove(zeros);
  }

  /** @param {number} index */
  #point(index) {
    this.#index = index;
    this.#cursor.hidden = index < 0;
    this.#sheet.classList.toggle("grasps", index >= 0);
    if (!this.#shown) return;
    const { view, frame } = this.#shown;
    const invitation = view.zeros.length
      ? "Drag a zero. On the arc in view, it is a null."
      : "One element has no zeros.";
    this.#readout.classList.toggle("alone", !view.spacing);
    if (index < 0) return setText(this.#readout, view.note || invitation);
    const [re, im] = this.#drawnAt(view.zeros[index]);
    this.#cursor.style.translate = `${frame.x + frame.unit * re}px ${frame.y - frame.unit * im}px`;
    setText(this.#readout, `Zero ${index + 1} of ${view.zeros.length}: ${reading(view.zeros[index], view.spacing)}`);
  }

  /** @param {number[]} zero */
  #drawnAt(zero) {
    return zero.map((part) => part / Math.max(Math.hypot(...zero) / this.#reach, 1));
  }

  /** @param {PointerEvent} event */
  #placeOf({ clientX, clientY }) {
    const { left, top } = this.#sheet.getBoundingClientRect();
    const { x, y, unit } = this.#shown?.frame ?? { x: 0, y: 0, unit: 1 };
    return [(clientX - left - x) / unit, (y + top - clientY) / unit];
  }

  /** @param {PointerEvent} event */
  #under(event) {
    if (!this.#shown) return -1;
    const [re, im] = this.#placeOf(event);
    const gaps = this.#shown.view.zeros.map((zero) => this.#drawnAt(zero)).map(([x, y]) => Math.hypot(x - re, y - im));
    const least = Math.min(...gaps);
    return least * this.#shown.frame.unit <= GRASP ? gaps.indexOf(least) : -1;
  }
}

/**
 * Where a zero is, and the nulls that it makes.
 * @param {number[]} zero
 * @param {number} spacing
 */
function reading([re, im], spacing) {
  const [radius, turns] = [Math.hypot(re, im), Math.atan2(im, re) / (2 * Math.PI)];
  const place = `|z| = ${radius < 1000 ? fixed(radius, 3) : radius.toExponential(1)} at ψ = ${fixed(360 * turns, 1, "°")}`;
  if (Math.abs(radius - 1) > 1e-4) return `${place}, off the circle, so it makes no null.`;
  const nulls = nullsOfZero(turns, spacing).map((angle) => fixed(shownAngle(angle), 1, "°"));
  if (!nulls.length) return `${place}, out of view.`;
  const named = nulls.length > MOST_NAMED ? [...nulls.slice(0, MOST_NAMED), "more"] : nulls;
  return `${place}, ${nulls.length > 1 ? "nulls" : "a null"} at θ = ${withAnd(named)}.`;
}
