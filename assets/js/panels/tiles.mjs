// The row of key figures, and the notes, which hold the other figures.
import { same } from "../data.mjs";
import { h, setText, slot } from "../dom.mjs";

/** @import { Tile } from "../view/tiles.mjs" */

const PARTS = /** @type {const} */ (["label", "value", "note"]);

/**
 * Changing only the text of the tiles that are there spares the browser a layout on every frame.
 * @param {Tile[]} tiles
 */
export function drawTiles(tiles, place = "tiles") {
  const row = /** @type {HTMLElement} */ (slot(place));
  const drawn = [...row.children].map((element) => element.getAttribute("data-figure"));
  const wanted = tiles.map(({ name }) => name);
  if (!same(drawn, wanted)) row.replaceChildren(...wanted.map(emptyTile));
  tiles.forEach((tile, at) => {
    const element = Object.assign(row.children[at], { className: `tile ${tile.tone ?? ""}`, title: tile.title ?? "" });
    for (const [line, part] of PARTS.entries()) setText(element.children[line], tile[part]);
  });
}

/** @param {string} name */
const emptyTile = (name) =>
  h("div", { "data-figure": name }, ...PARTS.map((part) => h("div", { class: `tile-${part}` })));

/** @param {{ lines: string[], tiles: Tile[] }} notes */
export function drawNotes({ lines, tiles }) {
  const list = /** @type {HTMLElement} */ (slot("notes"));
  list.closest("details")?.toggleAttribute("hidden", !lines.length && !tiles.length);
  list.replaceChildren(...lines.map((line) => h("p", {}, line)));
  drawTiles(tiles, "other-tiles");
}
