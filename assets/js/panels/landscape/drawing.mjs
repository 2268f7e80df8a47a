// A search drawn on a sheet: the cost as a map, the valleys, the members, and one member's step.
import { same } from "../../data.mjs";
import { axes, label, redraw, shape, sheetLook, sizeOf } from "../../plot/sheet.mjs";
import { Relief } from "./relief.mjs";
import { surround } from "./surround.mjs";
import { speck, styleOf, symbolsAt, through } from "./symbols.mjs";

/** @import { Box } from "../../plot/sheet.mjs" */
/** @import { GeneAxis, OperatorMark, OperatorView, SearchView, Terrain } from "../../messages.d.ts" */
/** @import { View } from "./camera.mjs" */
/** @import { momentOf } from "./moment.mjs" */
/** @typedef {(point: number[]) => number[]} Projection */
/**
 * @typedef {object} MapContent
 * @property {Terrain} terrain
 * @property {SearchView} search
 * @property {ReturnType<typeof momentOf>} moment
 * @property {OperatorView | null} operator
 * @property {number} followed
 * @property {string} own The search's colour.
 * @property {View} view
 */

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
  draw({ terrain, search, moment, operator, followed, own, view }, density) {
    const size = sizeOf(this.#sheet);
    if (!size) return null;
    // The map keeps its size whichever step is explained. A cuckoo's are of two kinds, in turn.
    const kinds = search.frames.slice(0, 2).map((each) => each.operator);
    const box = this.#drawGround(terrain, [operator, ...kinds], own, size, view);
    const toPixels = projection(box, view);
    this.#relief.show(terrain, box, view, density);
    const specks = operator && !moment.part ? operator.candidates : moment.rejected;
    const trails = moment.trails.map((trail) => through(trail.map(toPixels))).join("");
    this.#moving.replaceChildren(
      shape("path", { d: trails, stroke: own, "stroke-width": 1.5, opacity: 0.7 * (1 - moment.part), fill: "none" }),
      shape("g", { opacity: 1 - moment.part ** 3 }, symbolsAt(speck(own), specks.map(toPixels), "candidates")),
      symbolsAt({ kind: "halo", colour: own }, [toPixels(moment.frame.best)], "best"),
      symbolsAt({ kind: "dot", colour: own }, moment.members.map(toPixels), "members"),
      ...(operator?.marks ?? []).map((mark) =>
        symbolsAt(styleOf(mark, operator?.kept[followed]), pointsOf(mark, followed).map(toPixels), mark.name),
      ),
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
   * @param {Terrain} terrain
   * @param {(OperatorView | null)[]} operators
   * @param {string} own The search's colour.
   * @param {{ width: number, height: number }} size
   * @param {View} view
   */
  #drawGround(terrain, operators, own, size, view) {
    const { scale, colour } = sheetLook();
    const names = operators.map((operator) => operator?.marks.map(({ name }) => name) ?? null);
    const key = [terrain.name, own, names, size, scale, colour("panel")];
    if (!this.#surround || !same(key, this.#surround.key)) {
      const { box, parts } = surround(terrain, operators, own, size);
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
    const { floors, numbers } = valleyMarks(terrain, projection(box, view));
    this.#floors.replaceChildren(...floors);
    this.#numbers.replaceChildren(...numbers);
    return box;
  }
}

/** @type {(mark: OperatorMark, member: number) => number[][]} */
export const pointsOf = ({ points }, member) => points[member] ?? points[0];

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
 * The valleys are numbered from the deepest, as the verdict names them.
 * @param {Terrain} terrain
 * @param {Projection} toPixels
 */
function valleyMarks({ valleys }, toPixels) {
  const { ink, colour, scale } = sheetLook();
  const [deepest, ...others] = valleys.map(({ floor }) => toPixels(floor));
  const haloed = { stroke: colour("panel"), "stroke-width": 2.5, "paint-order": "stroke", "font-weight": 600 };
  return {
    floors: [
      symbolsAt({ kind: "star", colour: ink }, [deepest], "deepest"),
      symbolsAt({ kind: "pit", colour: ink }, others, "valleys"),
    ],
    numbers: others.map(([x, y], at) => label(x + 13 * scale, y - 11 * scale, String(at + 2), haloed)),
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
