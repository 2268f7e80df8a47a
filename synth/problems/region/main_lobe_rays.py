"""Paths from the beam to the edge of its main-lobe region. A sidelobe that hides inside shows on one as a rise."""

import numpy as np

from synth.arrays.directions import distance_to_horizon, heading, in_front
from synth.problems.controls.encoding import Encoding
from synth.problems.region.sidelobes import Region
from synth.schema.types import Floats

_FEWEST_ON_A_RAY, _MOST_ON_A_RAY = 28, 256
#: The limits on the number of rays in a fan. On a ring they end about an eighth of a lobe apart.
_FEWEST_IN_A_FAN, _MOST_IN_A_FAN = 32, 96
#: Equal weights put a twin lobe this share of the way to its first null, and a taper a little further.
_TWIN_SHARE = 0.5
#: The fan from a twin lobe opens this wide, away from the other.
_TWIN_FAN_DEG = 210


def main_lobe_rays(region: Region, encoding: Encoding) -> Floats:
    """Return the directions along each ray, from the beam outwards: steps x rays x 3.

    There is a ray to either side in each cut through the beam, or over the hemisphere a fan in order of azimuth. Each
    grating lobe that is left out of the beam's cut has its own.
    """
    if region.hemisphere:
        return _fan(region, encoding)
    beam, shares = region.beam, _shares(region, region.reach_lobes)
    t = beam.t + shares * [edge - beam.t for edge in region.edges if edge != beam.t]
    rays = [cut.directions(t) for cut in region.cuts_through_beam]
    if region.grating:
        for centre, span in zip(np.clip(region.grating.centres, -1, 1), region.grating.spans, strict=True):
            rays.append(beam.cut.directions(centre + shares * [end - centre for end in span if end != centre]))
    return np.concatenate(rays, axis=1)


def _fan(region: Region, encoding: Encoding) -> Floats:
    beam, phi = region.beam, region.beam.cut.phi_deg
    # A filled aperture's main lobe is far smoother than a ring's.
    wanted = np.pi * region.reach_lobes * (3 if encoding.geometry.fills_area else 8)
    half = int(np.clip(wanted, _FEWEST_IN_A_FAN / 2, _MOST_IN_A_FAN / 2))
    if not beam.difference:
        return _rays_from(region, beam.direction[:2], phi + 180 * np.arange(2 * half) / half)
    # Rays from boresight would cross the null wherever it curves, and take a twin's flank for a sidelobe.
    first_null, spread, fans = encoding.uniform_first_null([phi]), np.linspace(-0.5, 0.5, half) * _TWIN_FAN_DEG, []
    for edge, outwards in zip(region.edges[::-1], (phi, phi + 180), strict=True):
        offset = np.clip(edge - beam.t, -first_null, first_null) * _TWIN_SHARE
        fans.append(_rays_from(region, (beam.direction + offset * heading(phi))[:2], outwards + spread))
    return np.hstack(fans)


def _rays_from(region: Region, origin: Floats, azimuths_deg: Floats) -> Floats:
    along = np.array([heading(phi)[:2] for phi in azimuths_deg])
    # Each ray ends at the horizon or, found by bisection, where it leaves the cone.
    inside, outside = np.zeros(len(along)), distance_to_horizon(origin, along)
    for _ in range(20):
        middle = (inside + outside) / 2
        has_left = region.is_outside_cone(in_front(origin + middle[:, None] * along))
        inside, outside = np.where(has_left, inside, middle), np.where(has_left, middle, outside)
    lobes = region.reach_lobes if region.beam.difference else float(outside.max()) * region.array.extent
    return in_front(origin + (_shares(region, lobes) * outside)[..., None] * along)


def _shares(region: Region, lobes: float) -> Floats:
    """A column of shares of a ray's length. They close up towards its end, where a hidden sidelobe is narrow."""
    even = np.linspace(0, 1, int(min(max(region.density * lobes, _FEWEST_ON_A_RAY), _MOST_ON_A_RAY)))[:, None]
    return even * (1.6 - 0.6 * even)
