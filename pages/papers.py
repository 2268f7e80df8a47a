"""The five papers: what each claims, what its printed weights give, and what we reach."""

import dash
from dash import html
from dash.development.base_component import Component

from synth.studies.papers.cases import CASES, PAPERS, Paper
from synth.studies.papers.printed import DIRECTION_TOLERANCE_DEG, NULL_TOLERANCE_DB, SLL_TOLERANCE_DB
from synth.web.layout import parts

dash.register_page(__name__, path="/papers", name="Papers", title="Papers · Array Synth", order=3)  # type: ignore[no-untyped-call]


def claimed_figure(paper: Paper) -> str:
    """Return the name of the figure that a paper's claims are about."""
    is_level = any("sll_db" in case.claim for case in CASES if case.paper == paper.number)
    return "Sidelobe level" if is_level else "Worst null"


def audit_pictures(paper: Paper) -> html.Div:
    """Return every case's levels as one plot, and beside it a printed design if the paper has any."""
    number = paper.number
    cases = [case for case in CASES if case.paper == number]
    plots: list[Component] = [parts.plot(f"levels-{number}", f"{claimed_figure(paper)}, case by case")]
    if printed := {case.case: case.case for case in cases if case.is_printed}:
        pattern = parts.plot(f"printed-{number}", "Printed design", parts.picker(f"case-{number}", "Case", printed))
        plots.append(html.Div([pattern, parts.slot(f"reproduces-{number}", "reproduces")], className="printed-design"))
    return html.Div(plots, className="pictures", style={"--cases": len(cases)})


def details(paper: Paper) -> html.Details:
    """Return a paper's audit, folded."""
    number = paper.number
    printed, runs = (html.Span(**parts.data(slot=f"{name}-{number}")) for name in ("finding", "runs"))
    about = [html.P(paper.about), html.P([html.Strong("Our reading. "), paper.our_choices])]
    audit = [
        html.P(html.Cite(paper.citation)),
        html.P([printed, " ", runs]),
        audit_pictures(paper),
        html.Div(about, className="about"),
        parts.slot(f"table-{number}", "scroll", tabIndex="0"),
    ]
    summary = html.Summary(["Details", html.Span(f" of paper {number}", className="visually-hidden")])
    return html.Details([summary, html.Div(audit, className="audit")], **parts.data(slot=f"details-{number}"))


def row(paper: Paper) -> html.Section:
    """Return what a paper tried, its picture and its verdict, with the audit beneath."""
    number = paper.number
    title = "Run the pictured case on Synthesize, with the paper's settings"
    run = parts.action("run-case", "Run its method", icon="play-fill", value=str(number), title=title)
    return html.Section(
        [
            html.Div([html.H2(f"{number}. {paper.topic}"), html.P(paper.tried)], className="tried"),
            parts.plot(f"picture-{number}", f"{claimed_figure(paper)} · {paper.main_case}"),
            html.Div([html.P(**parts.data(slot=f"verdict-{number}")), run], className="outcome"),
            details(paper),
        ],
        className="panel panel-paper",
        **parts.data(card=str(number)),
    )


layout = html.Div(
    [
        html.Div(
            [
                html.H1("The five papers"),
                parts.progress(),
                parts.action("forget-job", "Show the current figures", hidden=True),
                parts.action("save-table", "CSV", icon="download", title="Save every paper's table"),
            ],
            className="toolbar",
        ),
        parts.messages(),
        *map(row, PAPERS.values()),
        html.Details(
            [
                html.Summary("How the papers are judged"),
                html.P(
                    "Only the papers' claims and printed weights are stored; every other figure is computed here. "
                    "Our run uses a paper's settings and one seed. In the details, click a run to repeat it."
                ),
                html.P(
                    "A lower sidelobe bought with a wider beam is no win, and the optimum is the lowest level for "
                    "its own beamwidth only. So each level comes with its half-power width, under the pointer "
                    "and in the table."
                ),
                html.P(
                    f"Printed weights reproduce a claim if no sidelobe peak is more than {SLL_TOLERANCE_DB:g} dB "
                    f"above it, or no null more than {NULL_TOLERANCE_DB:g} dB; where no depth is claimed, a null "
                    f"must lie within {DIRECTION_TOLERANCE_DEG:g}° of each stated direction. “With a likely "
                    "misprint” means that they do so once a sign, an angle or the number of elements is changed, "
                    "and both readings are shown."
                ),
            ],
            className="lead-in",
        ),
    ],
    id="papers-page",
    className="reading papers",
    **parts.data(page="papers"),
)
