"""A control that takes a table from a file or from pasted text: a summary in the form, and a dialog that reads it.

The dialog stands outside the form, which is drawn again and again, so what was typed in it stays.
"""

from dash import html
from dash.development.base_component import Component

from synth.web.layout.parts import action, slot


def summary_row(name: str, label: str, words: str) -> list[Component]:
    """Return a label, a button that opens the dialog, and the words. The script finds each part by ``name``."""
    return [
        html.Span(label),
        action(f"edit-{name}", "Paste or choose a file…", icon="upload"),
        html.Div([html.Span(words), slot(f"{name}-source", "hint")], className="layout-summary"),
    ]


def paste_dialog(name: str, *, title: str, help: str, prompt: str, example: str, options: Component) -> html.Dialog:
    """Return a dialog that takes a file or pasted text. ``options`` are the controls that correct its reading."""
    # A plain element, whose text and selection Dash leaves to the script.
    text = html.Textarea(id=f"{name}-text", rows=4, placeholder=example, spellCheck="false", className="form-control")
    choose = action(f"choose-{name}", "Choose a file…", icon="upload")
    return html.Dialog(
        [
            html.H2(title),
            html.P(help),
            html.Div([choose, slot(f"{name}-file")], className="actions"),
            html.Label([prompt, text], className="paste"),
            slot(f"{name}-error", "banner", role="alert"),
            slot(f"{name}-table", "file-table"),
            options,
            slot(f"{name}-notes", "banner notice", role="status"),
            html.Div([action(f"read-{name}", "Read", primary=True), action("close", "Close")], className="actions"),
        ],
        id=name,
        className="file-dialog",
    )
