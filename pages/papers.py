"""The five papers: what each claims, what its printed weights give, and what we reach."""

import dash
from dash import html
from dash.development.base_component import Component

from synth.studies.papers.cases import CASES, PAPERS, Paper
from synth.studies.papers.printed import DIRECTION_TOLERANCE_DEG, NULL_TOLERANCE_DB, SLL_TOLERANCE_DB
from synth.web.layout import parts

dash.register_page(__name__, path="/papers", name="Papers", title="Papers · Array Synth", order=3)  # type: ignore[no-untyped-call]


def pictures(paper: Paper) -> html.Div:
    number = paper.number
    cases = [case for case in CASES if case.paper == number]
    figure = "Sidelobe level" if any("sll_db" in case.claim for case in cases) else "Depth of the worst null"
    plots: list[Component] = [parts.plot(f"levels-{number}", f"{figure}, case by case")]
    if printed := {case.case: case.case for case in cases if case.is_printed}:
        pattern = parts.plot(f"printed-{number}", "Printed design", parts.picker(f"case-{number}", "Case", printed))
        plots.append(html.Div([pattern, parts.slot(f"verdict-{number}", "verdict")], className="printed-design"))
    return html.Div(plots, className="pictures", style={"--cases": len(cases)})


def article(paper: Paper) -> html.Section:
    number = paper.number
    # Where there are no weights to check, our own runs are the main finding.
    is_printed = any(case.is_printed for case in CASES if case.paper == number)
    first, second = ("finding", "runs") if is_printed else ("runs", "finding")
    finding: list[Component | str] = [
        html.Strong(**parts.data(slot=f"{first}-{number}")),
        " ",
        html.Span(**parts.data(slot=f"{second}-{number}")),
    ]
    table = [html.Summary("The figures, as a table"), parts.slot(f"table-{number}", "scroll", tabIndex="0")]
    return parts.card(
        "paper",
        f"{number}. {paper.topic}",
        [
            html.P(html.Cite(paper.citation)),
            html.P(finding, className="findings"),
            pictures(paper),
            html.Div(
                [html.P(paper.about), html.P([html.Strong("Our reading. "), paper.our_choices])], className="about"
            ),
            html.Details(table),
        ],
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
        html.P(
            "Each paper's claims, beside what its printed weights give and what we reach with its settings. Only the "
            "claims and the weights are stored; every other figure is computed here. Click a run to repeat it.",
            className="lead-in",
        ),
        html.Details(
            [
                html.Summary("How they are judged"),
                html.P(
                    "A lower sidelobe bought with a wider beam is no win, and the optimum is the lowest level for "
                    "its own beamwidth only. So each level comes with its half-power beamwidth, under the pointer "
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
        parts.messages(),
        *map(article, PAPERS.values()),
    ],
    id="papers-page",
    className="reading papers",
    **parts.data(page="papers"),
)
