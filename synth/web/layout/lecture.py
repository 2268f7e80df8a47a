"""The parts of a prepared lecture: the strip that shows its present step, and the dialog that edits its steps."""

from dash import html

from synth.web.layout.parts import action, aria, data, slot


def strip() -> html.Aside:
    """Return the strip above every page, which is hidden while no lecture is open."""
    text = [html.Strong(**data(slot="step-place")), html.Span(**data(slot="step-text"))]
    buttons = [
        action("previous-step", "Previous step", icon="chevron-left", bare=True),
        action("next-step", "Next step", icon="chevron-right", bare=True),
        action("copy-lecture", "Edit these steps", icon="list-ol", bare=True, title="Edit these steps as your own"),
        action("close-lecture", "Close the lecture", icon="x-lg", bare=True),
    ]
    return html.Aside(
        [html.P(text, role="status"), html.Div(buttons)],
        hidden=True,
        className="step-strip",
        **data(slot="step-strip"),
        **aria(label="Step of a lecture"),
    )


def dialog() -> html.Dialog:
    """Return the dialog that lists the user's steps."""
    invitation = (
        "There are no steps yet. Set any page up and press Save as step. In lecture mode, Page Down and Page Up, or a "
        "presenter's remote, then go through the steps."
    )
    handing_on = [
        action("present", "Present", icon="easel2", primary=True, title="Open the first step in lecture mode"),
        action("share-lecture", "Link", icon="qr-code", title="One link for the whole lecture"),
        action("save-lecture", "Save file", icon="download"),
    ]
    opening = [
        action("open-lecture", "Open file…", icon="upload", title="Replace these steps with a saved lecture"),
        action("example-lecture", "Example", title="Replace these steps with a lecture on the five papers"),
    ]
    return html.Dialog(
        [
            html.H2("Your lecture"),
            html.P(invitation, className="if-empty"),
            slot("lecture-name", "unless-empty"),
            html.Ol(className="step-list unless-empty", **data(slot="step-list")),
            slot("steps-error", "banner", role="alert"),
            html.Div(
                [html.Span(handing_on, className="actions unless-empty"), *opening, action("close", "Close")],
                className="actions",
            ),
        ],
        id="steps",
    )
