"""The strip that carries a lesson's exercise to the page that it sets up."""

from dash import dcc, html
from dash.development.base_component import Component

from synth.web.layout import parts
from synth.web.server.links import href


def strip() -> html.Aside:
    """Return the strip, with empty places for the lesson's title and exercise."""

    def to_learn(label: str, name: str) -> html.Span:
        link = dcc.Link(label, href=href("/learn"), className="btn btn-sm btn-quiet")
        return html.Span(link, **parts.data(slot=name, action=name))

    text: list[str | Component] = [
        html.Strong(**parts.data(slot="lesson-title")),
        " ",
        html.Span(**parts.data(slot="lesson-exercise")),
    ]
    close = parts.action("close-lesson", "Close the lesson", icon="x-lg", bare=True)
    return html.Aside(
        [
            html.P(text),
            html.Div([to_learn("Back to Learn", "lesson-back"), to_learn("Next lesson", "lesson-next"), close]),
        ],
        hidden=True,
        className="lesson-strip",
        **parts.data(slot="lesson-strip"),
        **parts.aria(label="Lesson"),
    )
