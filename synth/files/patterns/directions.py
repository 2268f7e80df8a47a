"""From a file's own angles to theta from broadside and phi, in degrees."""

from typing import NamedTuple

import numpy as np

from synth.files.options import PatternOptions
from synth.files.patterns.grid import DIGITS, refuse_repeats
from synth.files.patterns.samples import Angles, Samples
from synth.files.refusals import PATTERN_SIZE
from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.schema.types import Floats, Ints

#: Radians with two decimals are this far, in degrees, from the horizon that they mean.
_ROUNDED_RADIANS_DEG = 0.3
#: A direction whose gain is this near the peak, in dB, may be the boresight.
_NEAR_THE_PEAK_DB = 3


class Directions(NamedTuple):
    """Gains in dB with their directions in degrees, and the lines of the file that they come from."""

    theta: Floats
    #: None for one cut in no named plane.
    phi: Floats | None
    gains: Floats
    lines: Ints


def directions_of(samples: Samples, gains: Floats, options: PatternOptions, notes: list[str]) -> Directions:
    """Return the samples that are not blank, with theta counted from broadside. ``gains`` are theirs in dB."""
    theta, phi = _in_degrees(samples, options, notes)
    is_given = ~np.isnan(gains)
    if not is_given.all():
        notes.append(f"Left out {np.count_nonzero(~is_given):,} blank gains. Gaps between the rest are interpolated.")
    found = Directions(
        theta[is_given], None if phi is None else phi[is_given], gains[is_given], samples.lines[is_given]
    )
    is_elevation = samples.theta.heading.is_elevation or bool(samples.phi and samples.phi.heading.is_elevation)
    if options.angles_from == "horizon":
        notes.append("The angles rise from the array's plane, so θ is 90° minus each.")
        found = found._replace(theta=90 - found.theta)
    elif is_elevation and not options.angles_from:
        if found.theta.any():
            return _from_azimuth_and_elevation(found, notes)
        found = found._replace(theta=90 - found.theta)
    if found.phi is not None and np.ptp(found.phi) and (found.theta.round(DIGITS) == 90).all():
        return _from_azimuth_cut(found.phi, found, notes)
    return found


def _in_degrees(samples: Samples, options: PatternOptions, notes: list[str]) -> tuple[Floats, Floats | None]:
    theta, phi = samples.theta, samples.phi
    # In degrees, such a pattern would not reach the horizon.
    looks_like_radians = 1.5 < np.abs(theta.values).max() < 6.3
    usual = theta.heading.unit or ("rad" if looks_like_radians else "deg")
    if (options.angle_unit or usual) == "rad":
        notes.append("The angles are in radians.")

    def degrees(angles: Angles) -> Floats:
        if (options.angle_unit or angles.heading.unit or usual) != "rad":
            return angles.values
        values = np.degrees(angles.values)
        quarters = 90 * np.round(values / 90)
        gap = np.diff(np.unique(values)).min(initial=90)
        return np.where(np.abs(values - quarters) < min(_ROUNDED_RADIANS_DEG, gap / 3), quarters, values)

    first, second = degrees(theta), degrees(phi) if phi else None
    largest = max(np.abs(angles).max() for angles in (first, second) if angles is not None)
    if round(largest, DIGITS) > 360 + 90 * (options.angles_from == "horizon"):
        raise InputError(Text("An angle is {:g}°, which is more than a turn. Check {--columns}.", largest))
    return first, second


def _from_azimuth_cut(azimuth: Floats, cut: Directions, notes: list[str]) -> Directions:
    """One cut round the horizon becomes a cut through broadside. Its boresight is the axis that it radiates along."""
    on_axes = np.interp([0, 90, 180, 270], azimuth, cut.gains, period=360)
    boresight = 0 if on_axes[0] >= on_axes.max() - _NEAR_THE_PEAK_DB else 90 * int(on_axes.argmax())
    # An element that faces along y stands in a line along x already, and keeps its +x side.
    angles = 90 - azimuth if boresight == 90 else azimuth - boresight
    notes.append(f"The file has one cut round the horizon. Its azimuth of {boresight}° was taken as broadside.")
    return cut._replace(theta=(angles + 180) % 360 - 180, phi=None)


def _from_azimuth_and_elevation(given: Directions, notes: list[str]) -> Directions:
    """A table with boresight at azimuth 0 and elevation 0 is turned to face +z, and sampled over theta and phi."""
    if given.phi is None or not _faces_azimuth_zero(given.theta, given.phi, given.gains):
        raise InputError(
            Text(
                "An elevation may be counted from the element's broadside or up from the array's plane. Set "
                "{--angles_from} to broadside or to horizon. A table with boresight at azimuth 0° and elevation 0° "
                "needs neither, but must cover both from -90° to 90°."
            )
        )
    refuse_repeats(given.theta, given.phi, given.gains, given.lines)
    elevation, azimuth = given.theta.round(DIGITS), _signed(given.phi)
    elevations, azimuths = np.unique(elevation), np.unique(azimuth)
    if elevations.size * azimuths.size > PATTERN_SIZE.cells:
        raise InputError("The directions do not form a grid. Give the same azimuths at every elevation.")
    order = np.argsort(elevation, kind="stable")
    rings = np.split(order, np.searchsorted(elevation[order], elevations[1:]))
    # The first azimuth comes again at the end, so that the table closes behind the antenna.
    azimuths = np.append(azimuths, azimuths[0] + 360)
    table = np.array([np.interp(azimuths, azimuth[ring], given.gains[ring], period=360) for ring in rings])

    is_all_round = np.diff(azimuths).max() <= 90
    step = 1 if min(np.diff(elevations).min(), np.diff(azimuths).min()) < 4 else 2
    theta, phi = np.meshgrid(np.arange(0.0, 181 if is_all_round else 91, step), np.arange(0.0, 360, step))
    sine, cosine = np.sin(np.radians(theta.ravel())), np.cos(np.radians(theta.ravel()))
    x, y = sine * np.cos(np.radians(phi.ravel())), sine * np.sin(np.radians(phi.ravel()))
    at_elevation = np.degrees(np.arcsin(y)).clip(elevations[0], elevations[-1])
    at_azimuth = azimuths[0] + (np.degrees(np.arctan2(x, cosine)) - azimuths[0]) % 360

    from scipy.interpolate import interpn  # Slow to import and seldom needed.

    gains = interpn((elevations, azimuths), table, (at_elevation, at_azimuth.clip(max=azimuths[-1])))
    notes.append(
        "Azimuth 0° and elevation 0° were taken as broadside, with azimuth growing towards +x and elevation towards "
        "+y. The gains were interpolated onto θ and φ."
    )
    return Directions(theta.ravel(), phi.ravel(), gains, np.zeros(gains.size, int))


def _faces_azimuth_zero(elevation: Floats, azimuth: Floats, gains: Floats) -> bool:
    """Whether the table covers the half of the sphere round azimuth 0 and elevation 0, and has its beam there."""
    azimuth = _signed(azimuth)
    gap = np.diff(np.unique(elevation.round(DIGITS))).min(initial=30)
    ends = np.array([-elevation.min(), elevation.max()]).round(DIGITS)
    is_covered = (ends <= 90).all() and (ends >= 90 - gap).all() and azimuth.min() <= -90 and azimuth.max() >= 90
    is_ahead = (np.abs(azimuth) <= 30) & (np.abs(elevation) <= 30)
    if not (is_covered and is_ahead.any()):
        return False
    ahead, overhead = gains[is_ahead].max(), gains[elevation == elevation.max()].max()
    return bool(ahead >= max(gains.max() - _NEAR_THE_PEAK_DB, overhead))


def _signed(azimuth: Floats) -> Floats:
    signed: Floats = ((azimuth + 180) % 360 - 180).round(DIGITS)
    return signed
