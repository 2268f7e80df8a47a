"""Where Explore's beam points, and which of its controls go together."""

from typing import Literal

import numpy as np

from synth.arrays.response import in_space
from synth.arrays.tapers.classical import Bayliss
from synth.files.layouts import lies_along_z
from synth.problems.goal import Steering
from synth.problems.rules import OUTWARD, TSENG_CHENG, Rule, Seen, has_planes, is_one_row, sideways_coverage
from synth.schema.params import param
from synth.studies.explore.methods import ByTaper
from synth.textbook.shaping import Fourier, WoodwardLawson


class Pointing(Steering):
    """A goal's steering, with the further ways to point and read a beam that only Explore has."""

    find: bool = param(
        False,
        "Find the beam",
        "The beam is the pattern's highest point, element included, over the whole sphere. Switch this off to say "
        "where it is.",
    )
    plane: Literal["elevation", "azimuth", "sky"] | None = param(
        None,
        "Figures apply to",
        "Where the pattern is read. Automatic is the array's own plane for upright dipoles and outward elements, and "
        "otherwise the whole hemisphere if the array fills an area.",
        options={"elevation": "A plane φ", "sky": "The whole hemisphere", "azimuth": "The array's own plane"},
    )
    phi_deg: float = param(
        0.0, "Steer φ", "The plane in which the beam is steered and read.", (-360, 360), usual=(0, 360), unit="°"
    )
    hansen_woodyard: bool = param(
        False, "Hansen-Woodyard", "End-fire with extra phase lag, for a narrower beam. It needs a spacing near 0.25."
    )
    #: Not the sign of the steering: links of release 0.1.0 hold any steering with it, and all mean +90°.
    end_fire: Literal["positive", "negative"] = param(
        "positive",
        "End-fire towards",
        "The end of the line that the beam leaves by.",
        options={"positive": "+90°", "negative": "−90°"},
    )
    steer_by: Literal["angle", "phase"] = param(
        "angle",
        "Steer by",
        "Set the beam's angle, or the phase from each element to the next.",
        expert=True,
        options={"angle": "Angle", "phase": "Progressive phase"},
    )
    phase_step_deg: float = param(
        0.0,
        "Phase step β",
        "How far each element leads the one before it. The beam lies where that cancels the path between them.",
        (-360, 360),
        usual=(-180, 180),
        unit="°",
    )


def _is_given(seen: Seen) -> bool:
    return bool(seen.get("weights"))


def _is_found(seen: Seen) -> bool:
    return _is_given(seen) and seen.get("beam.find") is True


def _is_tapered(seen: Seen) -> bool:
    return not _is_given(seen) and seen.get("method.name", ByTaper.tag()) == ByTaper.tag()


def _is_shaped(seen: Seen) -> bool:
    if _is_given(seen):
        return seen.get("beam.pattern") == "shaped" and not _is_found(seen)
    return seen.get("method.name") in (Fourier.tag(), WoodwardLawson.tag())


def _is_end_fire(seen: Seen) -> bool:
    return _is_tapered(seen) and is_one_row(seen) and seen.get("beam.hansen_woodyard") is True


def _can_be_phased(seen: Seen) -> bool:
    return _is_tapered(seen) and is_one_row(seen) and not _is_end_fire(seen)


def _is_phased(seen: Seen) -> bool:
    return _can_be_phased(seen) and seen.get("beam.steer_by") == "phase"


def _has_planes(seen: Seen) -> bool:
    """Whether the pattern differs between planes. Given weights bring positions that have not been checked yet."""
    if not _is_given(seen):
        return has_planes(seen)
    try:
        positions = in_space(seen["weights"]["positions"])
        is_laid_along_x = _is_found(seen) and lies_along_z(positions)
        return bool(np.ptp(positions[:, 1:], axis=0).max() > 1e-9) and not is_laid_along_x
    except (TypeError, ValueError, LookupError, OverflowError):
        return False


def _is_a_line(seen: Seen) -> bool:
    return not _has_planes(seen)


def plane_of(seen: Seen) -> object:
    """Return where the pattern is read. Automatic is None, unless the elements radiate sideways."""
    if not _is_given(seen):
        return seen.get("beam.plane") or sideways_coverage(seen)
    positions = seen["weights"].get("positions") if isinstance(seen["weights"], dict) else None
    return seen.get("beam.plane") or sideways_coverage({**seen, "array.kind": "custom", "array.positions": positions})


EXPLORATION_RULES = [
    OUTWARD,
    Rule("method", lambda seen: not _is_given(seen) and is_one_row(seen)),
    Rule("taper", _is_tapered),
    Rule("beam.find", _is_given),
    *(Rule(f"beam.{name}", lambda seen: not _is_found(seen)) for name in ("pattern", "steer_deg", "plane", "phi_deg")),
    Rule("beam.plane", _has_planes),
    Rule("beam.phi_deg", lambda seen: "beam.plane" in seen and plane_of(seen) not in ("azimuth", "horizontal")),
    Rule("nulls.phi_deg", _has_planes),
    TSENG_CHENG,
    Rule("beam.hansen_woodyard", _is_tapered),
    Rule("beam.hansen_woodyard", is_one_row, "The Hansen-Woodyard condition is for a linear array."),
    Rule("beam.end_fire", _is_end_fire),
    Rule("beam.steer_by", _can_be_phased),
    Rule("beam.phase_step_deg", _is_phased),
    Rule("beam.steer_deg", lambda seen: not (_is_end_fire(seen) or _is_phased(seen) or _is_shaped(seen))),
    # Every other method makes its own kind of pattern.
    Rule("beam.pattern", lambda seen: _is_given(seen) or _is_tapered(seen)),
    # Bayliss's taper is a difference pattern by itself.
    Rule("beam.pattern", lambda seen: not _is_end_fire(seen) and seen.get("taper.name") != Bayliss.tag()),
    # No taper makes a shape, but given weights can be read against one.
    Rule("beam.pattern=shaped", lambda seen: _is_given(seen) and _is_a_line(seen)),
    Rule("beam.shape", _is_shaped),
    Rule("zeros", _is_a_line),
    Rule("zeros.placed", _is_given),
    Rule("angles_from", _is_a_line),
]
