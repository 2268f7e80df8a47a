// The whole visible hemisphere, as a u-v map or as a surface whose radius is the level.
import { say, slot } from "../dom.mjs";
import { extentOf, levelsAlong } from "../field.mjs";
import { axis, draw, look } from "../plots.mjs";

const steps = (count, from, to) => Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));

export function drawSky(shot, bottom) {
  const kind = slot("sky-kind").value;
  const wanted = Math.ceil(4 * extentOf(shot));
  const half = Math.min(Math.max(wanted, 50), kind === "map" ? 200 : 90, Math.ceil(3000 / Math.sqrt(shot.positions.length)));
  say("sky-title", half < wanted / 2 ? "Whole sky (too many lobes to resolve)" : "Whole sky");
  const colours = { colorscale: "Viridis", colorbar: { title: { text: "dB" }, thickness: 10, outlinewidth: 0 } };
  (kind === "map" ? drawMap : drawSurface)(shot, half, bottom, colours);
}

function drawMap(shot, half, bottom, colours) {
  const grid = steps(2 * half + 1, -1, 1);
  const z = grid.map((v) =>
    levelsAlong(shot, -1, v, 1 / half, 0, grid.length).map((level, k) => (Math.hypot(grid[k], v) <= 1 ? level : null)),
  );
  const hovertemplate = "u %{x:.2f}, v %{y:.2f}<br>%{z:.1f} dB<extra></extra>";
  const square = { range: [-1, 1], showgrid: false, constrain: "domain" };
  const { scale } = look();
  draw("sky", [{ type: "heatmap", x: grid, y: grid, z, zmin: bottom, zmax: 0, hovertemplate, hoverongaps: false, ...colours }], {
    xaxis: axis("u = sin θ cos φ", square),
    yaxis: axis("v = sin θ sin φ", { ...square, scaleanchor: "x" }),
    margin: { l: 48 * scale, r: 14, t: 6, b: 38 * scale },
  });
}

function drawSurface(shot, half, bottom, colours) {
  // Rows of constant u follow a line's cone-shaped lobes exactly.
  const count = Math.min(2 * half, 120) + 1;
  const rows = steps(4 * half + 1, -1, 1).map((u) => {
    const across = Math.sqrt(1 - u * u);
    const levels = levelsAlong(shot, u, -across, 0, (2 * across) / (count - 1), count);
    return levels.map((level, k) => {
      const v = across * ((2 * k) / (count - 1) - 1);
      const radius = Math.max(1 - level / bottom, 0);
      return [radius * u, radius * v, radius * Math.sqrt(Math.max(1 - u * u - v * v, 0)), level];
    });
  });
  const [x, y, z, surfacecolor] = [0, 1, 2, 3].map((part) => rows.map((row) => row.map((point) => point[part])));
  const bare = (text, low) => ({ title: { text }, range: [low, 1], showticklabels: false, gridcolor: look().grid, zeroline: false, showspikes: false });
  const scene = {
    xaxis: bare("x", -1),
    yaxis: bare("y", -1),
    zaxis: bare("z", 0),
    aspectmode: "manual",
    aspectratio: { x: 1, y: 1, z: 0.5 },
    camera: { eye: { x: 0.55, y: -0.95, z: 0.45 }, center: { x: 0, y: 0, z: -0.12 } },
    dragmode: "turntable",
  };
  const surface = { type: "surface", x, y, z, surfacecolor, cmin: bottom, cmax: 0, hoverinfo: "skip", ...colours };
  draw("sky", [surface], { scene, margin: { l: 0, r: 0, t: 0, b: 0 } });
}
