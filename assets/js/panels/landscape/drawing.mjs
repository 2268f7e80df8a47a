// A search drawn on a sheet: the cost as a map, the members, and the marks of one member's step or the valleys' names.
import { same } from "../../data.mjs";
import { axes, label, redraw, shape, sheetLook, sizeOf } from "../../plot/sheet.mjs";
import { Relief } from "./relief.mjs";
import { surround } from "./surround.mjs";
import { styleOf, symbolsAt, through } from "./symbols.mjs";

/** @import { Box } from "../../plot/sheet.mjs" */
/** @import { GeneAxis, Terrain } from "../../messages.d.ts" */
/** @import { Mark } from "../../state/landscape.mjs" */
/** @import { View } from "./camera.mjs" */
/** @import { momentOf } from "./moment.mjs" */
/** @typedef {(point: number[]) => number[]} Projection */
/**
 * @typedef {object} MapContent
 * @property {Terrain} terrain
 * @property {ReturnType<typeof momentOf>} moment
 * @property {Mark[]} marks
 * @property {boolean} namesValleys
 * @property {boolean} hasWheel
 * @property {string} own The search's colour.
 * @property {View} view
 */

/** The marks before the newest have this opacity, so that the eye finds the one that the sentence is about. */
const EARLIER = 0.7;

export class MapDrawing {
  #sheet;
  #relief = new Relief();
  #svg = shape("svg", { "aria-hidden": "true" });
  /** @type {{ key: unknown, box: Box, view: View | null } | undefined} */
  #surround;
  #axes = shape("g", {});
  #floors = shape("g", {});
  #moving = shape("g", {});
  #numbers = shape("g", {});

  /** @param {HTMLElement} sheet */
  constructor(sheet) {
    this.#sheet = sheet;
    sheet.append(this.#relief.canvas, this.#svg);
  }

  /**
   * Returns where the map is, or null if the sheet is hidden.
   * @param {MapContent} content
   * @param {number} density Pixels of the relief for each on the page.
   */
  draw(content, density) {
    const size = sizeOf(this.#sheet);
    if (!size) return null;
    const { terrain, moment, marks, namesValleys, own, view } = content;
    const box = this.#drawGround(content, size);
    const toPixels = projection(box, view);
    this.#relief.show(terrain, box, view, density);
    const trails = moment.trails.map((trail) => through(trail.map(toPixels))).join("");
    const onMap = marks.filter(({ symbol }) => symbol !== "wheel");
    this.#moving.replaceChildren(
      shape("path", { d: trails, stroke: own, "stroke-width": 1.5, opacity: 0.7 * (1 - moment.part), fill: "none" }),
      ...(namesValleys ? bestMarks(content, toPixels) : []),
      symbolsAt({ kind: "dot", colour: own }, moment.members.map(toPixels), "members"),
      ...onMap.map((mark) => {
        const drawn = symbolsAt(styleOf(mark), mark.points.map(toPixels), mark.name);
        return shape("g", { opacity: mark === marks.at(-1) ? 1 : EARLIER }, drawn);
      }),
    );
    return box;
  }

  /**
   * It lasts until the next drawing.
   * @param {number[]} point
   * @param {Box} box
   * @param {View} view
   */
  addCursor(point, box, view) {
    this.#moving.append(crosshair(projection(box, view)(point), box));
  }

  /**
   * The legend takes most of a frame's time and the axes much of the rest, so each is kept while it is right.
   * Returns where the map is.
   * @param {MapContent} content
   * @param {{ width: number, height: number }} size
   */
  #drawGround(content, size) {
    const { terrain, marks, namesValleys, hasWheel, own, view } = content;
    const { scale, colour } = sheetLook();
    const key = [terrain.name, own, marks, namesValleys, hasWheel, size, scale, colour("panel")];
    if (!this.#surround || !same(key, this.#surround.key)) {
      const { box, parts } = surround(content, size);
      const { left: x, top: y, width, height } = box;
      const clip = `${this.#sheet.dataset.slot ?? "map"}-clip`;
      redraw(this.#svg, size, [
        ...parts,
        this.#axes,
        shape("clipPath", { id: clip }, shape("rect", { x, y, width, height })),
        shape("g", { "clip-path": `url(#${clip})` }, this.#floors, this.#moving, this.#numbers),
      ]);
      this.#surround = { key, box, view: null };
    }
    const { box } = this.#surround;
    if (same(view, this.#surround.view)) return box;
    this.#surround.view = view;
    const [across, up] = terrain.axes;
    this.#axes.replaceChildren(axes(box, axisOf(across, view.x, view.span), axisOf(up, view.y, view.span)));
    const { floors = [], numbers = [] } = namesValleys ? valleyMarks(terrain, projection(box, view)) : {};
    this.#floors.replaceChildren(...floors);
    this.#numbers.replaceChildren(...numbers);
    return box;
  }
}

/** @type {(box: Box, view: View) => Projection} */
const projection =
  (box, view) =>
  ([x, y]) => [
    box.left + (box.width * (x - view.x)) / view.span,
    box.top + box.height * (1 - (y - view.y) / view.span),
  ];

/** @type {(axis: GeneAxis, from: number, span: number) => [string, number, number]} */
const axisOf = ({ name, unit, low, high }, from, span) => [
  unit ? `${name} (${unit})` : name,
  low + from * (high - low),
  low + (from + span) * (high - low),
];

/**
 * The best design and the global minimum. They often coincide, so the star lies over the ring.
 * @type {(content: MapContent, toPixels: Projection) => Element[]}
 */
const bestMarks = ({ terrain, moment, own }, toPixels) => [
  symbolsAt({ kind: "ring", colour: own }, [toPixels(moment.frame.best)], "best"),
  symbolsAt({ kind: "star", colour: sheetLook().ink }, [toPixels(terrain.valleys[0].floor)], "deepest"),
];

/**
 * The valleys are numbered from the deepest, as the verdict names them.
 * @param {Terrain} terrain
 * @param {Projection} toPixels
 */
function valleyMarks({ valleys, border }, toPixels) {
  const { ink, colour, scale } = sheetLook();
  const others = valleys.slice(1).map(({ floor }) => toPixels(floor));
  const haloed = { stroke: colour("panel"), "stroke-width": 2.5, "paint-order": "stroke", "font-weight": 600 };
  return {
    floors: [
      symbolsAt({ kind: "border", colour: ink }, others.length ? border.flat().map(toPixels) : [], "border"),
      symbolsAt({ kind: "pit", colour: ink }, others, "valleys"),
    ],
    // Each number stands on the side of its minimum that faces the centre, where the map's edge cannot cut it.
    numbers: others.map(([x, y], at) => {
      const [across, up] = valleys[at + 1].floor.map((share) => (share < 0.5 ? 13 : -13) * scale);
      return label(x + across, y - up, String(at + 2), haloed);
    }),
  };
}

/**
 * @param {number[]} pixel
 * @param {Box} box
 */
function crosshair([x, y], { left, top, width, height }) {
  const stroke = sheetLook().ink;
  return shape("path", {
    d: `M${left},${y}h${width}M${x},${top}v${height}`,
    stroke,
    opacity: 0.45,
    "data-mark": "cursor",
  });
}
