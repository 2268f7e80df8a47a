// The dialog with the link to a set-up or a lecture, and its QR code.
import { h } from "../dom.mjs";
import { isLocal } from "../services/address.mjs";
import { call } from "../services/server.mjs";
import { setupPageOf } from "../state/state.mjs";
import { getState } from "../state/store.mjs";
import { count } from "../text/numbers.mjs";

/** Common servers and mail gateways take no longer an address. */
const LONGEST_SAFE_LINK = 8000;

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

function shareSetup() {
  const page = setupPageOf(getState());
  const setup = page && getState().setups[page];
  const warning = setup?.error ? "The controls have an error, so this is the last set-up that worked." : "";
  return showLink("set-up", location.pathname + (setup?.preview ? `#${setup.preview.token}` : ""), warning);
}

/**
 * @param {"set-up" | "lecture"} what
 * @param {string} address All of it but the origin.
 */
export async function showLink(what, address, warning = "") {
  const { origin } = isLocal ? await call("address") : {};
  const url = (origin ?? location.origin) + address;
  const { image, error } = await call("qr", { url });
  const notes = [
    warning,
    error && `There is no QR code. ${error}`,
    !error && !image && `This ${what} is too long for a QR code, but the link works.`,
    url.length > LONGEST_SAFE_LINK &&
      `It has ${count(url.length)} characters, so mail, chat and some browsers may cut it short. Send ${what === "lecture" ? "the lecture's file" : "it in a text file, or send an exported result or the weights"} instead.`,
    origin && "This is the computer's address on its network, which phones must be on too.",
    isLocal &&
      !(origin || error) &&
      "This address works on this computer only. For phones, serve with --host 0.0.0.0 on a network that they share.",
  ];
  byId("share-title").textContent = `Share this ${what}`;
  byId("share-code").replaceChildren(image ? h("img", { src: image, alt: "QR code of the link" }) : "");
  byId("share-note").textContent = notes.filter(Boolean).join(" ");
  byId("share-link").textContent = url;
  /** @type {HTMLDialogElement} */ (byId("share")).showModal();
}

async function copyLink() {
  getSelection()?.selectAllChildren(byId("share-link"));
  let isCopied = true;
  try {
    await navigator.clipboard.writeText(byId("share-link").textContent);
  } catch {
    // The clipboard API needs HTTPS, which a classroom server rarely has.
    isCopied = document.execCommand("copy");
  }
  byId("share-note").textContent = isCopied ? "Copied." : "Press Ctrl-C to copy it.";
}

export const shareCommands = { share: shareSetup, "copy-link": copyLink };
