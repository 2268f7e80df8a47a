"""Short lessons, each with a live picture, a formula, one thing to try, and a link that sets it up."""

import dash
import dash_bootstrap_components as dbc
from dash import dcc, html

from synth.web.layout import parts
from synth.web.lessons import LESSONS, Lesson, lesson_address
from synth.web.server.links import href

dash.register_page(__name__, path="/learn", name="Learn", title="Learn · Array Synth", order=4)  # type: ignore[no-untyped-call]


def figure(lesson: Lesson) -> html.Figure:
    picture = lesson.picture
    slider = dbc.Input(
        id=f"{picture.name}-slider",
        type="range",
        min=picture.low,
        max=picture.high,
        step=picture.step,
        value=picture.start,
        debounce=True,
        class_name="slider",
    )
    return html.Figure(
        [
            html.Div(className="drawing", role="img", **parts.aria(label=picture.shows)),
            html.Div([html.Label(picture.slider, htmlFor=slider.id), slider], className="lesson-slider"),
            html.Figcaption(),
        ],
        **parts.data(picture=picture.name),
    )


def article(number: int, lesson: Lesson) -> html.Section:
    title = f"{number}. {lesson.title}"
    label: list[str | html.Span] = ["Set it up", html.Span(f": {lesson.title}", className="visually-hidden")]
    address = lesson_address(number)
    start = dcc.Link(label, href=href(address), className="btn btn-sm btn-primary")
    further = [dcc.Link(text, href=href(path)) for text, path in lesson.see_also]
    return parts.card(
        "lesson",
        title,
        [
            dcc.Markdown(lesson.idea, mathjax=True),
            html.Div(dcc.Markdown(f"$$\n{lesson.formula}\n$$", mathjax=True), className="formula", tabIndex="0"),
            figure(lesson),
            html.P([html.Strong("Try it. "), lesson.exercise], className="exercise"),
            html.Div([start, *further], className="lesson-links"),
        ],
        parts.enlarge(),
        number=number,
    )


layout = html.Div(
    [
        html.H1("Learn"),
        html.P(
            "Eleven ideas, from adding phasors to judging algorithms. Drag each one's slider, then try it yourself.",
            className="lead-in",
        ),
        html.Div([article(number, lesson) for number, lesson in enumerate(LESSONS, start=1)], className="lessons"),
    ],
    id="learn-page",
    className="reading learn",
    **parts.data(page="learn"),
)
