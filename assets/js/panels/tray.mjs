// The tray: the kept designs with their figures, and under them the recent runs.
import { actionButton, button, h, say, slot } from "../dom.mjs";
import { shape } from "../plot/sheet.mjs";

/** @typedef {ReturnType<typeof import("../view/tray.mjs").trayView>} Tray */
/** @typedef {NonNullable<Tray["table"]>} TrayTable */

/** @type {Partial<Record<string, string>>} Plotly's names for its dashes, as SVG's. */
const DASH_ARRAYS = {
  solid: "none",
  dash: "6 4",
  dot: "2 3",
  dashdot: "6 3 2 3",
  longdash: "11 4",
  longdashdot: "10 3 2 3",
};

/** @param {Tray} tray */
export function drawTray({ button: { isOpen, count }, table: content }) {
  button("tray")?.setAttribute("aria-expanded", String(isOpen));
  say("kept-count", count ? String(count) : "");
  const holder = slot("tray");
  if (!content || !holder) return;
  const place = [...holder.querySelectorAll("button")].findIndex((each) => each.matches(":focus"));
  const isEmpty = !content.kept.length && !content.recent.length;
  const invitation = h(
    "p",
    { class: "hint" },
    "Press Keep to hold a design here, and compare others with it. Finished runs are listed too.",
  );
  holder.replaceChildren(isEmpty ? invitation : tableOf(content));
  holder.querySelectorAll("button")[place]?.focus({ preventScroll: true });
}

/** @param {TrayTable} content */
function tableOf({ headings, kept, recent }) {
  const header = h(
    "tr",
    {},
    ["Design", ...headings].map((name) => h("th", { scope: "col" }, name)),
    h("td"),
  );
  const keptRows = kept.map(({ label, figures, colour, dash, isDrawn, canOpen }, at) => {
    const drawn = {
      "aria-pressed": String(isDrawn),
      "aria-label": `Draw ${label}`,
      title: "Draw it, or hide it",
      class: "swatch",
    };
    const name = canOpen ? opener("open-kept", at, label) : label;
    const remove = actionButton("remove-kept", at, h("span", { class: "icon icon-x-lg" }), {
      "aria-label": `Remove ${label}`,
    });
    return row("kept-row", [actionButton("draw-kept", at, swatch(colour, dash), drawn), name], figures, remove);
  });
  const recentRows = recent.map(({ label, figures, isKept }, at) => {
    const keep = actionButton("keep-recent", at, "Keep", { "aria-label": `Keep ${label}` });
    return row(
      "recent-row",
      [opener("open-recent", at, label)],
      figures,
      isKept ? h("span", { class: "hint" }, "kept") : keep,
    );
  });
  const divider = h(
    "tr",
    { class: "divider" },
    h("th", { scope: "rowgroup", colspan: headings.length + 2 }, "Recent runs"),
  );
  return h(
    "table",
    {},
    h("thead", {}, header),
    h("tbody", {}, keptRows),
    recent.length > 0 && h("tbody", {}, divider, recentRows),
  );
}

/** @type {(kind: string, name: unknown[], figures: string[], tool: Element) => HTMLElement} */
const row = (kind, name, figures, tool) =>
  h(
    "tr",
    { class: kind },
    h("th", { scope: "row" }, h("div", {}, name)),
    [...figures, tool].map((cell) => h("td", {}, cell)),
  );

/** @type {(command: string, index: number, label: string) => HTMLElement} */
const opener = (command, index, label) =>
  actionButton(command, index, label, { class: "link", title: "Open it with its settings" });

/** @type {(colour: string, dash: string) => Element} */
function swatch(colour, dash) {
  const stroke = {
    style: `stroke: var(--${colour})`,
    "stroke-width": 2.5,
    "stroke-dasharray": DASH_ARRAYS[dash] ?? dash,
  };
  return shape("svg", { viewBox: "0 0 26 12", "aria-hidden": "true" }, shape("path", { d: "M0,6h26", ...stroke }));
}
