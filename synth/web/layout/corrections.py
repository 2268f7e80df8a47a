"""The controls that correct how a dialog reads a file, and the reader's messages in their words."""

from collections.abc import Sequence

import dash_bootstrap_components as dbc
from dash import html

from synth.files import PatternOptions, ReadOptions
from synth.schema.params import described
from synth.schema.text import FieldName, FrequencyWords, ReaderOption, Value
from synth.web.layout.parts import data
from synth.web.messages.labels import on_a_page

_OPTIONS = {
    name: about
    for name, info in (PatternOptions.model_fields | ReadOptions.model_fields).items()
    if (about := described(info))
}
_EXAMPLES = {
    "spacing": "0.5",
    "frequency_hz": "10, or 3 kHz",
    "wave_speed": "343 for sound",
    "phase_bits": "6, for codes",
}
_LABELS = {name.removesuffix("_hz"): about.label for name, about in _OPTIONS.items()}


def controls(dialog: str, columns: str, names: Sequence[str]) -> html.Div:
    """Return a control for each of the named reader's options. ``columns`` is the example in that option's box.

    The script finds each control by the `data-option` of its label.
    """

    def control(name: str) -> html.Label:
        about = (dialog == "element" and described(PatternOptions.model_fields[name])) or _OPTIONS[name]
        if about.options:
            choices = [html.Option(text, value=value) for value, text in {"": about.unset, **about.options}.items()]
            box = html.Select(choices, className="form-select form-select-sm")
        else:
            box = dbc.Input(id=f"{dialog}-{name}", placeholder=(_EXAMPLES | {"columns": columns}).get(name), size="sm")
        label = ", ".join(filter(None, [about.label, about.unit.replace("Hz", "GHz")]))
        return html.Label([html.Span(label), box], className="picker", title=about.help, **data(option=name))

    return html.Div(list(map(control, names)), className="corrections")


def in_a_dialog(value: Value) -> str | None:
    """Return a dialog's words for a value in a reader's message. It has its own controls, and takes gigahertz."""
    if isinstance(value, ReaderOption):
        return f"“{_LABELS[value.name.lower()]}”"
    if isinstance(value, FieldName) and value.path in _OPTIONS:
        return f"“{_OPTIONS[value.path].label}”"
    return value.in_gigahertz if isinstance(value, FrequencyWords) else on_a_page(value)
