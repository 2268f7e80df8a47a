"""An element pattern from a table of gains, interpolated in dB."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from synth.schema.text import FieldName, Text
from synth.schema.types import Floats, Ints

MOST_GAINS = 66_000
#: Programs write -999 dB for no radiation, which would swamp the interpolation beside it.
_DEEPEST_DB = -200.0
#: The mean round a line is taken on this many cones, with as many directions on each.
_CONES = 720


@dataclass(frozen=True, eq=False)
class GainTable:
    """Gains in dB on a grid of theta and phi that goes all the way round."""

    theta_deg: Floats
    #: From the first plane once round to the same plane again.
    phi_deg: Floats
    #: A row for each phi, relative to the highest.
    gain_db: Floats

    @classmethod
    def of(cls, theta_deg: Sequence[float], phi_deg: Sequence[float], gain_db: object) -> Self:
        """The table for a user's angles and gains. Planes that cover a quarter or a half of the circle are mirrored."""
        gains = np.array(gain_db, float).reshape(-1, len(theta_deg))
        phi, rows = np.array(phi_deg or [0], float), np.arange(len(gains))
        for last, mirror in ((90, 180), (180, 360)):
            if phi.min() >= 0 and phi.max() <= last:
                phi, rows = np.append(phi, mirror - phi), np.tile(rows, 2)
        phi, first = np.unique(phi % 360, return_index=True)
        gains = np.maximum(gains[rows[first]] - gains.max(), _DEEPEST_DB)
        return cls(np.array(theta_deg, float), np.append(phi, phi[0] + 360), np.vstack([gains, gains[:1]]))

    def field(self, directions: Floats, fade_deg: float = 0) -> Floats:
        """The amplitude in each direction: 1 at the highest gain, and 0 from ``fade_deg`` beyond the last theta."""
        u, v, w = np.moveaxis(directions, -1, 0)
        theta = np.degrees(np.arctan2(np.hypot(u, v), w))
        phi = (np.degrees(np.arctan2(v, u)) - self.phi_deg[0]) % 360 + self.phi_deg[0]
        (column, right), (row, down) = _cell(theta, self.theta_deg), _cell(phi, self.phi_deg)
        near, far = (
            (1 - right) * self.gain_db[at, column] + right * self.gain_db[at, column + 1] for at in (row, row + 1)
        )
        beyond = theta - self.theta_deg[-1]
        share = np.clip(1 - beyond / fade_deg, 0, 1) if fade_deg else beyond <= 1e-9
        field: Floats = 10 ** (((1 - down) * near + down * far) / 20) * share
        return field

    @cached_property
    def directions(self) -> Floats:
        """The direction of each entry, one a row. At the poles they are moved just far enough to keep their plane."""
        theta, phi = np.meshgrid(np.radians(self.theta_deg.clip(1e-3, 180 - 1e-3)), np.radians(self.phi_deg))
        directions = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], axis=-1)
        return directions.reshape(-1, 3)

    def mean_power_round_x(self, u: Floats) -> Floats:
        """The mean of field² on each cone round the x axis, which is all that a line's radiated power depends on."""
        mean: Floats = np.interp(np.arcsin(u), *self._cones)
        return mean

    @cached_property
    def _cones(self) -> tuple[Floats, Floats]:
        angles = np.linspace(-np.pi / 2, np.pi / 2, _CONES + 1)[:, None]
        turns = (np.arange(_CONES) + 0.5) * 2 * np.pi / _CONES
        parts = np.broadcast_arrays(np.sin(angles), np.cos(angles) * np.cos(turns), np.cos(angles) * np.sin(turns))
        return angles[:, 0], (self.field(np.stack(parts, axis=-1)) ** 2).mean(axis=1)


def fault_in(theta_deg: Sequence[float], phi_deg: Sequence[float], gain_db: Sequence[object]) -> str | None:
    """What is wrong with a table, as words that follow "The element's table", or None if nothing is."""
    if len(theta_deg) < 2 or theta_deg[0] != 0 or theta_deg[-1] < 90:
        return Text("needs angles in {array.element.theta_deg} that run from 0 to 90° or further")
    for name, angles in (("theta_deg", theta_deg), ("phi_deg", phi_deg)):
        if (np.diff(angles) <= 0).any():
            return Text("needs each angle in {} to be larger than the one before", FieldName(f"array.element.{name}"))
    rows = gain_db if phi_deg else [gain_db]
    if phi_deg and len(rows) != len(phi_deg):
        return Text("has planes in {array.element.phi_deg}, so {array.element.gain_db} needs a row for each")
    for row in rows:
        if not isinstance(row, list) or len(row) != len(theta_deg) or any(isinstance(gain, list) for gain in row):
            return Text(
                "needs {} gains in {}{array.element.gain_db}, one an angle",
                len(theta_deg),
                "each row of " * bool(phi_deg),
            )
    if len(rows) * len(theta_deg) > MOST_GAINS:
        return (
            f"has {len(rows) * len(theta_deg):,} gains; the limit is {MOST_GAINS:,}, which is the sphere in steps of 1°"
        )
    return None


def _cell(values: Floats, knots: Floats) -> tuple[Ints, Floats]:
    """The knot below each value, and the share of the way to the next."""
    places = np.interp(values, knots, np.arange(len(knots)))
    below = np.minimum(places, len(knots) - 2).astype(np.intp)
    return below, places - below
