// The pointer and the keys on the layout: reading an element's weight, and switching it.
import { h, setText } from "../../dom.mjs";
import { sizeOf } from "../../plot/sheet.mjs";
import { fixed } from "../../text/numbers.mjs";

/** @import { DesignView } from "../../messages.d.ts" */
/** @typedef {{ design: DesignView, pixels: number[][], radius: number, onSwitch?: (index: number) => void }} Displayed */

/** @type {Partial<Record<string, number[]>>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class LayoutInput {
  /** @type {Displayed | undefined} */
  #shown;
  #index = -1;
  #sheet;
  #readout = h("div", { class: "readout", role: "status", "data-slot": "layout-readout" });
  #cursor = h("div", { class: "cursor", hidden: "" });
  #keys = h("div", { class: "keys", id: "layout-keys" });

  /** @param {HTMLElement} sheet */
  constructor(sheet) {
    this.#sheet = sheet;
    sheet.append(this.#cursor, this.#readout, this.#keys);
    Object.assign(sheet, { tabIndex: 0, role: "application", ariaLabel: "Layout of the elements" });
    sheet.setAttribute("aria-describedby", this.#keys.id);
    // With the focus here the arrows would no longer step through a run.
    sheet.addEventListener("mousedown", (event) => event.preventDefault());
    sheet.addEventListener("pointermove", (event) => this.#point(this.#under(event)));
    sheet.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || this.#point(-1));
    sheet.addEventListener("click", (event) => {
      this.#point(this.#under(event));
      this.#switch();
    });
    sheet.addEventListener("focus", () => this.#point(Math.max(this.#index, 0)));
    sheet.addEventListener("blur", () => this.#point(-1));
    sheet.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (arrow) this.#point(this.#neighbour(arrow));
      else if (event.key === "Enter") this.#switch();
      else return;
      event.preventDefault();
    });
  }

  /** @param {Displayed} shown */
  update(shown) {
    this.#shown = shown;
    setText(this.#keys, `The arrows choose an element.${shown.onSwitch ? " Enter switches it." : ""}`);
    this.#point(this.#index < shown.pixels.length ? this.#index : -1);
  }

  #switch() {
    if (this.#index >= 0) this.#shown?.onSwitch?.(this.#index);
  }

  /** @param {number} index */
  #point(index) {
    this.#index = index;
    this.#cursor.hidden = index < 0;
    this.#sheet.classList.toggle("switches", index >= 0 && Boolean(this.#shown?.onSwitch));
    if (index < 0 || !this.#shown) return setText(this.#readout, "");
    const { design, pixels } = this.#shown;
    this.#cursor.style.translate = pixels[index].map((length) => `${length}px`).join(" ");
    const place = design.positions[index].map((length, axis) => `${"xyz"[axis]} ${fixed(length, 2, " λ")}`);
    const [amplitude, phase] = [design.amplitudes[index], design.phases_deg[index]];
    const weight = amplitude ? [`amplitude ${fixed(amplitude, 3)}`, `phase ${fixed(phase, 1, "°")}`] : ["off"];
    setText(this.#readout, [`Element ${index + 1}`, ...place, ...weight].join("\n"));
    // It keeps to the side that the cursor is not on.
    this.#readout.classList.toggle("right", pixels[index][0] < (sizeOf(this.#sheet)?.width ?? 0) / 2);
  }

  /**
   * The element with the least of some measure, or −1 if it is infinite for all.
   * @param {(pixel: number[]) => number} measure
   */
  #least(measure) {
    const measures = this.#shown?.pixels.map(measure) ?? [];
    const least = Math.min(...measures);
    return least < Infinity ? measures.indexOf(least) : -1;
  }

  /** @param {MouseEvent} event */
  #under({ clientX, clientY }) {
    const { left, top } = this.#sheet.getBoundingClientRect();
    const reach = (this.#shown?.radius ?? 0) + 5;
    return this.#least(([x, y]) => {
      const distance = Math.hypot(x + left - clientX, y + top - clientY);
      return distance <= reach ? distance : Infinity;
    });
  }

  /** @param {number[]} arrow */
  #neighbour([right, down]) {
    const from = this.#shown?.pixels[this.#index];
    if (!from) return 0;
    const next = this.#least(([x, y]) => {
      const ahead = (x - from[0]) * right + (y - from[1]) * down;
      const aside = Math.abs((x - from[0]) * down - (y - from[1]) * right);
      return ahead > 1e-6 ? ahead + 2 * aside : Infinity;
    });
    return next < 0 ? this.#index : next;
  }
}
