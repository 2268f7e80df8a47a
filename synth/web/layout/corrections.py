"""The controls that correct how a dialog reads a file, and the reader's messages in their words."""

import re
from collections.abc import Sequence

import dash_bootstrap_components as dbc
from dash import html

from synth.files import PatternOptions, ReadOptions
from synth.schema.params import described
from synth.web.layout.parts import data

_OPTIONS = {
    name: about
    for name, info in (ReadOptions.model_fields | PatternOptions.model_fields).items()
    if (about := described(info))
}
_EXAMPLES = {"spacing": "0.5", "frequency_hz": "10, or 3 kHz", "wave_speed": "343 for sound"}
_LABELS = {name.removesuffix("_hz").replace("_", " "): about.label for name, about in _OPTIONS.items()}
_OPTION = re.compile(rf"[Tt]he ({'|'.join(_LABELS)}) option\b")
#: A refusal of an option's value starts with its name and its label.
_DECLARED = re.compile(rf"\b(?:{'|'.join(_OPTIONS)}) \(([\w ]+)\)(?= is )")
#: The reader takes hertz, and the dialog gigahertz.
_IN_GIGAHERTZ = {
    r"(?<=frequency option), in hertz": "",
    r"(?<=frequency option), which is in hertz: 10 GHz is 10e9": ", which is in GHz",
    r"(?<=\(Frequency\) is ).*? Hz\.": "not a positive number of GHz, such as 10.",
}


def controls(dialog: str, columns: str, names: Sequence[str]) -> html.Div:
    """``columns`` is an example for that box. The script finds each control by its holder's `data-option`."""

    def control(name: str) -> html.Label:
        about = _OPTIONS[name]
        if about.options:
            choices = [html.Option(text, value=value) for value, text in {"": about.unset, **about.options}.items()]
            box = html.Select(choices, className="form-select form-select-sm")
        else:
            box = dbc.Input(id=f"{dialog}-{name}", placeholder=(_EXAMPLES | {"columns": columns}).get(name), size="sm")
        label = ", ".join(filter(None, [about.label, about.unit.replace("Hz", "GHz")]))
        return html.Label([html.Span(label), box], className="picker", title=about.help, **data(option=name))

    return html.Div(list(map(control, names)), className="corrections")


def with_dialog_labels(text: str) -> str:
    for hertz, gigahertz in _IN_GIGAHERTZ.items():
        text = re.sub(hertz, gigahertz, text)
    return _OPTION.sub(lambda found: f"“{_LABELS[found[1]]}”", _DECLARED.sub(r"“\1”", text))
