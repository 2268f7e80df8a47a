// Dash lays the pages out. This starts the services, and draws whichever page is open from the state.
import { startStepsDialog } from "./js/dialogs/steps.mjs";
import { oncePerFrame } from "./js/dom.mjs";
import { startForms } from "./js/forms/form.mjs";
import { startHelp } from "./js/forms/help.mjs";
import { compare } from "./js/pages/compare.mjs";
import { pickersOnPage, startControls } from "./js/pages/controls.mjs";
import { explore } from "./js/pages/explore.mjs";
import { landscape } from "./js/pages/landscape.mjs";
import { learn } from "./js/pages/learn.mjs";
import { papers } from "./js/pages/papers.mjs";
import { synthesis } from "./js/pages/synthesis.mjs";
import { measureShell, SHELL } from "./js/panels/shell.mjs";
import { restoreSize } from "./js/plot/enlarge.mjs";
import { loadPlotly, releasePlots } from "./js/plot/plots.mjs";
import { startClock } from "./js/services/clock.mjs";
import { startDashStores } from "./js/services/dash-stores.mjs";
import { startJobs } from "./js/services/jobs.mjs";
import { showCard, startLectures } from "./js/services/lecture.mjs";
import { openAddress, startLinks } from "./js/services/links.mjs";
import { startPersistence } from "./js/services/persistence.mjs";
import { startPreviews } from "./js/services/previews.mjs";
import { openPage, setDisplay } from "./js/state/shell.mjs";
import { SETUP_PAGES } from "./js/state/state.mjs";
import { dispatch, getState, watch } from "./js/state/store.mjs";
import { connect } from "./js/view/connect.mjs";
import { shellView } from "./js/view/shell.mjs";
import "./js/services/dash-requests.mjs";

/** @import { Page } from "./js/pages/page.mjs" */
/** @import { PageName } from "./js/state/state.mjs" */

/** @type {Partial<Record<string, Page>>} */
const PAGES = { synthesis, explore, compare, landscape, papers, learn };
const WINDOW_SIZES = { narrow: matchMedia("(max-width: 600px)"), tall: matchMedia("(min-height: 900px)") };
const drawShell = connect(shellView, SHELL);
const openedPage = () => PAGES[getState().page ?? ""];

/** @type {Element | null} */
let root = null;
/** Whether something outside the state has changed every panel, as a new size or a zoom does. */
let isForced = false;

function render() {
  const state = getState();
  const wasForced = isForced;
  isForced = false;
  const hasNewLook = drawShell(state, wasForced);
  openedPage()?.draw(state, wasForced || hasNewLook);
}

const renderSoon = oncePerFrame(render);

function renderAll() {
  isForced = true;
  renderSoon();
}

function loadPlots() {
  if (!("Plotly" in window) && document.querySelector(".plot:not(.sheet)")) loadPlotly().then(renderAll);
}

function mountIfNew() {
  const found = document.querySelector("[data-page]");
  if (found === root) return;
  root = found;
  releasePlots();
  restoreSize();
  measureShell();
  dispatch(openPage, /** @type {PageName | null} */ (root?.getAttribute("data-page") ?? null), pickersOnPage());
  openedPage()?.mount?.();
  isForced = true;
  render();
  loadPlots();
  showCard();
  openAddress();
}

/** Watching the whole document would mean hearing of every change that a plot makes, so that ends with the first page. */
function awaitFirstPage() {
  const content = document.querySelector("[data-page]")?.parentElement;
  if (!content) return;
  starting.disconnect();
  new MutationObserver(mountIfNew).observe(content, { childList: true });
  startJobs();
  mountIfNew();
}

startPersistence();
startPreviews();
startLinks();
startLectures();
startClock();
startDashStores();
startForms();
startHelp();
startStepsDialog();
startControls(openedPage);

watch((state) => state, renderSoon);
// A reply that the plots are waiting for is drawn at once, and not in the next frame.
for (const page of SETUP_PAGES)
  watch(
    ({ setups }) => setups[page].preview,
    (preview) => preview && render(),
  );
addEventListener("plot-changed", renderAll);
addEventListener("form-drawn", renderAll);
// An outage may have kept plotly.js from a page that has just appeared.
addEventListener("connected", loadPlots);
for (const [name, query] of Object.entries(WINDOW_SIZES)) {
  const note = () => dispatch(setDisplay, { [name]: query.matches });
  query.addEventListener("change", note);
  note();
}

const starting = new MutationObserver(awaitFirstPage);
starting.observe(document.body, { childList: true, subtree: true });
awaitFirstPage();
