"""What every page shares: the header, the dialogs and the stores that jobs report to."""

import json
from string import Template

import dash
import dash_bootstrap_components as dbc
from dash import Dash, Input, dcc, html

from synth.spec import algorithm_styles
from synth.web.forms import element_control, layout_control
from synth.web.layout import lecture
from synth.web.layout.parts import action, data, slot
from synth.web.messages.declared import declared
from synth.web.server.links import href
from synth.web.server.manager import channel_stores

CHANNELS = ("run", "study", "papers")

#: The theme is set before the first paint, so that a dark page never flashes white. An address that lacks the
#: prefix gets it before Dash reads it; the server cannot tell one from a request that a proxy has stripped.
_INDEX = Template("""<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
<link rel="icon" href="${prefix}assets/icon.svg">
<script>
globalThis.ARRAY_SYNTH_DECLARED = $declared;
let theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
try { theme = JSON.parse(localStorage.theme); } catch {}
document.documentElement.dataset.bsTheme = theme;
if (!decodeURIComponent(location.pathname).startsWith("$prefix")) {
  const page = decodeURIComponent(location.pathname) + "/" === "$prefix" ? "" : location.pathname.slice(1);
  history.replaceState(null, "", "$prefix" + page + location.search + location.hash);
}
</script>
{%css%}
<style>
$algorithm_colours
</style>
</head>
<body>
{%app_entry%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>""")


def index(prefix: str) -> str:
    """Return the HTML that Dash puts every page in, for an app that is served under this path."""
    return _INDEX.substitute(prefix=prefix, algorithm_colours=_algorithm_colours(), declared=json.dumps(declared()))


def _algorithm_colours() -> str:
    """Return the CSS that sets the variable --algorithm-NAME for each algorithm, in both themes."""
    styles = algorithm_styles().values()
    light = " ".join(f"--algorithm-{style.tag}: {style.colours.light};" for style in styles)
    dark = " ".join(f"--algorithm-{style.tag}: {style.colours.dark};" for style in styles)
    return f'html:root {{ {light} }}\nhtml:root[data-bs-theme="dark"] {{ {dark} }}'


def layout() -> html.Div:
    """Return all that surrounds a page, with the container that Dash puts the page in."""
    pages = sorted(dash.page_registry.values(), key=lambda page: page["order"])
    links = [dbc.NavLink(page["name"], href=href(page["path"]), active="exact") for page in pages]
    logo = html.Img(src=href("/assets/icon.svg"), alt="")
    return html.Div(
        [
            html.Header(
                [
                    dcc.Link([logo, "Array Synth"], href=href("/"), className="brand"),
                    html.Nav(dbc.Nav(links)),
                    _job_elsewhere(),
                    html.Div(
                        [
                            action("save-step", "Save as step", icon="plus-square", title="Add this to your lecture"),
                            action("steps", "Steps", icon="list-ol", title="Edit, present or hand on your lecture"),
                            action("share", "Share", icon="qr-code", title="A link and a QR code for this set-up"),
                            action("lecture", "Lecture", icon="easel2", title="Lecture mode (L)"),
                            action("theme", "Theme", icon="circle-half", title="Light or dark"),
                        ],
                        className="header-actions",
                    ),
                ],
                className="app-header",
            ),
            html.Div(id="connection", role="alert", className="banner"),
            lecture.strip(),
            html.Main(dash.page_container),
            slot("help", "help", role="tooltip", hidden=True),
            _share_dialog(),
            lecture.dialog(),
            layout_control.dialog(),
            element_control.dialog(),
            *(store for channel in CHANNELS for store in channel_stores(channel)),
        ],
        className="app",
    )


def _job_elsewhere() -> html.Div:
    """Shown while this tab has a job going on another page than the open one."""
    buttons = [action("show-job", "Running", title="Go to its page"), action("stop-job", "Stop it", icon="stop-fill")]
    return html.Div(buttons, hidden=True, className="job", **data(slot="job"))


def _share_dialog() -> html.Dialog:
    return html.Dialog(
        [
            html.H2("Share this set-up", id="share-title"),
            html.Div(id="share-code"),
            html.P(id="share-note"),
            html.Div(id="share-link", tabIndex="0"),
            html.Div([action("copy-link", "Copy link", primary=True), action("close", "Close")], className="actions"),
        ],
        id="share",
    )


def announce_statuses(app: Dash, channel: str) -> None:
    """Pass each of a channel's statuses on to the scripts, as a `job-status` event."""
    relay = f"""(status) => {{
        dispatchEvent(new CustomEvent("job-status", {{detail: {{channel: "{channel}", status}}}}));
    }}"""
    for store in ("progress", "outcome"):
        changed = Input(f"{channel}-{store}", "data")
        app.clientside_callback(relay, changed, prevent_initial_call=True)  # type: ignore[no-untyped-call]
