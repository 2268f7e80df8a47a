"""Directions. Each is a unit vector (u, v, w) on an array's last axis, and +z is broadside."""

import math

import numpy as np

from synth.schema.types import Bools, Floats

BROADSIDE = np.array([0.0, 0.0, 1.0])


def heading(phi_deg: float) -> Floats:
    """The direction on the horizon at azimuth phi."""
    phi = math.radians(phi_deg)
    return np.array([round(math.cos(phi), 15), round(math.sin(phi), 15), 0.0])


def towards(theta_deg: float, phi_deg: float) -> Floats:
    """The direction that is theta from broadside, in the plane at azimuth phi from +x."""
    theta = math.radians(theta_deg)
    return math.sin(theta) * heading(phi_deg) + math.cos(theta) * BROADSIDE


def angles_of(direction: Floats, near_phi_deg: float = 90.0) -> tuple[float, float]:
    """A direction's (theta, phi) in degrees, with phi within 90 degrees of ``near_phi_deg`` and theta signed to suit.

    By default phi runs from 0 to 180.
    """
    u, v, w = direction.tolist()
    theta = math.degrees(math.atan2(math.hypot(u, v), w))
    # At broadside every plane holds it.
    turn = round(math.degrees(math.atan2(v, u)) - near_phi_deg, 6) if theta > 1e-4 else 0
    half_turns, turn = divmod(turn + 90, 180)
    return (-theta if half_turns % 2 else theta), near_phi_deg + turn - 90


def in_front(uv: Floats) -> Floats:
    """The directions in front of the array that have these direction cosines (u, v)."""
    directions = np.empty((*uv.shape[:-1], 3))
    directions[..., :2] = uv
    directions[..., 2] = np.sqrt(np.maximum(1 - uv[..., 0] ** 2 - uv[..., 1] ** 2, 0))
    return directions


def from_polar_chart(points: Floats) -> Floats:
    """The directions at points of a chart whose radius is theta, with the horizon at 1.

    A layout that is not flat has lobes that are narrow in (u, v) near the horizon, but evenly wide here.
    """
    radius = np.minimum(np.hypot(points[..., :1], points[..., 1:]), 1)
    across = points * np.sinc(radius / 2) * np.pi / 2
    return np.concatenate([across, np.sin(np.pi / 2 * (1 - radius))], axis=-1)


def to_polar_chart(directions: Floats) -> Floats:
    """The points, of shape (..., 2), at which `from_polar_chart` gives these directions."""
    radius = np.arctan2(np.hypot(directions[..., :1], directions[..., 1:2]), directions[..., 2:]) * 2 / np.pi
    points: Floats = directions[..., :2] / (np.sinc(radius / 2) * np.pi / 2)
    return points


def in_view(uv: Floats) -> Bools:
    """Whether (u, v) is a real direction. Beyond the unit circle lies the invisible region."""
    visible: Bools = uv[..., 0] ** 2 + uv[..., 1] ** 2 <= 1 + 1e-12
    return visible


def distance_to_horizon(origin: Floats, along: Floats) -> Floats:
    """How far the unit circle is from a point (u, v), along each of these unit vectors of that plane."""
    ahead = along @ origin
    distance: Floats = np.sqrt(np.maximum(ahead**2 + 1 - origin @ origin, 0)) - ahead
    return distance
