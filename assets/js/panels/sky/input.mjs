// The pointer and the keys on the map: reading a level, steering the beam, and placing nulls.
import { h, setText } from "../../dom.mjs";
import { anglesOf, directionIn, directionOf, inFront } from "../../physics/directions.mjs";
import { levelAt } from "../../physics/factor.mjs";
import { isFromAxis } from "../../plot/angles.mjs";
import { singleClicks } from "../../plot/clicks.mjs";
import { depth, fixed } from "../../text/numbers.mjs";
import { pixelOf } from "./marks.mjs";

/** @import { Direction } from "../../physics/directions.mjs" */
/** @import { DesignView } from "../../messages.d.ts" */
/** @import { Circle, Marks } from "./marks.mjs" */
/**
 * What a page lets its map change. The angles come rounded, as its controls would have them.
 * @typedef {object} Edits
 * @property {(theta: number, phi: number) => void} [steer]
 * @property {(theta: number, phi: number) => void} [addNull]
 * @property {(index: number, theta: number, phi: number) => void} [moveNull]
 * @property {(index: number) => void} [removeNull]
 * @property {() => void} [finish] After the last `steer` or `moveNull` of a drag.
 */
/** @typedef {{ design: DesignView, circle: Circle, marks?: Marks, edits: Edits }} Displayed */

/** In pixels: a press that moves less is a click, and one this near a null or to broadside is on it. */
const DRAG_FROM = 5;
const NEAR = 12;
const SNAP = 4;
/** In u and v, without and with Shift. */
const KEY_STEPS = [0.01, 0.1];
/** @type {Partial<Record<string, number[]>>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class MapInput {
  /** @type {Displayed | undefined} */
  #shown;
  /** @type {Direction | null} Where the pointer or the keys' cursor is. */
  #at = null;
  /** @type {{ from: number[], null: number, isDrag: boolean } | null} */
  #press = null;
  #sheet;
  #readout = h("div", { class: "readout", role: "status", "data-slot": "map-readout" });
  #cursor = h("div", { class: "cursor", hidden: "" });
  /** A finger that starts anywhere else scrolls the page. */
  #handle = h("div", { class: "handle", hidden: "" });
  #keys = h("div", { class: "keys", id: "map-keys" });

  /** @param {HTMLElement} sheet */
  constructor(sheet) {
    this.#sheet = sheet;
    sheet.append(this.#handle, this.#cursor, this.#readout, this.#keys);
    Object.assign(sheet, { tabIndex: 0, role: "application", ariaLabel: "Map of the pattern over u and v" });
    sheet.setAttribute("aria-describedby", this.#keys.id);
    const click = singleClicks(sheet, (/** @type {Direction} */ direction) => this.#addNull(direction));
    // With the focus here the arrows would no longer step through a run.
    sheet.addEventListener("mousedown", (event) => event.preventDefault());
    sheet.addEventListener("pointerdown", (event) => this.#pressed(event));
    sheet.addEventListener("pointermove", (event) => this.#moved(event));
    sheet.addEventListener("pointerup", () => {
      if (this.#press && !this.#press.isDrag && this.#press.null < 0 && this.#at) click(this.#at);
      this.#release();
    });
    sheet.addEventListener("pointercancel", () => this.#release());
    // A tap's reading stays after the finger has left.
    sheet.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || this.#point(null));
    sheet.addEventListener("focus", () => this.#point(this.#at ?? this.#beam));
    sheet.addEventListener("blur", () => this.#point(null));
    sheet.addEventListener("keydown", (event) => this.#key(event) && event.preventDefault());
  }

  /**
   * @param {Displayed} shown
   * @param {{ left: number, top: number }} corner Where the readout goes.
   */
  update(shown, { left, top }) {
    this.#shown = shown;
    const { steer, addNull } = shown.edits;
    const more = [steer && "Enter steers there.", addNull && "N adds a null, and Delete removes the nearest."];
    setText(this.#keys, ["The arrows move the cursor, faster with Shift.", ...more].filter(Boolean).join(" "));
    this.#sheet.title = [steer && "Drag to steer.", addNull && "Click to add a null."].filter(Boolean).join(" ");
    Object.assign(this.#readout.style, { left: `${left}px`, top: `${top}px` });
    this.#place(this.#handle, steer ? this.#beam : null);
    this.#point(this.#at);
  }

  get #beam() {
    return this.#shown?.marks ? directionOf(this.#shown.marks.beam) : inFront(0, 0);
  }

  /**
   * @param {HTMLElement} element
   * @param {Direction | null} direction
   */
  #place(element, direction) {
    element.hidden = !direction;
    if (!direction || !this.#shown) return;
    const [x, y] = pixelOf(this.#shown.circle, direction);
    element.style.translate = `${x}px ${y}px`;
  }

  /** @param {Direction | null} direction */
  #point(direction) {
    this.#at = direction;
    this.#place(this.#cursor, direction);
    if (!direction || !this.#shown) return setText(this.#readout, "");
    const [{ theta, phi }, level] = [anglesOf(direction), levelAt(this.#shown.design, direction)];
    const fromAxis = `θ ${fixed((Math.acos(direction[0]) * 180) / Math.PI, 1, "°")} from the axis`;
    const place = isFromAxis() ? fromAxis : `θ ${fixed(theta, 1, "°")}\nφ ${fixed(phi, 1, "°")}`;
    setText(this.#readout, `${place}\n${depth(level, 1)}`);
  }

  /** @param {PointerEvent} event */
  #placeOf({ clientX, clientY }) {
    const { left, top } = this.#sheet.getBoundingClientRect();
    const { x = 0, y = 0, radius = 1 } = this.#shown?.circle ?? {};
    return [(clientX - left - x) / radius, (y + top - clientY) / radius];
  }

  /** @type {(a: number[], b: number[]) => number} */
  #pixelsApart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) * (this.#shown?.circle.radius ?? 0);

  /**
   * The index of the nearest null within this many pixels, or −1.
   * @param {number[]} place
   * @param {number} within
   */
  #nullNear(place, within) {
    const nulls = this.#shown?.marks?.nulls ?? [];
    const distances = nulls.map((item) => this.#pixelsApart(directionIn(item.plane, item.angle_deg), place));
    return distances.indexOf(Math.min(within, ...distances));
  }

  /** @param {PointerEvent} event */
  #pressed(event) {
    const place = this.#placeOf(event);
    this.#moved(event);
    const isFinger = event.pointerType === "touch";
    if (event.button || (isFinger ? event.target !== this.#handle : !this.#at)) return;
    const canMove = this.#shown?.edits.moveNull && !isFinger;
    this.#press = { from: place, null: canMove ? this.#nullNear(place, NEAR) : -1, isDrag: false };
    this.#sheet.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #moved(event) {
    const [place, press] = [this.#placeOf(event), this.#press];
    if (press) press.isDrag ||= this.#pixelsApart(place, press.from) >= DRAG_FROM;
    if (!press?.isDrag) return this.#point(Math.hypot(...place) <= 1 ? visible(place) : null);
    const direction = visible(place);
    this.#point(direction);
    if (press.null >= 0) this.#shown?.edits.moveNull?.(press.null, ...rounded(direction, 0.1));
    else this.#steer(this.#pixelsApart(place, [0, 0]) < SNAP ? inFront(0, 0) : direction);
  }

  #release() {
    if (this.#press?.isDrag) this.#shown?.edits.finish?.();
    this.#press = null;
  }

  /** @param {Direction} direction */
  #steer(direction) {
    const [theta, phi] = rounded(direction, 0.5);
    // A difference pattern needs room for a lobe on each side.
    this.#shown?.edits.steer?.(Math.min(theta, this.#shown.marks?.beam.difference ? 89.5 : 90), phi);
  }

  /** @param {Direction} direction */
  #addNull(direction) {
    this.#shown?.edits.addNull?.(...rounded(direction, 0.1));
  }

  /**
   * Whether the key is one of the map's.
   * @param {KeyboardEvent} event
   */
  #key({ key, shiftKey, ctrlKey, metaKey, altKey }) {
    if (ctrlKey || metaKey || altKey) return false;
    const [at, arrow, edits] = [this.#at ?? this.#beam, ARROWS[key], this.#shown?.edits];
    if (arrow) {
      this.#point(visible(arrow.map((sign, axis) => at[axis] + sign * KEY_STEPS[Number(shiftKey)])));
    } else if (key === "Enter") {
      this.#steer(at);
      edits?.finish?.();
    } else if (key.toLowerCase() === "n") {
      this.#addNull(at);
    } else if (key === "Delete" || key === "Backspace") {
      const nearest = this.#nullNear(at, Infinity);
      if (nearest >= 0) edits?.removeNull?.(nearest);
    } else {
      return false;
    }
    return true;
  }
}

/**
 * The direction at (u, v), or the nearest on the horizon.
 * @param {number[]} place
 */
function visible([u, v]) {
  const beyond = Math.max(Math.hypot(u, v), 1);
  return inFront(u / beyond, v / beyond);
}

/**
 * θ to a step, and φ to a whole degree, so that a cut can be turned on to it.
 * @param {Direction} direction
 * @param {number} step
 * @returns {[number, number]}
 */
function rounded(direction, step) {
  const { theta, phi } = anglesOf(direction);
  const angle = Number((step * Math.round(theta / step)).toFixed(1));
  return [angle, angle ? Math.round(phi) % 360 : 0];
}
