"""`python app.py` serves the dashboard and takes the flags of `array-synth serve`; WSGI servers use `server`."""

import sys

if __name__ == "__main__":
    from synth.cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))

from synth.jobs.settings import Settings
from synth.web.app import create_app
from synth.web.server.wsgi import hosted

app, queue = create_app(Settings.from_environment())
server = app.server
server.wsgi_app = hosted(server.wsgi_app, queue)
