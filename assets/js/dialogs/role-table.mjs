// The first rows of a file, with a choice of role over each column.
import { h } from "../dom.mjs";
import { count } from "../text/numbers.mjs";

/** @import { FileTable } from "../messages.d.ts" */

/**
 * @param {FileTable} table
 * @param {(roles: string[]) => void} onChoice It gets an empty role for a column that has none yet.
 */
export function roleTable({ columns, rows, roles }, onChoice) {
  const selects = columns.map(({ role }, at) => {
    const options = [["", "Choose…"], ...roles].map(([value, label]) => h("option", { value, hidden: !value }, label));
    const attributes = { class: "form-select form-select-sm", "aria-label": `Role of column ${at + 1}` };
    const select = /** @type {HTMLSelectElement} */ (h("select", attributes, options));
    select.value = role;
    select.addEventListener("change", () => onChoice(selects.map(({ value }) => value)));
    return select;
  });
  const headings = columns.map(({ heading }, at) =>
    h("th", { scope: "col" }, selects[at], heading || `Column ${at + 1}`),
  );
  const lines = (columns[0]?.cells ?? []).map((_, line) => columns.map(({ cells }) => h("td", {}, cells[line])));
  const body = lines.map((cells) => h("tr", {}, cells));
  const table = h("table", {}, h("thead", {}, h("tr", {}, headings)), h("tbody", {}, body));
  const shown = rows > lines.length ? `The first ${lines.length} of ${count(rows)} rows. ` : "";
  return h(
    "div",
    {},
    h("div", { class: "scroll" }, table),
    h("p", { class: "hint" }, `${shown}Choose what each column holds.`),
  );
}
