// One lesson's figure: its slider drives a drawing and a readout.

import { oncePerFrame, setText } from "../../dom.mjs";
import { redraw, shape, sizeOf } from "../../plot/sheet.mjs";
import { call } from "../../services/server.mjs";

/** @import { Box } from "../../plot/sheet.mjs" */
/** @import { ErrorReply, LessonPicture } from "../../messages.d.ts" */

/**
 * @template Frame
 * @typedef {object} Stage
 * @property {number} value The slider's.
 * @property {number[]} values All that the slider can have.
 * @property {Frame[]} frames The server's, one for each of those.
 * @property {Frame} frame The present one.
 * @property {Box} whole
 * @property {Box} cause The smaller part of the whole: the elements, the weights or the phasors.
 * @property {Box} effect The larger part.
 * @property {Element} sheet What holds the drawing.
 */

/**
 * @typedef {object} Picture
 * @property {boolean} [hasFrames] Whether its numbers come from the server.
 * @property {(stage: Stage<never>) => { parts: Element[], readout: string }} draw
 */

const CAUSE_SHARE = 0.38;
const GAP = 8;
/** The spaces before a unit and round an equals sign. */
const UNBREAKABLE = / (?=dB|%|λ|=)|(?<==) /g;
/** @type {Map<string, LessonPicture["frames"]>} */
const fetched = new Map();

export class Figure {
  #svg = shape("svg", { "aria-hidden": "true" });
  #listening = new AbortController();
  #isNear = false;
  #isAsking = false;
  #element;
  #picture;
  #slider;
  #sheet;
  #watcher;

  /**
   * @param {HTMLElement} element
   * @param {Picture} picture
   */
  constructor(element, picture) {
    this.#element = element;
    this.#picture = picture;
    this.#slider = /** @type {HTMLInputElement} */ (element.querySelector("input"));
    this.#sheet = /** @type {Element} */ (element.querySelector(".drawing"));
    this.#sheet.replaceChildren(this.#svg);
    const retry = () => this.#fetch();
    const { signal } = this.#listening;
    this.#slider.addEventListener(
      "input",
      oncePerFrame(() => this.draw()),
    );
    this.#slider.addEventListener("input", retry);
    addEventListener("connected", retry, { signal });
    // A picture costs nothing, here or on the server, until it is about to be seen.
    this.#watcher = new IntersectionObserver(
      (entries) => {
        this.#isNear = entries.some((entry) => entry.isIntersecting);
        this.#fetch();
        this.draw();
      },
      { rootMargin: "400px" },
    );
    this.#watcher.observe(element);
  }

  release() {
    this.#listening.abort();
    this.#watcher.disconnect();
  }

  draw() {
    const size = this.#isNear && sizeOf(this.#sheet);
    const frames = /** @type {never[] | undefined} */ (this.#picture.hasFrames ? fetched.get(this.#name) : []);
    if (!size || !frames) return;
    const [low, step, value] = [this.#slider.min, this.#slider.step, this.#slider.value].map(Number);
    const values = frames.map((_, at) => low + at * step);
    const frame = frames[Math.round((value - low) / step)];
    const stage = { value, values, frames, frame, sheet: this.#sheet, ...boxesIn(size) };
    const { parts, readout } = this.#picture.draw(stage);
    redraw(this.#svg, size, parts);
    this.#say(readout.replace(UNBREAKABLE, "\u00a0"));
    this.#slider.ariaValueText = readout;
  }

  get #name() {
    return this.#element.dataset.picture ?? "";
  }

  /** @param {string} text */
  #say(text) {
    setText(this.#element.querySelector("figcaption"), text);
  }

  async #fetch() {
    if (!this.#picture.hasFrames || !this.#isNear || this.#isAsking || fetched.has(this.#name)) return;
    this.#isAsking = true;
    this.#say("Computing…");
    /** @type {LessonPicture | ErrorReply} */
    const reply = await call("lesson_picture", { name: this.#name });
    this.#isAsking = false;
    if ("error" in reply) return this.#say(reply.error);
    fetched.set(this.#name, reply.frames);
    this.draw();
  }
}

/**
 * Side by side, or one over the other where the stylesheet has made room for that.
 * @param {{ width: number, height: number }} size
 */
function boxesIn({ width, height }) {
  const whole = { left: 0, top: 0, width, height };
  if (height > 0.7 * width) {
    const top = Math.round(0.47 * height);
    return { whole, cause: { ...whole, height: top - GAP }, effect: { ...whole, top, height: height - top } };
  }
  const left = Math.round(CAUSE_SHARE * width);
  return { whole, cause: { ...whole, width: left - GAP }, effect: { ...whole, left, width: width - left } };
}
