// What is shown round every page.
import { isActive, jobElsewhere } from "../state/jobs.mjs";
import { presentStep } from "../state/lecture.mjs";
import { isPredicted } from "../state/prediction.mjs";
import { setupPageOf } from "../state/state.mjs";

/** @import { State } from "../state/state.mjs" */

const JOBS = { run: ["Synthesize", "run"], study: ["Compare", "study"], papers: ["Papers", "runs"] };

/** @param {State} state */
export function shellView(state) {
  const { theme, lecture, expert, polar } = state.display;
  const page = setupPageOf(state);
  const error = page ? state.setups[page].error : state.page === "papers" && state.papers.error;
  const channel = jobElsewhere(state);
  const { presented, undo } = state;
  return {
    look: { theme, modes: { lecture, expert, polar } },
    banners: { error: error || "", notice: state.notice },
    age: ageOf(state),
    undo: { undo: undo.past.length > 0, redo: undo.future.length > 0 },
    job: { going: channel && { line: `${JOBS[channel][0]} is running`, stop: `Stop the ${JOBS[channel][1]}` } },
    strip: {
      step: presented && {
        title: presented.lecture.title,
        text: presentStep(state)?.text ?? "",
        number: presented.index + 1,
        count: presented.lecture.steps.length,
      },
    },
  };
}

/**
 * Why what is displayed is not yet what the controls ask for. Plots that follow a slider by themselves are never old.
 * @type {(state: State) => { label: string, old: "" | "figures" | "plots" }}
 */
function ageOf(state) {
  const page = setupPageOf(state);
  const [job, shown] =
    page === "synthesis"
      ? [state.jobs.run, state.run]
      : page === "compare"
        ? [state.jobs.study, state.study]
        : [null, null];
  if (isActive(job))
    return shown && shown.id !== job?.request.id ? { label: "Earlier result", old: "plots" } : { label: "", old: "" };
  const setup = page && state.setups[page];
  if (setup?.error && setup.preview) return { label: "Out of date", old: "plots" };
  if (!setup?.isSlow) return { label: "", old: "" };
  return isPredicted(state) ? { label: "", old: "figures" } : { label: "Updating…", old: "plots" };
}
