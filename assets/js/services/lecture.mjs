// Takes the browser to each step of a lecture as that opens.
import { presentStep } from "../state/lecture.mjs";
import { getState, watch } from "../state/store.mjs";
import { visit } from "./links.mjs";

const cards = () => /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-card]")]);

export function startLectures() {
  watch(
    // Editing a step's text must not take the lecturer back to it.
    (state) => state.openedSteps,
    () => {
      const page = presentStep(getState())?.page;
      if (page === getState().page) showCard();
      else if (page) visit(page);
    },
  );
}

/** On Learn or Papers, scroll to the card that the present step is about. */
export function showCard() {
  const step = presentStep(getState());
  if (step?.page !== getState().page) return;
  for (const card of cards()) {
    const isIt = Number(card.dataset.card) === step.card;
    card.classList.toggle("arrived", isIt);
    if (!isIt) continue;
    card.scrollIntoView({ behavior: "instant" });
    card.querySelector("input")?.focus({ preventScroll: true });
  }
}

/** The number of the card that takes up the upper part of the window, if the page has cards. */
export function cardInView() {
  const card = cards().find((each) => each.getBoundingClientRect().bottom > innerHeight / 3);
  return card ? Number(card.dataset.card) : null;
}
