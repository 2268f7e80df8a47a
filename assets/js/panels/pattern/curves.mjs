// What the cartesian and the polar pattern share: the curves of designs, and the cloud of a population.
import { curveOf } from "../../physics/curve.mjs";
import { around } from "../../physics/directions.mjs";
import { headroomOf } from "../../physics/mask.mjs";
import { memberLevels } from "../../physics/members.mjs";
import { faded, line, look, plain } from "../../plot/plots.mjs";

/** @import { Aim, DesignView, Population } from "../../messages.d.ts" */
/** @import { ChosenCut } from "../../physics/cut.mjs" */
/** @typedef {{ design: DesignView, name: string, colour: string, dash?: string, isThin?: boolean }} Layer */
/**
 * @typedef {object} Curves
 * @property {Layer[]} layers The last is on top. A colour is the name of one of the stylesheet's variables.
 * @property {ChosenCut} cut
 * @property {number} bottom The lowest level that is shown.
 * @property {{ population: Population, beam: Aim, colour: string }} [cloud]
 */

/** @type {WeakMap<object, number[][]>} A cloud takes longer than all else in a frame, and both plots draw it. */
const clouds = new WeakMap();

/** @param {Layer} layer */
export function styleOf({ colour, dash = "solid", isThin }) {
  return { color: look().colour(colour), dash, width: look().line * (isThin ? 0.65 : 1.1) };
}

/** @type {(layer: Layer, cut: ChosenCut, zoom: number[]) => Record<string, unknown>} */
export function curveTrace(layer, cut, zoom) {
  const { angles, levels } = curveOf(layer.design, cut, zoom);
  const hover = cut.azimuth
    ? { text: angles.map(around), hovertemplate: "%{y:.2f} dB at %{text:.2f}°" }
    : { hovertemplate: "%{y:.2f} dB" };
  return line(angles, levels, plain(layer.name), styleOf(layer), hover);
}

/**
 * A trace a member, so that the cloud darkens where they agree.
 * @param {Curves} curves
 */
export function cloudTraces({ cloud, layers, cut }) {
  if (!cloud) return [];
  const { members, size } = cloud.population;
  const best = layers[layers.length - 1].design;
  const curves = clouds.get(cloud) ?? memberLevels(members, best, cloud.beam, cut);
  clouds.set(cloud, curves);
  const { angles } = curveOf(best, cut);
  const name = members.length < size ? `${members.length} of ${size} members` : `${size} members`;
  const style = { color: faded(look().colour(cloud.colour), 0.28 * look().scale), width: 1 };
  const group = { hoverinfo: "skip", legendgroup: "members" };
  return curves.map((levels, at) => line(angles, levels, name, style, { ...group, showlegend: at === 0 }));
}

/**
 * The top of the level axis. Outside the beam's cut, or with an element pattern, a lobe can stand above the beam's 0 dB.
 * @param {Curves} curves
 */
export function topAbove({ layers, cut }) {
  const highest = Math.max(...layers.map(({ design }) => Math.max(...curveOf(design, cut).levels)));
  return 3 + Math.max(10 * Math.ceil(Math.max(highest - 2, 0) / 10), headroomOf(cut.shape));
}
