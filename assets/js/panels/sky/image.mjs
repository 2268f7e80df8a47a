// The map's colours on a canvas: coarse at once, so that a run or a drag keeps moving, and fine when it rests.
import { same } from "../../data.mjs";
import { extentOf } from "../../physics/field.mjs";
import { SkySum } from "../../physics/raster.mjs";

/** @import { DesignView } from "../../messages.d.ts" */
/** @import { Raster } from "../../physics/raster.mjs" */

/** Viridis. Its lightness rises evenly, so it reads the same to the colour-blind and on a poor projector. */
export const VIRIDIS = "#440154 #482878 #3e4989 #31688e #26828e #1f9e89 #35b779 #6ece58 #b5de2b #fde725".split(" ");
const SHADES = 256;
/** In products. The first fits in about a frame, and the second in a few seconds. */
const WORK_AT_ONCE = 5e6;
const WORK_AT_REST = 2e9;
const COARSEST = 24;
/** A moving image looks smooth with this many points a lobe, and this many in all. */
const MOVING = { aLobe: 5, fewest: 72 };
const FINEST = 480;
const REST_MS = 120;
const SLICE_MS = 12;

const PALETTE = new Uint32Array(
  Uint8ClampedArray.from({ length: 4 * SHADES }, (_, at) => {
    const [place, channel] = [(Math.floor(at / 4) / (SHADES - 1)) * (VIRIDIS.length - 1), at % 4];
    const [low, high] = [Math.floor(place), Math.ceil(place)].map((stop) =>
      Number.parseInt(`${VIRIDIS[stop]}ff`.slice(1 + 2 * channel, 3 + 2 * channel), 16),
    );
    return low + (high - low) * (place % 1);
  }).buffer,
);

/**
 * Whether two designs have one pattern. The figures of a large array come in a reply of their own.
 * @type {(a: DesignView, b: DesignView) => boolean}
 */
export const samePattern = (a, b) => same({ ...a, metrics: null }, { ...b, metrics: null });

/** With under two points a lobe, a raster shows a moiré and may miss the beam itself. */
export const resolves = (/** @type {DesignView} */ design, /** @type {number} */ half) => half >= extentOf(design);

export class SkyImage {
  canvas = document.createElement("canvas");
  /** The steps from broadside to the horizon, once the image is at its finest. */
  finest = 0;
  /** @type {{ design: DesignView, wanted: number, raster: Raster } | undefined} */
  #shown;
  #bottom = 0;
  #circle = { x: 0, y: 0, radius: 0 };
  /** @type {number | undefined} */
  #refining;

  /**
   * @param {DesignView} design
   * @param {number} bottom The level of the darkest colour. The lightest is 0 dB.
   * @param {{ x: number, y: number, radius: number }} circle The horizon, in pixels.
   */
  show(design, bottom, circle) {
    const wanted = Math.min(Math.round(circle.radius * devicePixelRatio), FINEST);
    const hasMoved = bottom !== this.#bottom || !same(circle, this.#circle);
    [this.#bottom, this.#circle] = [bottom, circle];
    if (this.#shown?.wanted === wanted && samePattern(this.#shown.design, design)) {
      if (hasMoved) this.#paint(this.#shown.raster);
      return;
    }
    clearTimeout(this.#refining);
    const sum = new SkySum(design);
    const fine = Math.max(Math.min(sum.halfWithin(WORK_AT_REST), wanted), COARSEST);
    const enough = Math.max(Math.ceil(MOVING.aLobe * extentOf(design)), MOVING.fewest);
    const coarse = Math.max(Math.min(sum.halfWithin(WORK_AT_ONCE), enough, fine), COARSEST);
    this.finest = fine;
    this.#shown = { design, wanted, raster: sum.atOnce(coarse) };
    this.#paint(this.#shown.raster);
    if (coarse < fine) this.#refining = setTimeout(() => this.#refine(sum.inSteps(fine)), REST_MS);
  }

  /** @param {Generator<undefined, Raster>} steps */
  #refine(steps) {
    if (!this.canvas.isConnected || !this.#shown) return;
    for (const until = performance.now() + SLICE_MS; performance.now() < until; ) {
      const { done, value } = steps.next();
      if (!done) continue;
      this.#shown.raster = value;
      this.#paint(value);
      return;
    }
    this.#refining = setTimeout(() => this.#refine(steps));
  }

  /** @param {Raster} raster */
  #paint({ half, levels }) {
    const { canvas } = this;
    const size = 2 * half + 1;
    const image = new ImageData(size, size);
    const pixels = new Uint32Array(image.data.buffer);
    const shadesADecibel = (SHADES - 1) / -this.#bottom;
    for (let row = 0; row < size; row++) {
      // An image's rows run downwards, and v upwards.
      const from = (size - 1 - row) * size;
      for (let i = 0; i < size; i++) {
        const shade = Math.round(SHADES - 1 + levels[from + i] * shadesADecibel);
        pixels[row * size + i] = PALETTE[shade > 0 ? Math.min(shade, SHADES - 1) : 0];
      }
    }
    if (canvas.width !== size || canvas.height !== size) Object.assign(canvas, { width: size, height: size });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    canvas.ariaBusy = String(half < this.finest);
    // The centres of the outermost pixels lie on the horizon.
    const { x, y, radius } = this.#circle;
    const reach = (radius * size) / (2 * half);
    const [left, top, width] = [x - reach, y - reach, 2 * reach].map((length) => `${length}px`);
    Object.assign(canvas.style, { left, top, width, height: width, clipPath: `circle(${radius}px)` });
  }
}
