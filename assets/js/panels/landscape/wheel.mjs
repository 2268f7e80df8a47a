// A GA's roulette wheel. Each slice's angle is a member's chance of being a parent, and the best comes first.
import { label, shape, sheetLook } from "../../plot/sheet.mjs";
import { styleOf, symbolsAt } from "./symbols.mjs";

/** @import { Box } from "../../plot/sheet.mjs" */
/** @import { Mark } from "../../state/landscape.mjs" */

/** At a scale of 1: the room round the wheel for the parents' symbols, and the arc that a slice's label needs. */
const [RIM, LABELLED_ARC] = [19, 25];
/** A label stands at this share of the radius. */
const LABEL_RADIUS = 0.7;

/**
 * The wheel among these marks, with the slices of the parents among them marked. Without a wheel the list is empty.
 * @type {(box: Box, marks: Mark[]) => Element[]}
 */
export function wheelIn({ left, top, width, height }, marks) {
  const chances = marks.find(({ symbol }) => symbol === "wheel")?.chances;
  if (!chances) return [];
  const { scale, colour, ink } = sheetLook();
  const side = Math.min(width, height);
  const radius = side / 2 - RIM * scale;
  /** @type {(turn: number, distance: number) => number[]} Turns go clockwise from the top. */
  const pixelAt = (turn, distance) => [
    left + width / 2 + distance * Math.sin(2 * Math.PI * turn),
    top + side / 2 - distance * Math.cos(2 * Math.PI * turn),
  ];
  const starts = chances.map((_, at) => chances.slice(0, at).reduce((sum, chance) => sum + chance, 0));
  const slices = chances.map((chance, at) => {
    const [from, middle, to] = [0, 0.5, 1].map((share) => starts[at] + share * chance);
    const parents = marks.filter(({ slice }) => slice === at);
    const arc = `A${radius},${radius} 0 ${Number(chance > 0.5)} 1 ${pixelAt(to, radius)}`;
    const d = `M${pixelAt(0, 0)}L${pixelAt(from, radius)}${arc}Z`;
    const fill = parents.length ? styleOf(parents[0]).colour : colour("grid");
    const [x, y] = pixelAt(middle, LABEL_RADIUS * radius);
    const hasRoom = 2 * Math.PI * chance * LABEL_RADIUS * radius >= LABELLED_ARC * scale;
    const text = { "font-size": 10.5 * scale, fill: parents.length ? colour("panel") : ink };
    return shape(
      "g",
      {},
      shape("path", { d, fill, stroke: colour("reference"), "stroke-linejoin": "round", "data-mark": "slice" }),
      ...(hasRoom ? [label(x, y, `${Math.round(100 * chance)}%`, text)] : []),
      ...parents.map((parent) => {
        const place = pixelAt(middle, radius + 0.55 * RIM * scale);
        const symbol = symbolsAt(styleOf(parent), [[0, 0]], `${parent.name}'s slice`);
        return shape("g", { transform: `translate(${place}) scale(0.7)` }, symbol);
      }),
    );
  });
  const caption = label(left + width / 2, top + side + 7 * scale, "Chance in one spin", {
    fill: colour("muted"),
  });
  const hasCaption = height - side >= 14 * scale;
  return [shape("g", { "data-mark": "wheel" }, ...slices, ...(hasCaption ? [caption] : []))];
}
