"""Every private name of Dash's that the server relies on. tests/web/test_dash_private.py has a test on each."""

from importlib.metadata import version
from typing import Any

from dash import Output, _grouping, _validate
from dash.background_callback.managers import BaseBackgroundCallbackManager
from dash.fingerprint import build_fingerprint

CALLBACK_PATH = "/_dash-update-component"
BUNDLES_PATH = "/_dash-component-suites/"
#: All of Dash's own routes start with this.
ROUTES_PATH = "/_"
#: Dash documents its two managers, but not what a third must do.
BackgroundManager = BaseBackgroundCallbackManager


def plotly_path() -> str:
    """Return the path at which Dash serves plotly.js. It has the version in it, so browsers may cache it."""
    name = build_fingerprint("package_data/plotly.min.js", version("plotly"), 0)  # type: ignore[no-untyped-call]
    return f"{BUNDLES_PATH}plotly/{name}"


def rehearse_callback(app: Any, body: Any) -> None:
    """Unpack a callback's request as Dash will, and raise whatever Dash would."""
    validate: Any = _validate
    context = app._initialize_context(body)
    app._prepare_callback(context, body)
    callback = app.callback_map[body["output"]]
    arguments = app._inputs_to_vals(context.inputs_list + context.states_list)
    validate.validate_and_group_input_args(arguments, callback["inputs_state_indices"])
    if not callback["no_output"]:
        outputs = callback["output"]
        if not isinstance(outputs, Output):
            outputs = _grouping.flatten_grouping(outputs)  # type: ignore[no-untyped-call]
        validate.validate_output_spec(outputs, context.outputs_list, Output)
