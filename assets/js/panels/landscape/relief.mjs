// The cost on a canvas, with contours. In both themes deeper ground is darker, and light falls from the upper left.
import { same } from "../../data.mjs";
import { look } from "../../plot/plots.mjs";

/** @import { Box } from "../../plot/sheet.mjs" */
/** @import { Terrain } from "../../messages.d.ts" */
/** @import { View } from "./camera.mjs" */

/** A contour darkens the ground by this share, and the steepest slope lightens or darkens it by this. */
const [CONTOUR, SUNLIGHT] = [0.16, 0.13];
/** A slope that would climb the whole range of costs so many times across the view has half the full sunlight. */
const HALF_LIT_SLOPE = 4;

/** The theme's colours of the ground, from the lowest cost to the highest. */
export const groundColours = () => ["ground-low", "ground-middle", "ground-high"].map((name) => look().colour(name));

/** @type {WeakMap<Terrain, { low: number, high: number, interval: number }>} */
const ranges = new WeakMap();

/**
 * The costs that the shades run between, and how far apart the contours are.
 * @param {Terrain} terrain
 */
export function rangeOf(terrain) {
  const known = ranges.get(terrain);
  if (known) return known;
  const [low, high] = [terrain.valleys[0].cost, Math.max(...terrain.costs.map((row) => Math.max(...row)))];
  const range = { low, high, interval: [0.5, 1, 2].find((interval) => (high - low) / interval <= 17) ?? 5 };
  ranges.set(terrain, range);
  return range;
}

/**
 * The sample nearest to a point of the unit square. Between samples the cost is not known here.
 * @param {Terrain} terrain
 * @param {number[]} point
 */
export function sampleNear({ costs }, point) {
  const last = costs.length - 1;
  const [column, row] = point.map((share) => Math.min(Math.max(Math.round(share * last), 0), last));
  return { point: [column / last, row / last], cost: costs[row][column] };
}

export class Relief {
  canvas = document.createElement("canvas");
  /** @type {unknown} */
  #shown;

  /**
   * @param {Terrain} terrain
   * @param {Box} box A square.
   * @param {View} view
   * @param {number} density Pixels of the image for each on the page.
   */
  show(terrain, box, view, density) {
    const size = Math.round(box.width * density);
    const wanted = [terrain.name, box, view, size, groundColours()];
    if (same(wanted, this.#shown ?? null)) return;
    this.#shown = wanted;
    Object.assign(this.canvas, { width: size, height: size });
    this.canvas.getContext("2d")?.putImageData(shaded(terrain, view, size, size / box.width), 0, 0);
    const [left, top, width] = [box.left, box.top, box.width].map((length) => `${length}px`);
    Object.assign(this.canvas.style, { left, top, width, height: width, clipPath: "inset(0)" });
  }
}

/**
 * @param {Terrain} terrain
 * @param {View} view
 * @param {number} size
 * @param {number} lineWidth
 */
function shaded(terrain, view, size, lineWidth) {
  const { costs } = terrain;
  const { low, high, interval } = rangeOf(terrain);
  const image = new ImageData(size, size);
  const { data } = image;
  const stops = groundColours().map((hex) =>
    [1, 3, 5].map((start) => Number.parseInt(hex.slice(start, start + 2), 16)),
  );
  const last = costs.length - 1;
  const cellsAPixel = (last * view.span) / size;
  const halfLit = (HALF_LIT_SLOPE * (high - low)) / (last * view.span);
  for (let row = 0; row < size; row++) {
    const y = last * view.y + (size - row - 0.5) * cellsAPixel;
    if (y < 0 || y >= last) continue;
    const [below, above, up] = [costs[Math.floor(y)], costs[Math.floor(y) + 1], y % 1];
    for (let column = 0; column < size; column++) {
      const x = last * view.x + (column + 0.5) * cellsAPixel;
      if (x < 0 || x >= last) continue;
      const cell = Math.floor(x);
      const across = x - cell;
      const riseLeft = above[cell] - below[cell];
      const riseRight = above[cell + 1] - below[cell + 1];
      const left = below[cell] + up * riseLeft;
      const slopeAcross = below[cell + 1] + up * riseRight - left;
      const slopeUp = riseLeft + across * (riseRight - riseLeft);
      const cost = left + across * slopeAcross;
      // The distance to a contour is the cost that is left to it, over the slope.
      const slope = Math.sqrt(slopeAcross * slopeAcross + slopeUp * slopeUp) * cellsAPixel;
      const level = interval * Math.round(cost / interval);
      const distance = Math.abs(cost - level) / (slope * lineWidth);
      const height = Math.max((2 * (cost - low)) / (high - low), 0);
      const stop = height < 1 ? 0 : 1;
      // Ground that rises to the lower right faces the light.
      const facing = slopeAcross - slopeUp;
      const sunlight = (SUNLIGHT * facing) / (Math.abs(facing) + halfLit);
      const brightness = 1 + sunlight - (distance < 1 ? CONTOUR * (1 - distance) : 0);
      const at = 4 * (row * size + column);
      for (let channel = 0; channel < 3; channel++) {
        const from = stops[stop][channel];
        data[at + channel] = brightness * (from + (height - stop) * (stops[stop + 1][channel] - from));
      }
      data[at + 3] = 255;
    }
  }
  return image;
}
