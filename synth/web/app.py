"""Build the Dash app."""

import secrets

from dash import Dash, page_registry

from synth.jobs.plan import Workload
from synth.jobs.queue import JobQueue
from synth.jobs.settings import Settings
from synth.paths import ASSETS, PAGES
from synth.solvers.user.plugins import load_plugins
from synth.web.forms.setups import plan_for
from synth.web.layout import shell
from synth.web.plans.release import RELEASE
from synth.web.plans.work import execute
from synth.web.server import proxy
from synth.web.server.dash_private import plotly_path
from synth.web.server.manager import register_channel
from synth.web.server.routes import api
from synth.web.server.serving import harden

WORKLOAD = Workload(plan_for, execute, load_plugins=load_plugins, release=RELEASE)


def create_app(settings: Settings) -> tuple[Dash, JobQueue]:
    """The Dash app with its pages and routes, and the job queue behind it, which starts when it is first used."""
    if settings.optimizers:
        load_plugins(settings.optimizers)
    prefixes = proxy.prefixes(settings)
    app = _make_dash(prefixes[0])
    # Without a key of its own, Dash searches the environment for one on every poll.
    app.server.secret_key = secrets.token_hex()
    queue = JobQueue(settings, WORKLOAD)
    app.server.extensions["queue"] = queue
    app.layout = shell.layout()
    for channel in shell.CHANNELS:
        register_channel(app, queue, channel)
        shell.announce_statuses(app, channel)
    app.server.register_blueprint(api)
    harden(app, queue)
    pages = {page["path"] for page in page_registry.values()}
    mounted = proxy.under_prefix(app.server.wsgi_app, prefixes, pages)
    app.server.wsgi_app = proxy.trusting(mounted, settings.trusted_proxy)
    return app, queue


def _make_dash(prefix: str) -> Dash:
    root = prefix.rstrip("/")
    with proxy.dash_variables_hidden():
        return Dash(
            "synth",
            title="Array Synth",
            update_title=None,
            requests_pathname_prefix=prefix,
            use_pages=True,
            pages_folder=str(PAGES),
            assets_folder=str(ASSETS),
            # main.mjs imports the scripts itself, and Bootstrap has to come before our own styles.
            assets_path_ignore=["js", "vendor"],
            external_stylesheets=[f"{root}/assets/vendor/bootstrap/bootstrap.min.css"],
            index_string=shell.index(prefix),
            meta_tags=[{"name": "plotly-script", "content": root + plotly_path()}],
            include_pages_meta=False,
            suppress_callback_exceptions=True,
        )
