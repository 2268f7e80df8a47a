"""What the name of a pattern's column says about its role and its unit."""

import math
import re
from typing import Literal, NamedTuple, TypeAlias

from synth.files.tables.headings import set_of

Axis: TypeAlias = Literal["theta", "phi"]

_AXES: dict[str, Axis] = {
    **dict.fromkeys(["theta", "θ", "ϑ", "th", "elevation", "elev", "el", "zenith"], "theta"),
    **dict.fromkeys(["phi", "φ", "ϕ", "azimuth", "az"], "phi"),
}
_ELEVATION = set_of("elevation elev el")
_ANGLE = set_of("angle angles ang winkel deg degree degrees ° rad radians")
_DECIBELS = set_of("db dbi dbd dbic dbm dbw dbv decibels")
_POWER = set_of("gain gains directivity dir grlz power intensity")
_FIELD = set_of("field amplitude magnitude mag voltage re e")
_VOLTS = set_of("v mv volts")
_LEVEL = set_of("level pattern total abs co copol")
_LOSS = set_of("attenuation atten att attn loss")
_NOT_GAINS = set_of("phase ratio tilt")
#: The words for each polarisation. The first that fits is taken.
_POLARISATIONS = {
    "cross": set_of("cross crosspol xpol cx"),
    "co": set_of("co copol"),
    "theta": set_of("theta θ"),
    "phi": set_of("phi φ"),
    "vertical": set_of("vert vertical"),
    "horizontal": set_of("hor horiz horizontal"),
    "left": set_of("left lhcp"),
    "right": set_of("right rhcp"),
}
_FIXED = re.compile(r"(theta|θ|phi|φ|ϕ) *+= *+'?([-+]?\d++(?:[.,]\d++)?+) *+(rad)?", re.IGNORECASE)
#: HFSS lists its variables after the quantity.
_VARIABLES = re.compile(r"\w{1,40}+ *+= *+(?:'[^']*+'?|\S++)")
_WORD_BREAK = re.compile(r"(?<=[a-z]{2})(?=[A-Z]|dB)|(?<=rE)(?=[A-Z])|(?i:(?<=[a-z])(?=theta|phi|total|gain|[lr]hcp))")
#: HFSS's rE is a field, and no real part.
_REAL = re.compile(r"(?<![A-Za-z])(re|Re|RE|(?i:real))(?![A-Za-z])")


class PatternHeading(NamedTuple):
    """What the name of a pattern's column says about its role and its unit."""

    text: str = ""
    #: ``angle`` is either axis, and ``other`` is surely no gain.
    role: Literal["theta", "phi", "angle", "gain", "frequency", "other"] | None = None
    #: deg or rad; db, power or field.
    unit: str | None = None
    #: The angle that is the same all down a column of gains.
    fixed: tuple[Axis, float] | None = None
    is_elevation: bool = False
    #: People also put words such as "gain" over decibels. So a linear unit may hold only if the values are
    #: ``positive``, or only if they are ``normalised`` to a peak of 1 as well.
    unit_needs: Literal["positive", "normalised"] | None = None
    is_loss: bool = False
    #: None for a total.
    polarisation: str | None = None
    #: Of a complex field.
    part: Literal["real", "imaginary"] | None = None


def pattern_heading(text: str) -> PatternHeading:
    """Return what a column's name says: "Gain (dB), phi=90" is a gain in dB, in the plane φ = 90°."""
    name, fixed = text[:300], None
    if found := _FIXED.search(name):
        angle = float(found[2].replace(",", "."))
        fixed = _AXES.get(found[1].lower(), "phi"), math.degrees(angle) if found[3] else angle
    name = _WORD_BREAK.sub(" ", _VARIABLES.sub(" ", _FIXED.sub(" ", name)))
    words = set(re.findall(r"[a-z]+|[^\W\d_]|°", name.lower()))
    if words & {"freq", "freqs", "frequency", "frequencies"}:
        return PatternHeading(text, "other" if words & (_DECIBELS | _POWER) else "frequency")
    gain = _as_gain(PatternHeading(text, "gain", fixed=fixed), name, words)
    # HFSS writes a phase as ang_deg(rETheta).
    if words & _NOT_GAINS or (gain.unit and words & {"ang", "cang", "arg"}):
        return PatternHeading(text, "other")
    if gain.unit or fixed or words & _LEVEL:
        return gain
    angle_unit = "rad" if words & {"rad", "radians"} else "deg" if words & {"deg", "degree", "degrees", "°"} else None
    axes = {_AXES[word] for word in words if word in _AXES}
    if len(axes) == 1:
        return PatternHeading(text, axes.pop(), angle_unit, is_elevation=bool(words & _ELEVATION))
    return PatternHeading(text, "angle" if words & _ANGLE else None, angle_unit)


def corner_axis(text: str) -> Axis | None:
    """Return the angle that runs down a matrix, which is the first one named in its corner, or None."""
    return next((_AXES[word] for word in re.findall(r"[a-z]+|[^\W\d_]", text[:100].lower()) if word in _AXES), None)


def _as_gain(heading: PatternHeading, name: str, words: set[str]) -> PatternHeading:
    """The heading with all that its words say of a gain. It has no unit if they name none."""
    polarisation = next((each for each, names in _POLARISATIONS.items() if words & names), None)
    heading = heading._replace(polarisation=polarisation, is_loss=bool(words & _LOSS))
    # HFSS and CST leave the brackets empty for a plain ratio.
    is_linear = bool(words & {"linear", "lin", "w", "mw"} or re.search(r"\[ *+\]", name))
    if words & _DECIBELS or (heading.is_loss and not is_linear):
        return heading._replace(unit="db")
    if words & {"im", "imag", "imaginary"}:
        return heading._replace(unit="field", part="imaginary")
    if _REAL.search(name) and not words & {"abs", "mag", *_POWER}:
        return heading._replace(unit="field", part="real")
    if words & _VOLTS:
        return heading._replace(unit="field")
    unit = "power" if words & _POWER else "field" if words & _FIELD and "plane" not in words else None
    if is_linear:
        return heading._replace(unit=unit)
    is_a_size = re.search(r"\b(abs|mag) *+\(|\|", name.lower()) or (unit == "field" and polarisation)
    return heading._replace(unit=unit, unit_needs="positive" if is_a_size else "normalised")
