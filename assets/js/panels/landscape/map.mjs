// One search's map on the page: what is in view, and what the cursor is on.
import { oncePerFrame, say, slot } from "../../dom.mjs";
import { paintSheet } from "../../plot/fitted.mjs";
import { look } from "../../plot/plots.mjs";
import { Camera } from "./camera.mjs";
import { MapCursor } from "./cursor.mjs";
import { MapDrawing } from "./drawing.mjs";
import { momentOf, nearest, placesIn } from "./moment.mjs";
import { sampleNear } from "./relief.mjs";

/** @import { SearchView, Terrain } from "../../messages.d.ts" */
/** @import { Mark } from "../../state/landscape.mjs" */
/** @import { Probed } from "./moment.mjs" */
/**
 * @typedef {object} Search
 * @property {Terrain} terrain
 * @property {SearchView} search
 * @property {number} at In generations.
 * @property {number} followed
 * @property {Mark[]} marks Those that are displayed, the newest last.
 * @property {boolean} namesValleys
 * @property {boolean} hasWheel Whether to keep room for a roulette wheel.
 * @property {Mark[] | null} closeUpOf The marks to magnify. With none it is the members, and null is the whole map.
 * @property {string} colour
 * @property {string} sentence
 * @property {boolean} warns
 */

/** The pointer is on a member that is this many pixels away. */
const REACH = 11;
/** Pixels of the relief for each on the page. */
const DENSITY = { gliding: 0.5, mostOnScreen: 2, report: 3 };

export class SearchMap {
  #sheet;
  #drawing;
  #camera = new Camera();
  #cursor;
  /** @type {() => Probed[]} All that can be pointed at just now. */
  #places = () => [];
  /** @type {Search | undefined} */
  #shown;
  #onProbe;
  #paintSoon = oncePerFrame(() => this.#sheet.isConnected && this.#paint());

  /**
   * @param {HTMLElement} sheet
   * @param {(place: Probed | null) => void} onProbe It is told what the cursor is on.
   * @param {(member: number) => void} onFollow
   */
  constructor(sheet, onProbe, onFollow) {
    this.#sheet = sheet;
    this.#onProbe = onProbe;
    this.#drawing = new MapDrawing(sheet);
    this.#cursor = new MapCursor(sheet, this.#paintSoon, (point) => {
      const followable = this.#places().filter(({ member }) => member != null);
      const member = nearest(followable, point, Infinity)?.member;
      if (member != null) onFollow(member);
    });
  }

  /** @param {Search} shown */
  draw(shown) {
    this.#shown = shown;
    say(`${this.#sheet.dataset.slot}-title`, shown.search.title);
    say(`${this.#sheet.dataset.slot}-step`, shown.sentence);
    slot(`${this.#sheet.dataset.slot}-step`)?.classList.toggle("warning", shown.warns);
    this.#paint();
  }

  #paint() {
    if (!this.#shown) return;
    const { terrain, search, at, followed, marks, namesValleys, hasWheel, closeUpOf } = this.#shown;
    const own = look().colour(this.#shown.colour);
    const moment = momentOf(search, at);
    const { frame } = moment;
    this.#camera.aimAt(closeUpOf ? closeUpsOf(closeUpOf, moment.members) : []);
    const { view, isMoving } = this.#camera;
    const content = { terrain, moment, marks, namesValleys, hasWheel, own, view };
    const density = isMoving ? DENSITY.gliding : Math.min(devicePixelRatio, DENSITY.mostOnScreen);
    const box = paintSheet(this.#sheet, (on) =>
      on === this.#sheet ? this.#drawing.draw(content, density) : new MapDrawing(on).draw(content, DENSITY.report),
    );
    if (!box) return this.#onProbe(null);
    this.#sheet.ariaLabel = `Map of the cost, searched by ${search.title}`;

    const { point } = this.#cursor;
    this.#cursor.shown = { box, view, best: frame.best };
    this.#places = () =>
      placesIn(
        frame,
        followed,
        marks.flatMap(({ points }) => points),
      );
    const underCursor = point && !moment.part && nearest(this.#places(), point, (REACH * view.span) / box.width);
    const probed = underCursor || (point && { ...sampleNear(terrain, point), name: "the cursor" });
    if (probed) this.#drawing.addCursor(probed.point, box, view);
    this.#onProbe(probed);
    if (isMoving) this.#paintSoon();
  }
}

/**
 * The whole step, and in case that fills the map, only the marks that are the member's own.
 * @param {Mark[]} marks
 * @param {number[][]} members
 */
function closeUpsOf(marks, members) {
  if (!marks.length) return [members];
  const whole = marks.filter(({ symbol }) => symbol !== "cross" && symbol !== "wheel");
  return [whole, marks.filter(({ isShared }) => !isShared)].map((chosen) => chosen.flatMap(({ points }) => points));
}
