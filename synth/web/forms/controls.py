"""Controls, made from the fields' own declarations.

Each input's `name` is its path in the draft. The script listens for their events itself, so that a drag
never waits for a callback; the form is drawn again only when a choice changes which fields there are.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, callback, clientside_callback, dcc, html
from dash.development.base_component import Component

from synth.arrays.elements.patterns import Dipole
from synth.problems.goal import MAX_NULLS
from synth.schema.params import Model, described
from synth.web.forms import element_control, layout_control
from synth.web.forms.drafts import Draft, Field
from synth.web.layout.parts import action, aria, data

#: The few controls that a lecture keeps, and an enlarged plot: the array's size and spacing, where the beam points,
#: and what makes the weights.
ESSENTIAL = re.compile(
    r"(spec\.)?array\.(n|nx|ny|rings|spacing|eccentricity)"
    r"|(spec\.)?(goal|beam)\.(steer_deg|steer_phi_deg|phi_deg|phase_step_deg|shape\.from_deg|shape\.to_deg)"
    r"|method\.name|taper\.(name|sll_db|beta)"
    r"|(.+\.)?algorithm\.name"
    r"|landscape|side_by_side|first\.algorithm\.(f|inertia|beta|mutation|pa|sigma)"
)


def form(page: str, model: type[Model], draw: Callable[[Draft], list[Component]]) -> list[Component]:
    """Register a page's form. It is drawn whenever the script asks for it with a draft."""

    @callback(Output(f"{page}-form", "children"), Input(f"{page}-form-request", "data"), prevent_initial_call=True)
    def draw_form(request: object) -> list[Component]:
        return draw(Draft(model, request.get("draft") if isinstance(request, dict) else None))

    clientside_callback(
        "() => { dispatchEvent(new Event('form-drawn')); }",
        Input(f"{page}-form", "children"),
        prevent_initial_call=True,
    )
    return [dcc.Store(id=f"{page}-form-request"), html.Div(id=f"{page}-form", className="form")]


def section(title: str, *content: Component) -> html.Fieldset:
    """Return a titled group of a form's rows."""
    return html.Fieldset([html.Legend(title), *content])


def fold(title: str, content: list[Component], *, is_in_use: bool) -> html.Details:
    """Return a group of rows that is folded away, unless one of them is in use."""
    return html.Details([html.Summary(title), *content], open=is_in_use, className="fold")


def paired(drawn: list[Component]) -> list[Component]:
    """Return the same rows, with the two angles of the steering side by side."""
    for at, (first, second) in enumerate(pairwise(getattr(each, "data-path", "") for each in drawn)):
        if first.endswith(".steer_deg") and second.endswith("phi_deg"):
            return [*drawn[:at], html.Div(drawn[at : at + 2], className="pair"), *drawn[at + 2 :]]
    return drawn


def with_coupling(fields: list[Field]) -> list[Field]:
    """Return an array's fields with its element's last, and a switch for mutual coupling whichever element it has.

    The script makes the elements dipoles when it is switched on.
    """
    kind = next((field for field in fields if field.path.endswith("element.kind")), None)
    if not kind:
        return fields
    array = kind.path.removesuffix("element.kind")
    fields = sorted(fields, key=lambda field: (not field.path.startswith(array), ".element." in field.path))
    if any(field.path.endswith("element.coupled") for field in fields):
        return fields
    about = described(Dipole.model_fields["coupled"])
    assert about
    place = 1 + max(at for at, field in enumerate(fields) if ".element." in field.path)
    switch = Field(kind.path.removesuffix("kind") + "coupled", about, "switch", False, help=about.help)
    return [*fields[:place], switch, *fields[place:]]


def rows(fields: Sequence[Field]) -> list[Component]:
    """Return a row for each field, except that the nulls' fields share one table."""
    drawn: list[Component] = []
    for is_null, group in groupby(with_coupling(list(fields)), key=lambda field: "nulls" in field.path.split(".")):
        members = list(group)
        drawn += [_nulls(members)] if is_null else map(row, members)
    return paired(drawn)


def row(field: Field, *, unfolded: bool = False) -> html.Div:
    """Return a field's label, control and help. An ``unfolded`` one is shown even if it is for experts."""
    field = replace(field, expert=False) if unfolded else field
    if field.kind == "layout":
        return _described(field, layout_control.summary(field), "field field-layout")
    if field.kind == "gains":
        return _described(field, element_control.summary(field), "field field-layout")
    label = html.Label(field.about.label, htmlFor=_id(field, "box"))
    controls: list[Component]
    if field.kind in ("number", "integer"):
        controls = [*_slider(field), _box(field), html.Span(field.about.unit, className="unit")]
        controls += [html.Span("auto", className="auto-mark")] * (field.optional and field.about.unset == "auto")
    elif field.kind == "switch" and not field.optional:
        controls = [_switch(field)]
    elif field.kind in ("numbers", "integers", "text"):
        text = ", ".join(map(str, field.value)) if isinstance(field.value, list) else field.value
        box = dbc.Input(type="text", value=_shown(text), autoComplete="off", **_named(field, "box"))
        controls = [box, html.Span(field.about.unit, className="unit")]
        if field.about.ends:
            controls.append(_ends(field))
        if field.kind == "numbers":
            controls.append(html.Div(className="hint read-as", **aria(live="polite")))
    else:
        controls = [_select(field)]
    return _described(field, [label, *controls], f"field field-{field.kind}")


def _described(field: Field, content: list[Component], class_name: str) -> html.Div:
    stepping = data(step=str(field.about.step)) if field.kind in ("number", "integer") else {}
    return html.Div(
        content,
        className=class_name + " expert" * field.expert + " essential" * bool(ESSENTIAL.fullmatch(field.path)),
        **data(help=field.help, path=field.path, kind=field.kind, unset=field.about.unset if field.optional else ""),
        **stepping,
    )


def _id(field: Field, part: str) -> str:
    return f"{field.path.replace('.', '-')}-{part}"


def _named(field: Field, part: str) -> dict[str, Any]:
    return {"id": _id(field, part), "name": field.path, "size": "sm"}


def _shown(value: object) -> str | float:
    return value if isinstance(value, str | int | float) else ""


def _box(field: Field) -> Component:
    """A text box, which the script reads: a browser's number box would drop a decimal comma."""
    # A phone's keypad for decimals may have no minus sign.
    keypad = "decimal" if field.about.limits and field.about.limits[0] >= 0 else "text"
    box: Component = dbc.Input(
        type="text", inputMode=keypad, value=_shown(field.value), autoComplete="off", **_named(field, "box")
    )
    return box


def _slider(field: Field, name: str = "") -> list[Component]:
    label = f"{name or field.about.label} slider"
    return [
        html.Label(label, htmlFor=_id(field, "slider"), className="visually-hidden"),
        _range(field, field.about.usual or (0, 1), field.value, **_named(field, "slider")),
    ]


def _range(field: Field, span: tuple[float, float], value: object, **names: Any) -> Component:
    low, high = span
    value = value if isinstance(value, int | float) else high
    slider: Component = dbc.Input(
        type="range", min=low, max=high, step=field.about.step, value=value, debounce=True, class_name="slider", **names
    )
    return slider


def _ends(field: Field) -> Component:
    """A slider for each end of a range. They have no name, since the script has them write in the range's box."""
    low, high = field.about.limits or (0, 1)
    given = field.value if isinstance(field.value, list) and len(field.value) == 2 else (low, high)
    sliders = []
    for name, value in zip(field.about.ends, given, strict=True):
        label = [html.Span(name), html.Span(f" {field.about.label.lower()}", className="visually-hidden")]
        slider = _range(field, (low, high), value, id=_id(field, name.lower()))
        sliders.append(html.Label([*label, slider], className="picker"))
    return html.Div(sliders, className="range-ends")


def _switch(field: Field) -> Component:
    state = aria(checked=str(field.value is True).lower())
    names = {"id": _id(field, "box"), "role": "switch", **data(action="switch", value=field.path)}
    return html.Button(type="button", className="switch", **names, **state)


def _select(field: Field) -> Component:
    options, value = dict(field.options), field.value
    if field.kind == "switch":
        options, value = {"false": "No", "true": "Yes"}, None if value is None else str(value).lower()
    if field.optional:
        options = {"auto": "Automatic", **options}
    choices = [{"value": key, "label": text} for key, text in options.items()]
    select: Component = dbc.Select(
        options=choices,
        placeholder=options.get("", ""),
        value="auto" if value is None else _shown(value),
        **_named(field, "box"),
    )
    return select


def _nulls(fields: list[Field]) -> html.Div:
    listing, *cells = fields
    lines = []
    for index in range(listing.value):
        boxes = [
            _described(
                cell,
                [
                    html.Label(f"{cell.about.label} {cell.about.unit}", htmlFor=_id(cell, "box")),
                    _box(cell),
                    *_slider(cell, f"Null {index + 1} {cell.about.label.lower()}"),
                ],
                "null-cell",
            )
            for cell in cells
            if cell.path.startswith(f"{listing.path}.{index}.")
        ]
        remove = action("remove", f"Remove null {index + 1}", icon="x-lg", bare=True, value=f"{listing.path}.{index}")
        lines.append(html.Div([*boxes, remove], className="null-row", role="group", **aria(label=f"Null {index + 1}")))
    add = action("add-null", "Add a null", icon="plus-lg", value=listing.path)
    offer = [add, html.Span("or click the pattern", className="hint")] if listing.value < MAX_NULLS else []
    return html.Div([html.Div([html.Span("Nulls"), *offer], className="nulls-head"), *lines], className="nulls")
