// The whole visible hemisphere, as a surface whose radius is the level.
import { slot } from "../../dom.mjs";
import { extentOf } from "../../physics/field.mjs";
import { draw, look } from "../../plot/plots.mjs";
import { resolves, samePattern } from "./image.mjs";
import { SkySum } from "../../physics/raster.mjs";

const steps = (count, from, to) => Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));
const MOST_WORK = 1e8;
const PENCIL_REACH = 0.6;
const COLOUR_BAR_WIDTH = 50;
let last = null;

/** Returns false if the lobes are too many to resolve. */
export function drawSurface(shot, bottom) {
  if (!last || last.bottom !== bottom || !samePattern(last.shot, shot)) last = { shot, bottom, ...surfaceOf(shot, bottom) };
  const bare = (text, range) => ({ title: { text }, range, showticklabels: false, gridcolor: look().grid, zeroline: false, showspikes: false });
  // A pencil beam leaves most of the ground empty, so it gets less ground and is drawn larger.
  const reach = last.reach <= PENCIL_REACH ? PENCIL_REACH : 1;
  const room = (slot("sky").clientWidth - COLOUR_BAR_WIDTH * look().scale) / slot("sky").clientHeight;
  // The box is sized to the panel, and not the camera moved, so that a user's turn of it survives.
  const size = reach < 1 ? Math.min(1.35, 1.45 * room) : Math.min(1.05, room);
  const scene = {
    xaxis: bare("x", [-reach, reach]),
    yaxis: bare("y", [-reach, reach]),
    zaxis: bare("z", [0, 1]),
    aspectmode: "manual",
    aspectratio: { x: size * reach, y: size * reach, z: size / 2 },
    camera: { eye: { x: 0.6, y: -1.05, z: 0.45 }, center: { x: 0, y: 0, z: -0.1 } },
    dragmode: "turntable",
  };
  draw("sky", [last.surface], { scene, margin: { l: 0, r: 0, t: 0, b: 0 } });
  return resolves(shot, last.half);
}

function surfaceOf(shot, bottom) {
  const sum = new SkySum(shot);
  const wanted = Math.min(Math.max(Math.ceil(6 * extentOf(shot)), 80), 150);
  const { half, levels } = sum.atOnce(Math.max(Math.min(wanted, sum.halfWithin(MOST_WORK)), 24));
  const size = 2 * half + 1;
  // Rows of constant u follow a line's cone-shaped lobes exactly.
  const rows = steps(size, -1, 1).map((u, column) => {
    const across = Math.sqrt(1 - u * u);
    return steps(size, -across, across).map((v) => {
      const place = Math.min(Math.max(half * (1 + v), 0), size - 1);
      const [below, above] = [Math.floor(place), Math.ceil(place)].map((row) => levels[row * size + column]);
      const level = below + (above - below) * (place % 1);
      const radius = Math.max(1 - level / bottom, 0);
      return [radius * u, radius * v, radius * Math.sqrt(Math.max(1 - u * u - v * v, 0)), level];
    });
  });
  const [x, y, z, surfacecolor] = [0, 1, 2, 3].map((part) => rows.map((row) => row.map((point) => point[part])));
  const colours = { colorscale: "Viridis", colorbar: { title: { text: "dB" }, thickness: 10, outlinewidth: 0 } };
  const reach = Math.max(...[...x, ...y].map((row) => Math.max(...row.map(Math.abs))));
  return { half, reach, surface: { type: "surface", x, y, z, surfacecolor, cmin: bottom, cmax: 0, hoverinfo: "skip", ...colours } };
}
