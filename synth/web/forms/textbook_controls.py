"""Explore's controls for the beam and for the textbook methods."""

from dash import html
from dash.development.base_component import Component

from synth.textbook.adaptive import MAX_INTERFERERS
from synth.web.forms import axis_angles, controls
from synth.web.forms.drafts import Draft, Field
from synth.web.layout.parts import action, aria, data

_INTERFERERS = "method.interferers"
#: Expert choices stay in sight while they are in use, since they change what other controls mean.
_IN_USE = {("beam.steer_by", "phase"), ("angles_from", "axis")}
#: These stand where the steering does, though the model declares them last.
_STEERING = ("beam.steer_by", "beam.steer_deg", "beam.phi_deg", "beam.phase_step_deg")
#: These are folded away until they are switched on.
_RARE = ("beam.hansen_woodyard", "zeros.shown")


def beam_rows(draft: Draft) -> list[Component]:
    """Return the form's rows for the method, the taper, the beam and the zeros."""
    fields = [f for f in draft.under("method", "taper", "beam") if not f.path.startswith((_INTERFERERS, *_RARE))]
    steering = [field for path in _STEERING for field in fields if field.path == path]
    place = min(map(fields.index, steering), default=0)
    others = [field for field in fields if field not in steering]
    return _rows(draft, [*others[:place], *steering, *others[place:], *draft.under("angles_from")])


def rare_switches(draft: Draft) -> list[Component]:
    """Return the fold with end-fire and the zeros, if the array can have either."""
    fields = draft.under(*_RARE)
    is_in_use = any(field.value is True for field in fields)
    return [controls.fold("End-fire and zeros", _rows(draft, fields), is_in_use=is_in_use)] if fields else []


def interferers(draft: Draft) -> list[Component]:
    """Return the form's section for the interferers, or an empty list if the method has none."""
    if not (fields := draft.under(_INTERFERERS)):
        return []
    count, groups = fields[0].value, []
    for index in range(count):
        path, name = f"{_INTERFERERS}.{index}", f"Interferer {index + 1}"
        remove = action("remove", f"Remove {name.lower()}", icon="x-lg", bare=True, value=path)
        head = html.Div([html.Span(name), remove], className="interferer-head")
        groups.append(html.Div([head, *_rows(draft, draft.under(path))], role="group", **aria(label=name)))
    add = action("add-interferer", "Add an interferer", icon="plus-lg")
    offer = html.Div([add, html.Span("or click the pattern", className="hint")], className="nulls-head interferer-add")
    return [controls.section("Interferers", *groups, *[offer] * (count < MAX_INTERFERERS))]


def _rows(draft: Draft, fields: list[Field]) -> list[Component]:
    from_axis = axis_angles.is_chosen(draft)
    rows: list[Component] = []
    for field in axis_angles.turned(fields) if from_axis else fields:
        row = controls.row(field, unfolded=(field.path, str(field.value)) in _IN_USE)
        is_turned = from_axis and axis_angles.is_direction(field.path)
        rows.append(html.Div(row, **data(turned="true")) if is_turned else row)
    return controls.paired(rows)
