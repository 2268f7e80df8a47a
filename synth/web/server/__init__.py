"""The HTTP side of the dashboard: routes, links, background callbacks, proxies and hosting."""
