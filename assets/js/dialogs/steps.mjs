// The dialog in which a lecture's steps are edited, and from which the lecture is handed on.
import { same } from "../data.mjs";
import { DECLARED } from "../declared.mjs";
import { actionButton, chooseFile, download, h, say, slot } from "../dom.mjs";
import { urlOf } from "../services/address.mjs";
import { ask } from "../services/api.mjs";
import { cardInView } from "../services/lecture.mjs";
import { caughtUp } from "../services/previews.mjs";
import { upload } from "../services/server.mjs";
import {
  closeLecture,
  editStep,
  moveStep,
  nameLecture,
  openStep,
  removeStep,
  replaceLecture,
  saveStep,
  turnStep,
  updateStep,
} from "../state/lecture.mjs";
import { setDisplay } from "../state/shell.mjs";
import { dispatch, getState, watch } from "../state/store.mjs";
import { showLink } from "./share.mjs";

/** @import { Lecture, Step } from "../messages.d.ts" */
/** @import { Commands } from "../pages/page.mjs" */

const dialog = () => /** @type {HTMLDialogElement} */ (document.getElementById("steps"));
const titleBox = () => /** @type {HTMLInputElement} */ (document.getElementById("lecture-title"));
const textBoxes = () => /** @type {HTMLInputElement[]} */ ([...dialog().querySelectorAll(".step-text")]);
/** @type {unknown} What the rows were made for. Making them again would take the focus and fold their controls away. */
let made;

export function startStepsDialog() {
  watch(
    (state) => state.lecture,
    () => dialog()?.open && draw(),
  );
}

function open() {
  say("steps-error", "");
  made = undefined;
  draw();
  dialog().showModal();
}

function draw() {
  const { title, steps } = getState().lecture;
  const outline = steps.map(({ page, setup, card }) => [page, setup, card]);
  if (!same(outline, made)) slot("step-list")?.replaceChildren(...steps.map(rowOf));
  made = outline;
  if (!titleBox()) slot("lecture-name")?.append(titleField());
  const texts = [title, ...steps.map(({ text }) => text)];
  [titleBox(), ...textBoxes()].forEach((box, at) => {
    if (box.value !== texts[at]) box.value = texts[at];
  });
  dialog().toggleAttribute("data-empty", !steps.length);
}

/** @type {(attributes: object, onInput: (text: string) => void) => HTMLInputElement} */
function textBox(attributes, onInput) {
  const box = h("input", { type: "text", autocomplete: "off", ...attributes });
  box.classList.add("form-control", "form-control-sm");
  box.addEventListener("input", () => onInput(box.value));
  return box;
}

function titleField() {
  const box = textBox({ id: "lecture-title", maxlength: DECLARED.longest_lecture_title }, (title) =>
    dispatch(nameLecture, title),
  );
  return h("label", { class: "picker" }, h("span", {}, "Title"), box);
}

/** @type {(step: Step, index: number, steps: Step[]) => HTMLElement} */
function rowOf(step, index, steps) {
  const name = `step ${index + 1}`;
  /** @type {(command: string, label: string, icon: string, disabled?: boolean) => HTMLElement} */
  const tool = (command, label, icon, disabled = false) =>
    actionButton(command, index, h("span", { class: `icon icon-${icon}` }), {
      "aria-label": label,
      title: label,
      disabled,
    });
  const text = {
    class: "step-text",
    maxlength: DECLARED.longest_step_text,
    "aria-label": `Text of ${name}`,
    placeholder: "A line to show with it",
  };
  return h(
    "li",
    {},
    actionButton("open-step", index, DECLARED.page_names[step.page], {
      class: "link",
      "aria-label": `Open ${name}, on ${DECLARED.page_names[step.page]}`,
      title: "Open this step",
    }),
    textBox(text, (words) => dispatch(editStep, index, { text: words })),
    tool("raise-step", `Move ${name} up`, "chevron-up", index === 0),
    tool("lower-step", `Move ${name} down`, "chevron-down", index === steps.length - 1),
    tool("update-step", `Give ${name} the present set-up`, "arrow-clockwise"),
    tool("remove-step", `Remove ${name}`, "x-lg"),
    step.setup && controlsFold(index),
  );
}

/**
 * A box to tick for each control of a step's set-up. The server lists them when the fold is opened.
 * @param {number} index
 */
function controlsFold(index) {
  const choices = h("div", { class: "step-controls" });
  const fold = h("details", {}, h("summary", {}, "Controls to show in lecture mode"), choices);
  fold.addEventListener("toggle", async () => {
    if (!fold.open) return;
    const { page, setup, controls } = getState().lecture.steps[index];
    const reply = await ask("step_controls", { page, setup });
    if ("error" in reply) return choices.replaceChildren(reply.error);
    const boxes = reply.controls.map(({ path, label, is_usual: isUsual }) =>
      h(
        "label",
        {},
        h("input", { type: "checkbox", value: path, checked: controls?.includes(path) ?? isUsual }),
        label,
      ),
    );
    choices.replaceChildren(...boxes);
  });
  choices.addEventListener("change", () => {
    const ticked = [...choices.querySelectorAll(":checked")].map((box) => box.value);
    dispatch(editStep, index, { controls: ticked });
  });
  return fold;
}

/** @type {(index: number, direction: number) => void} */
function move(index, direction) {
  made = undefined;
  dispatch(moveStep, index, direction);
  // The focus goes with the step, so that it can be moved on by the keyboard.
  const buttons = `[data-value="${index + direction}"]:is([data-action="${direction < 0 ? "raise" : "lower"}-step"]:enabled)`;
  /** @type {HTMLElement} */ (dialog().querySelector(buttons) ?? textBoxes()[index + direction]).focus();
}

/** @type {(lecture: Lecture, index: number) => void} */
function present(lecture, index) {
  dialog().close();
  dispatch(openStep, lecture, index);
}

/** The user's lecture as a link's token and as a file, or undefined if the server has refused it. */
async function packed() {
  const reply = await ask("save_lecture", { lecture: getState().lecture });
  say("steps-error", "error" in reply ? reply.error : "");
  return "error" in reply ? undefined : reply;
}

/** @param {Lecture | { error: string }} reply */
function adopt(reply) {
  say("steps-error", "error" in reply ? `${reply.error} Your steps are unchanged.` : "");
  if (!("error" in reply)) replaceOwn(reply);
}

/** @param {Lecture} lecture */
function replaceOwn(lecture) {
  const own = getState().lecture;
  const losesNothing = !own.steps.length || same(own, lecture);
  if (losesNothing || confirm("Replace your own steps? To keep them, cancel and press Save file first."))
    dispatch(replaceLecture, lecture);
}

/** @type {Commands} */
export const stepCommands = {
  steps: open,
  async "save-step"() {
    await caughtUp();
    const before = getState().lecture;
    dispatch(saveStep, cardInView());
    if (getState().lecture === before) return;
    open();
    textBoxes().at(-1)?.focus();
  },
  "open-step": (index) => present(getState().lecture, Number(index)),
  "raise-step": (index) => move(Number(index), -1),
  "lower-step": (index) => move(Number(index), 1),
  "update-step": (index) => dispatch(updateStep, Number(index), cardInView()),
  "remove-step": (index) => dispatch(removeStep, Number(index)),
  present() {
    dispatch(setDisplay, { lecture: true });
    present(getState().lecture, 0);
  },
  async "share-lecture"() {
    const lecture = await packed();
    if (lecture) showLink("lecture", `${urlOf("/")}#lecture=${lecture.token}`);
  },
  async "save-lecture"() {
    const lecture = await packed();
    if (lecture) download(lecture.name, lecture.text);
  },
  "open-lecture": () => chooseFile(async (/** @type {File} */ file) => adopt(await upload("open_lecture", file))),
  "example-lecture": async () => adopt(await ask("open_lecture", { token: "papers" })),
  "copy-lecture"() {
    const { presented } = getState();
    if (presented) replaceOwn(presented.lecture);
    open();
  },
  "previous-step": () => dispatch(turnStep, -1),
  "next-step": () => dispatch(turnStep, 1),
  "close-lecture": () => dispatch(closeLecture),
};
