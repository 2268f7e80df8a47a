// The pattern on a square grid of (u, v). If the elements stand in rows, the sum over them separates: along each row
// first, and then over the rows. Any other layout is first spread on to rows with a Gaussian, whose own pattern is
// divided out at the end (Greengard and Lee's gridding). Heights are treated alike, one layer at a time.
import { NOISE_POWER } from "./curve.mjs";
import { factorOf, grouped } from "./factor.mjs";
import { elementField, facesOutward, RADIANS, radiating } from "./field.mjs";

/** @import { Currents, DesignView } from "../messages.d.ts" */
/**
 * Element n has a share of each of the `taps` nodes from `first[n]` on. `gain` is what that does to the field.
 * @typedef {{ nodes: number[], taps: number, first: Int32Array, shares: Float64Array, gain: (cosine: number) => number }} Axis
 */
/**
 * Levels in dB at u, v = k / `half` for k from −`half` to `half`, u fastest. They are NaN well outside the horizon.
 * @typedef {{ half: number, levels: Float32Array }} Raster
 */
/** @typedef {{ re: Float64Array, im: Float64Array }} Complexes */

// With nodes twice as close as the band needs, aliasing is exp(−π² VARIANCE), or −120 dB, and the cut-off tails less.
const VARIANCE = 1.4;
const TAPS = 14;
/** A point's logarithm and element pattern cost about as much as this many products. */
const WORK_A_POINT = 40;
/** An outward element's pattern, sine and cosine cost about as much as this many. */
const WORK_AN_OUTWARD_ELEMENT = 20;
/** Points this many steps beyond the horizon are filled too, so that a smoothed image has a clean rim. */
const FRINGE = 2;

/**
 * @param {number[]} places
 * @param {number} band The largest direction cosine that the field is wanted at.
 * @returns {Axis}
 */
function axisOf(places, band) {
  const [low, high, step] = [Math.min(...places), Math.max(...places), 1 / (4 * band)];
  const count = Math.floor((high - low) / step) + TAPS;
  const { distinct, index } = grouped(places);
  if (distinct.length <= count) {
    return { nodes: distinct, taps: 1, first: index, shares: new Float64Array(places.length).fill(1), gain: () => 1 };
  }
  const nodes = Array.from({ length: count }, (_, k) => low + (k + 1 - TAPS / 2) * step);
  const first = Int32Array.from(places, (place) => Math.floor((place - low) / step));
  const shares = new Float64Array(places.length * TAPS).map((_, at) => {
    const n = Math.floor(at / TAPS);
    return Math.exp(-(((nodes[first[n] + (at % TAPS)] - places[n]) / step) ** 2) / (2 * VARIANCE));
  });
  /** @param {number} cosine */
  const gain = (cosine) => Math.sqrt(2 * Math.PI * VARIANCE) * Math.exp(-2 * VARIANCE * (Math.PI * cosine * step) ** 2);
  return { nodes, taps: TAPS, first, shares, gain };
}

/**
 * For each node, exp(j 2π node k / half) for k from 0 to `half`.
 * @param {Axis} axis
 * @param {number} half
 * @returns {Complexes}
 */
function phasors({ nodes }, half) {
  const { re, im } = complexes(nodes.length * (half + 1));
  nodes.forEach((node, at) => {
    const [cos, sin] = [Math.cos((2 * Math.PI * node) / half), Math.sin((2 * Math.PI * node) / half)];
    const start = at * (half + 1);
    re[start] = 1;
    for (let k = start; k < start + half; k++) {
      re[k + 1] = re[k] * cos - im[k] * sin;
      im[k + 1] = re[k] * sin + im[k] * cos;
    }
  });
  return { re, im };
}

/** @param {number} count */
const complexes = (count) => ({ re: new Float64Array(count), im: new Float64Array(count) });

/** @type {(half: number, k: number) => number} How far the points in view reach to either side, k steps off an axis. */
const reachAt = (half, k) => Math.min(half, Math.floor(Math.sqrt((half + FRINGE) ** 2 - k * k)));

export class SkySum {
  /** @param {DesignView} design */
  constructor(design) {
    this.design = design;
    /** @param {number} axis */
    const along = (axis) => design.positions.map((place) => place[axis] ?? 0);
    this.x = axisOf(along(0), 1);
    this.y = axisOf(along(1), 1);
    // In front of the array w runs from 0 to 1, so it is counted from 1/2, and the weights take up the difference.
    this.z = axisOf(along(2), 0.5);
    /** @type {Currents} */
    const { amplitudes, phases_deg } = radiating(design);
    this.amplitudes = amplitudes;
    const phases = phases_deg.map((phase, n) => phase * RADIANS + Math.PI * (design.positions[n][2] ?? 0));
    this.weights = {
      re: Float64Array.from(phases, (phase, n) => amplitudes[n] * Math.cos(phase)),
      im: Float64Array.from(phases, (phase, n) => amplitudes[n] * Math.sin(phase)),
    };
  }

  /**
   * The finest raster that about this many products allow.
   * @param {number} work
   */
  halfWithin(work) {
    if (facesOutward(this.design.element)) {
      const workAPoint = WORK_A_POINT + WORK_AN_OUTWARD_ELEMENT * this.amplitudes.length;
      return Math.floor(Math.sqrt(work / (Math.PI * workAPoint)));
    }
    const layers = this.z.nodes.length;
    return Math.floor(Math.sqrt(work / (Math.PI * layers * (2 * this.y.nodes.length + WORK_A_POINT))));
  }

  /**
   * @param {number} half
   * @returns {Raster}
   */
  atOnce(half) {
    const steps = this.inSteps(half);
    for (;;) {
      const { done, value } = steps.next();
      if (done) return value;
    }
  }

  /**
   * It yields often, so that a caller can keep the page alive or give up.
   * @param {number} half
   * @returns {Generator<undefined, Raster>}
   */
  *inSteps(half) {
    if (facesOutward(this.design.element)) return yield* this.#pointByPoint(half);
    const [alongX, alongY] = [phasors(this.x, half), phasors(this.y, half)];
    const total = complexes((2 * half + 1) ** 2);
    for (let layer = 0; layer < this.z.nodes.length; layer++) {
      const rows = [];
      for (const [node, members] of this.#rowsIn(layer)) {
        rows.push({ node, ...this.#rowFactor(members, alongX, half) });
        yield;
      }
      for (let k = 0; k <= half; k++) {
        this.#addRows(total, rows, alongY, half, k, layer);
        yield;
      }
    }
    return { half, levels: this.#levels(total, half) };
  }

  /**
   * Outward elements each have their own pattern, so their sum does not separate.
   * @param {number} half
   * @returns {Generator<undefined, Raster>}
   */
  *#pointByPoint(half) {
    const [size, factor] = [2 * half + 1, factorOf(this.design)];
    const levels = new Float32Array(size * size).fill(Number.NaN);
    for (let k = -half; k <= half; k++) {
      const reach = reachAt(half, k);
      for (let i = -reach; i <= reach; i++) {
        const field = Math.hypot(...factor([i / half, k / half, heightAt(half, i, k)])) / (this.design.peak || 1);
        levels[(half + k) * size + half + i] = 10 * Math.log10(Math.max(field * field, NOISE_POWER));
      }
      yield;
    }
    return { half, levels };
  }

  /**
   * By the row's node, the elements that have a share in each row of a layer.
   * @param {number} layer
   */
  #rowsIn(layer) {
    const { y, z } = this;
    /** @type {Map<number, { n: number, share: number }[]>} */
    const rows = new Map();
    this.amplitudes.forEach((amplitude, n) => {
      const above = layer - z.first[n];
      if (!amplitude || above < 0 || above >= z.taps) return;
      for (let tap = 0; tap < y.taps; tap++) {
        const members = rows.get(y.first[n] + tap) ?? [];
        members.push({ n, share: z.shares[n * z.taps + above] * y.shares[n * y.taps + tap] });
        rows.set(y.first[n] + tap, members);
      }
    });
    return rows;
  }

  /**
   * One row's array factor at every u.
   * @param {{ n: number, share: number }[]} members
   * @param {Complexes} along
   * @param {number} half
   */
  #rowFactor(members, along, half) {
    const { x, weights } = this;
    const spread = complexes(x.nodes.length);
    for (const { n, share } of members) {
      for (let tap = 0; tap < x.taps; tap++) {
        const part = share * x.shares[n * x.taps + tap];
        spread.re[x.first[n] + tap] += part * weights.re[n];
        spread.im[x.first[n] + tap] += part * weights.im[n];
      }
    }
    const { re, im } = complexes(2 * half + 1);
    for (let node = 0; node < x.nodes.length; node++) {
      const a = spread.re[node];
      const b = spread.im[node];
      if (!a && !b) continue;
      re[half] += a;
      im[half] += b;
      for (let k = 1; k <= half; k++) {
        const cos = along.re[node * (half + 1) + k];
        const sin = along.im[node * (half + 1) + k];
        re[half + k] += a * cos - b * sin;
        im[half + k] += b * cos + a * sin;
        re[half - k] += a * cos + b * sin;
        im[half - k] += b * cos - a * sin;
      }
    }
    return { re, im };
  }

  /**
   * Add a layer's rows to the field at v = ±k / half. The two share their products, as their phasors are conjugates.
   * @param {Complexes} total
   * @param {(Complexes & { node: number })[]} rows
   * @param {Complexes} along
   * @param {number} half
   * @param {number} k
   * @param {number} layer
   */
  #addRows(total, rows, along, half, k, layer) {
    const [size, reach] = [2 * half + 1, reachAt(half, k)];
    const [{ re: cosRe, im: cosIm }, { re: sinRe, im: sinIm }] = [complexes(size), complexes(size)];
    for (const { node, re, im } of rows) {
      const cos = along.re[node * (half + 1) + k];
      const sin = along.im[node * (half + 1) + k];
      for (let i = half - reach; i <= half + reach; i++) {
        cosRe[i] += cos * re[i];
        cosIm[i] += cos * im[i];
        sinRe[i] += sin * re[i];
        sinIm[i] += sin * im[i];
      }
    }
    const height = this.z.nodes[layer];
    for (let i = half - reach; i <= half + reach; i++) {
      const phase = height && 2 * Math.PI * height * (heightAt(half, i - half, k) - 0.5);
      const cos = phase ? Math.cos(phase) : 1;
      const sin = phase ? Math.sin(phase) : 0;
      for (let side = 1; side >= (k ? -1 : 1); side -= 2) {
        const re = cosRe[i] - side * sinIm[i];
        const im = cosIm[i] + side * sinRe[i];
        total.re[(half + side * k) * size + i] += re * cos - im * sin;
        total.im[(half + side * k) * size + i] += re * sin + im * cos;
      }
    }
  }

  /**
   * @param {Complexes} total
   * @param {number} half
   */
  #levels({ re, im }, half) {
    const { x, y, z, design } = this;
    const size = 2 * half + 1;
    const levels = new Float32Array(size * size).fill(Number.NaN);
    const gains = Array.from({ length: size }, (_, i) => x.gain(i / half - 1));
    for (let k = -half; k <= half; k++) {
      const [reach, scale] = [reachAt(half, k), y.gain(k / half) * (design.peak || 1)];
      for (let i = -reach; i <= reach; i++) {
        const at = (half + k) * size + half + i;
        const gain = scale * gains[half + i] * (z.taps > 1 ? z.gain(heightAt(half, i, k) - 0.5) : 1);
        const factor = elementField(design.element, i / half, k / half) / gain;
        levels[at] = 10 * Math.log10(Math.max((re[at] * re[at] + im[at] * im[at]) * factor * factor, NOISE_POWER));
      }
    }
    return levels;
  }
}

/** @type {(half: number, i: number, k: number) => number} The direction cosine w at a point of the raster. */
const heightAt = (half, i, k) => Math.sqrt(Math.max(1 - (i * i + k * k) / (half * half), 0));
