"""Where other machines find this server. It is read from the machine's own interfaces, and nothing is sent."""

import re
from ipaddress import IPv4Address, IPv6Address, ip_address

import psutil

#: Containers, virtual machines and tunnels have addresses that a phone in the hall cannot reach.
_VIRTUAL = re.compile(
    r"docker|podman|br-|bridge|veth|virbr|lx[cd]|cni|vmnet|vmware|vbox|virtualbox|u?tun|tap|wg|tailscale|zt", re.I
)


def address_in(text: str | None) -> IPv4Address | IPv6Address | None:
    """Return the IP address that the text spells, as IPv4 if it is one in IPv6's form, or else None."""
    try:
        address = ip_address(text or "")
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def is_this_machine(host: str | None) -> bool:
    """Return whether a host's name or address, such as localhost, means each user's own machine."""
    address = address_in(host)
    return (address.is_loopback or address.is_unspecified) if address else host == "localhost"


def own_origin(host: str, port: int) -> str:
    """Return the origin at which this machine's browser finds the server. Windows cannot open 0.0.0.0."""
    return _origin({"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host), port)


def network_origins(host: str, port: int) -> list[str]:
    """Return the origins at which other machines find a server on every interface, the likeliest first."""
    listening = address_in(host)
    if not (listening and listening.is_unspecified):
        return []
    running = {name for name, state in psutil.net_if_stats().items() if state.isup}
    interfaces = psutil.net_if_addrs()
    return [
        _origin(str(address), port)
        for name in sorted(interfaces, key=lambda name: bool(_VIRTUAL.match(name)))
        for entry in interfaces[name]
        if name in running
        and (address := address_in(entry.address))
        and address.version == listening.version
        and not (address.is_loopback or address.is_link_local)
    ]


def _origin(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
