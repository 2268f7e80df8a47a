"""Explore's plots of active impedance, which show only while the dipoles are coupled."""

from dash import html

from synth.web.layout import parts


def panels() -> list[html.Section]:
    """Return two plots: one element's active impedance against the scan, and the impedances of all elements."""
    return [
        parts.plot("scan", "Active impedance", parts.picker("scanned", "Of element", {})),
        parts.plot("impedances", "All elements"),
    ]
