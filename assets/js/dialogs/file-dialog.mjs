// A dialog that reads a file or pasted text, shows its table, says how it was read, and takes corrections.
import { same } from "../data.mjs";
import { chooseFile, h, say, slot } from "../dom.mjs";
import { upload } from "../services/server.mjs";
import { clearCorrections, correctionsIn, setCorrection } from "./corrections.mjs";
import { roleTable } from "./role-table.mjs";

/** @import { ErrorReply, FileTable, Replies } from "../messages.d.ts" */

/** @template {"weights" | "layout" | "element"} Route */
export class FileDialog {
  /** @type {File | null} */
  #file = null;
  #latestRead = 0;
  /** The file that was last read, and its corrections. */
  #last = { name: "", options: {} };
  /** What the table wrote in the Columns box, which fits no other table. */
  #chosenRoles = "";
  #onRead;

  /**
   * @param {string} name The dialog's id, which begins or ends the name of each of its parts.
   * @param {Route} route
   * @param {string} unchanged What a refusal ends with.
   * @param {(reply: Replies[Route], fileName?: string) => void} onRead
   */
  constructor(name, route, unchanged, onRead) {
    this.#onRead = onRead;
    this.name = name;
    this.route = route;
    this.unchanged = unchanged;
    // Pasting means that the text is wanted, not the file chosen before.
    addEventListener("input", ({ target }) => target === this.box && this.#setSource(null));
  }

  get box() {
    return /** @type {HTMLTextAreaElement} */ (document.getElementById(`${this.name}-text`));
  }

  get #element() {
    return /** @type {HTMLDialogElement} */ (document.getElementById(this.name));
  }

  get #columns() {
    return /** @type {HTMLInputElement} */ (document.getElementById(`${this.name}-columns`));
  }

  open() {
    this.#element.showModal();
  }

  /** @param {string} text */
  reset(text) {
    this.#setSource(null);
    this.box.value = text;
    clearCorrections(this.#element);
    this.report("", []);
  }

  /**
   * @param {string} error
   * @param {string[]} notes
   */
  report(error, notes) {
    say(`${this.name}-error`, error);
    const items = notes.map((note) => h("li", {}, note));
    slot(`${this.name}-notes`)?.replaceChildren(...(items.length ? [h("ul", {}, items)] : []));
  }

  get commands() {
    return {
      [`read-${this.name}`]: () => this.#read(),
      [`choose-${this.name}`]: () =>
        chooseFile((/** @type {File} */ chosen) => {
          // A unit or a role that was set for another file would silently misread this one.
          const isLeftOver = chosen.name !== this.#last.name && same(correctionsIn(this.#element), this.#last.options);
          if (isLeftOver) clearCorrections(this.#element, "select, [id$=columns]");
          this.#setSource(chosen);
          this.box.value = "";
          this.#read();
        }),
    };
  }

  /** @param {File | null} file */
  #setSource(file) {
    this.#file = file;
    this.#latestRead++;
    say(`${this.name}-file`, file?.name);
    slot(`${this.name}-table`)?.replaceChildren();
    if (this.#chosenRoles && this.#columns.value === this.#chosenRoles) setCorrection(this.#columns, "");
  }

  async #read({ keepsTable = false } = {}) {
    const thisRead = ++this.#latestRead;
    const content = this.#file ?? new Blob([this.box.value]);
    const options = correctionsIn(this.#element);
    /** @type {[Replies[Route] | ErrorReply, FileTable | ErrorReply | null]} */
    const [reply, table] = await Promise.all([
      upload(this.route, content, { options }),
      keepsTable ? null : upload("columns", content, { options, reader: this.route }),
    ]);
    if (thisRead !== this.#latestRead) return;
    if (table) this.#show(table);
    if ("error" in reply) return this.report(`${reply.error} ${this.unchanged}`, []);
    this.#last = { name: this.#file?.name ?? "", options };
    this.report("", reply.notes);
    this.#onRead(reply, this.#file?.name.slice(0, 100));
  }

  /** @param {FileTable | ErrorReply} table */
  #show(table) {
    const onChoice = (/** @type {string[]} */ roles) => {
      this.#chosenRoles = roles.map((role) => role || "skip").join(",");
      setCorrection(this.#columns, this.#chosenRoles);
      // Drawing the table again would take the focus from it.
      if (roles.every(Boolean)) this.#read({ keepsTable: true });
    };
    const shown = "error" in table || !table.columns.length ? [] : [roleTable(table, onChoice)];
    slot(`${this.name}-table`)?.replaceChildren(...shown);
  }
}
