"""What a column's heading says: "Amplitude (dB)" is the role amplitude in the unit db."""

import re
from typing import NamedTuple

# The first role with a word in the heading wins, so "weight_phase_deg" is a phase.
_ROLE_WORDS = {
    "real": "real re",
    "imag": "imag imaginary im",
    "complex": "complex",
    "phase": "phase phases pha ph phs arg angle fase φ ϕ",
    "amplitude": "amplitude amplitudes amp amps ampl amplitud magnitude magnitudes mag abs gain power",
    "y": "y ypos",
    "z": "z zpos",
    "x": "x xpos position positions pos location",
    "weight": "weight weights w wn excitation excitations current currents voltage taper coefficient "
    "coefficients coeff attenuation",
    "index": "index idx element elements elem el n no nr num number id port source name label antenna",
    "skip": "phi theta gamma",
}
_UNIT_WORDS = {
    "db": "db dbm dbw dbv decibel decibels",
    "power": "power w mw kw watt watts",
    "linear": "linear lin v mv kv volt volts ma %",
    "deg": "deg degs degree degrees ° grad",
    "rad": "rad rads radian radians",
    "wavelength": "wavelength wavelengths lambda lambdas λ wl",
    "m": "m meter meters metre metres",
    "cm": "cm centimeter centimeters centimetre centimetres",
    "mm": "mm millimeter millimeters millimetre millimetres",
}
_ROLES = {role: set(words.split()) for role, words in _ROLE_WORDS.items()}
UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
WEIGHT_ROLES = {"real", "imag", "complex", "phase", "amplitude", "weight"}
_FILLERS = {"of", "the", "shift", "coordinate", "coord", "relative", "normalized", "normalised", "feed"}
_KNOWN_WORDS = _FILLERS.union(UNITS, *_ROLES.values())
UNKNOWN_UNIT = "unknown"


class Heading(NamedTuple):
    text: str = ""
    role: str | None = None
    unit: str | None = None


def parse_heading(text: str) -> Heading:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z]|dB)", " ", text[:200]).lower()
    spaced = re.sub(r"\bin (?=\w)|(?<=λ)_?0", " ", spaced)
    words = re.findall(r"[a-z]+|[^\W_]|[°%]", spaced)
    role = next((role for role, names in _ROLES.items() if not names.isdisjoint(words)), None)
    if words[:1] == ["w"] or role in ("real", "imag", "complex", "phase"):
        words = [word for word in words if word != "w"]  # The usual symbol for a weight, not watts.
    if role in ("x", "y", "z", "phase"):
        # An unknown word may scale the numbers, as in "x (inch)" or "Phase (π rad)".
        clear = _KNOWN_WORDS.issuperset(words) and _ROLES["amplitude"].isdisjoint(words)
        return Heading(text, role, _unit(words) if clear else UNKNOWN_UNIT)
    if any(word.isdigit() for word in words):  # "Chebyshev weights, -25 dB" gives no unit.
        return Heading(text)
    return Heading(text, role, _unit(words))


def _unit(words: list[str]) -> str | None:
    units = {UNITS[word] for word in words if word in UNITS}
    return next((unit for unit in _UNIT_WORDS if unit in units), None)  # "Power (dB)" is in decibels.
