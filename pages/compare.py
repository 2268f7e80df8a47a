"""Race algorithms on one problem, judge them over many seeds, and sweep parameters."""

from dataclasses import replace

import dash
from dash import html
from dash.development.base_component import Component

from synth.studies.compare.comparison import MAX_ENTRIES
from synth.studies.papers.cases import PAPERS
from synth.studies.setup import StudySetup
from synth.web.forms import controls, sweeps
from synth.web.forms.drafts import Draft, Field
from synth.web.layout import parts, tray
from synth.web.messages.declared import declared
from synth.web.messages.labels import LABELS

dash.register_page(__name__, path="/compare", name="Compare", title="Compare · Array Synth", order=2)  # type: ignore[no-untyped-call]

OUTCOMES = {key: declared()["figures"][key]["name"] for key in declared()["outcomes"]}

OPEN_A_RUN = "Click a run to open it"


def sidebar(draft: Draft) -> list[Component]:
    comparing = draft.data["mode"] == "compare"
    problem = controls.section(
        "Problem",
        parts.slot("problem", "problem"),
        problem_fold(draft, comparing),
        *controls.rows(draft.under("spec.evaluations", "lineup.runs", "sweep.runs", "spec.seed")),
        *controls.rows([as_measured(field) for field in draft.under("spec.target_cost")]),
    )
    return [*controls.rows(draft.under("mode")), problem, *(entries(draft) if comparing else sweep(draft))]


def problem_fold(draft: Draft, comparing: bool) -> html.Details:
    note = "Synthesize has the same problem." + " A swept field takes the sweep's values instead." * (not comparing)
    fields = controls.rows(draft.under("spec.array", "spec.control", "spec.goal"))
    return html.Details(
        [html.Summary("Change the problem"), html.Div(note, className="hint"), *fields], className="problem-fold"
    )


def as_measured(target: Field) -> Field:
    """No run of a comparison stops at the target, and there always is one."""
    help = "Count the runs that get this low. Empty is 1 dB above the optimum, or else above the best median."
    return replace(target, help=help, about=replace(target.about, unset="auto"))


def entries(draft: Draft) -> list[Component]:
    count, drawn = len(draft.data["lineup"]["entries"]), list[Component]()
    for index in range(count):
        path = f"lineup.entries.{index}"
        remove = [parts.action("remove", f"Remove entry {index + 1}", icon="x-lg", bare=True, value=path)]
        drawn.append(controls.section(f"Entry {index + 1}", *remove * (count > 2), *controls.rows(draft.under(path))))
    return drawn + [parts.action("add-entry", "Add an algorithm", icon="plus-lg")] * (count < MAX_ENTRIES)


def as_choice(field: Field, options: dict[str, str]) -> Field:
    """A link, or a change of problem, can leave a field chosen that is no longer offered."""
    if isinstance(field.value, str) and field.value not in options:
        options = {field.value: f"{LABELS.get(field.value) or 'Unknown'} (no effect here)", **options}
    return replace(field, kind="choice", options=options)


def sweep(draft: Draft) -> list[Component]:
    paths = sweeps.offered(draft)
    options = {"sweep.parameter": paths, "sweep.series": {"": "Nothing else", **paths}}
    fields = [
        as_choice(field, options[field.path]) if field.path in options else field
        for field in draft.under("sweep")
        if field.path != "sweep.runs"
    ]
    presets = [
        parts.action("preset", f"Paper {number}: {preset.title}", value=preset.model_dump_json(exclude={"title"}))
        for number, paper in PAPERS.items()
        for preset in paper.sweeps
    ]
    return [
        controls.section("Sweep", *controls.rows(fields)),
        controls.section("The papers' sweeps", html.Div(presets, className="presets")),
        controls.section("Search", *controls.rows(draft.under("spec.algorithm"))),
    ]


def table(name: str, title: str) -> html.Section:
    download = parts.action("save-table", "CSV", icon="download", value=name)
    return parts.card(name, title, parts.slot(name, "scroll", tabIndex="0"), download)


def answer() -> html.Section:
    key = (
        " Read the matrix along its rows. ≈ marks a pair that these runs cannot tell apart, which does not prove them "
        "equal. The race below is one seed of each, and proves nothing."
    )
    method = "Mann-Whitney rank tests on the final costs, at the 5 % level with Holm's correction."
    text = [
        parts.slot("answer", "answer", role="status"),
        html.P([html.Span(**parts.data(slot="budget")), key], className="hint"),
        html.Details([html.Summary("Each pair's test"), html.P(method, className="hint"), parts.slot("tests")]),
    ]
    pairs = parts.slot("pairs", "pairs scroll", tabIndex="0", role="group", **parts.aria(label="Who beats whom"))
    return html.Section(
        [html.Div(text, className="answer-text"), pairs],
        className="panel panel-answer",
        **parts.aria(label="The answer"),
    )


layout = parts.workbench(
    "compare",
    "Compare algorithms",
    controls.form("compare", StudySetup, sidebar),
    parts.transport(*tray.buttons()),
    parts.messages(),
    parts.summary(),
    answer(),
    parts.plots(
        parts.plot(
            "race",
            "The race: one seed each",
            parts.picker("clock", "By", {"evaluations": "Evaluations", "seconds": "Seconds"}),
        ),
        parts.sky(),
        parts.plot("pattern", "Patterns", parts.plane_picker()),
        tray.panel(),
        parts.plot("curves", "All seeds: median and quartiles"),
        parts.plot("target", "Reaching the target", parts.slot("target-source", "hint")),
        parts.plot("boxes", "Final costs", html.Span(OPEN_A_RUN, className="hint")),
        table("ranking", "Summary, with medians"),
        parts.plot(
            "sweep",
            "Median, quartiles and runs",
            html.Span(OPEN_A_RUN, className="hint"),
            parts.picker("outcome", "Show", OUTCOMES),
        ),
        table("points", "Medians"),
        table("runs", "Every run"),
    ),
)
