// The point of a map that the pointer or the arrow keys are on.
import { h } from "../../dom.mjs";

/** @import { Box } from "../../plot/sheet.mjs" */
/** @import { View } from "./camera.mjs" */

/** @type {Partial<Record<string, number[]>>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** As shares of the side in view. */
const [STRIDE, LONG_STRIDE] = [0.0125, 0.075];
const KEYS = "The arrows move the cursor, faster with Shift. Enter follows the nearest member.";

export class MapCursor {
  /** @type {number[] | null} In the unit square. */
  point = null;
  /** @type {{ box: Box, view: View, best: number[] } | undefined} */
  shown;
  #onMove;

  /**
   * @param {HTMLElement} sheet
   * @param {() => void} onMove
   * @param {(point: number[]) => void} onChoose
   */
  constructor(sheet, onMove, onChoose) {
    this.#onMove = onMove;
    const keys = h("div", { class: "keys", id: `${sheet.dataset.slot}-keys` }, KEYS);
    sheet.append(keys);
    Object.assign(sheet, { tabIndex: 0, role: "application" });
    sheet.setAttribute("aria-describedby", keys.id);
    // With the focus here the arrows would no longer step through the search.
    sheet.addEventListener("mousedown", (event) => event.preventDefault());
    sheet.addEventListener("pointermove", (event) => this.#moveTo(this.#under(event)));
    // A tap's reading stays after the finger has left.
    sheet.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || this.#moveTo(null));
    sheet.addEventListener("click", (event) => {
      this.#moveTo(this.#under(event));
      if (this.point) onChoose(this.point);
    });
    sheet.addEventListener("focus", () => this.#moveTo(this.shown?.best ?? null));
    sheet.addEventListener("blur", () => this.#moveTo(null));
    sheet.addEventListener("keydown", (event) => {
      const [direction, from] = [ARROWS[event.key], this.point ?? this.shown?.best];
      if (!from || !this.shown) return;
      if (event.key === "Enter") onChoose(from);
      if (!direction) return;
      event.preventDefault();
      const stride = (event.shiftKey ? LONG_STRIDE : STRIDE) * this.shown.view.span;
      this.#moveTo(from.map((share, axis) => Math.min(Math.max(share + stride * direction[axis], 0), 1)));
    });
  }

  /** @param {MouseEvent} event */
  #under({ offsetX, offsetY }) {
    if (!this.shown) return null;
    const { box, view } = this.shown;
    const [across, up] = [(offsetX - box.left) / box.width, 1 - (offsetY - box.top) / box.height];
    if (Math.min(across, up) < 0 || Math.max(across, up) > 1) return null;
    return [view.x + across * view.span, view.y + up * view.span];
  }

  /** @param {number[] | null} point */
  #moveTo(point) {
    this.point = point;
    this.#onMove();
  }
}
