"""The dashboard. Only its forms, layout and server import Dash or Flask, so a worker loads neither."""
