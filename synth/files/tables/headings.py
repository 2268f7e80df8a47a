"""What a column's heading says: "Amplitude (dB)" is the role amplitude in the unit db."""

import re
from typing import NamedTuple


def set_of(words: str) -> set[str]:
    """Return the set of the words that spaces separate."""
    return set(words.split())


# The first role with a word in the heading wins, so "weight_phase_deg" is a phase.
_ROLE_WORDS = {
    "real": "real re",
    "imag": "imag imaginary im",
    "complex": "complex",
    "phase": "phase phases pha ph phs arg ang angle fase φ ϕ",
    "amplitude": "amplitude amplitudes amp amps ampl amplitud magnitude magnitudes mag mags abs gain gains "
    "power powers betrag",
    "y": "y ypos ys yn yi py ycoord",
    "z": "z zpos zs zn zi pz zcoord",
    "x": "x xpos xs xn xi px xcoord position positions pos location locations loc coords xy xyz",
    "weight": "weight weights w wn wt wts excitation excitations current currents voltage voltages taper coefficient "
    "coefficients coeff coeffs coef coefs attenuation weighting gewicht gewichte poids pesos",
    "index": "index idx element elements elem el n no nr num number id port source name label antenna",
    "skip": "phi theta gamma",
}
#: These are common words, so they give a role only as the whole heading.
_ALONE = {
    "row": "row ix",
    "column": "col column iy",
    "on": "on active enabled enable excited driven",
    "off": "off terminate terminated disabled failed",
    "x": "coordinate coordinates",
}
_UNIT_WORDS = {
    "db": "db dbm dbw dbv decibel decibels",
    "power": "power powers w mw kw watt watts",
    "linear": "linear lin v mv kv volt volts ma %",
    "deg": "deg degs degree degrees ° grad",
    "rad": "rad rads radian radians",
    "wavelength": "wavelength wavelengths lambda lambdas λ wl",
    "m": "m meter meters metre metres",
    "cm": "cm centimeter centimeters centimetre centimetres",
    "mm": "mm millimeter millimeters millimetre millimetres",
}
_ROLES = {role: set_of(words) for role, words in _ROLE_WORDS.items()}
UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
WEIGHT_ROLES = {"real", "imag", "complex", "phase", "amplitude", "weight"}
AXES = ("x", "y", "z")
POLAR = ("radius", "azimuth")
COORDINATES = (*AXES, *POLAR)
LENGTH_UNITS = ["wavelength", "m", "cm", "mm"]
UNKNOWN_UNIT = "unknown"
#: Whether an element is on, by a cell that says so under any heading.
STATES = {
    **dict.fromkeys(["on", "active", "enabled", "ok"], True),
    **dict.fromkeys(["off", "inactive", "disabled", "terminated", "failed"], False),
}
#: These are common words in a title, so they name an axis only in a heading that is understood as a whole.
_COMPASS = {"east": "x", "easting": "x", "north": "y", "northing": "y", "up": "z", "height": "z", "altitude": "z"}
_FILLERS = set_of(
    "of the shift coordinate coordinates coord relative normalized normalised feed tx rx "
    "ant array mic mics microphone sensor speaker station channel"
)
_KNOWN_WORDS = _FILLERS.union(UNITS, *_ROLES.values())
#: A heading of these alone says no more than no heading does.
_EMPTY_WORDS = (
    _FILLERS
    | _ROLES["index"]
    | set_of(
        "value values val data table column sheet var arr ans unnamed my design example solution best optimized ula "
        "result results optimal optimum proposed ours case run final initial gbest ga de pso apso mde csa a b c ii iii"
    )
)
_TAPERS = set_of(
    "window win windows shading apodization illumination thinning bits mask uniform binomial chebyshev chebychev cheb "
    "chebwin dolph tschebyscheff taylor taylorwin bayliss villeneuve hann hanning hamming blackman kaiser bartlett "
    "triangular cosine gaussian tukey woodward fourier"
)
#: These describe an element, and change neither its weight nor its place.
_HARDWARE = set_of("vswr isolation coupling efficiency return impedance temperature")
_SIZES = set_of("length width thickness diam diameter size resistance ohm ohms serial freq frequency")
#: Whatever its unit, such a column is no weight.
_OTHER_QUANTITIES = _HARDWARE | set_of(
    "delay delays tau lag time error errors noise snr solved spacing spacings gap gaps distance radius"
)
_CODES = set_of("code codes index idx state states step steps word words lsb bit bits count counts register")
#: These make a heading the name of a design, as in "Low SLL design" or "With coupling".
_OF_A_DESIGN = set_of("taper design solution with without no low max maximum min minimum first")
#: Nor is one of these, though a title may give its value, as in "SLL -25 dB".
_FIGURES = set_of("sll cost fitness convergence")
_PATTERN_WORDS = set_of("pattern beampattern af factor directivity dir dbi response farfield total")
_DIRECTIONS = set_of("theta θ azimuth az elevation elev bearing u")
#: These stand over a phase too.
_ANGLES = set_of("angle angles ang phi φ ϕ")
_NO_AMPLITUDES = set_of("theta θ phi offset offsets code codes freq frequency ns ps")
_S_PARAMETER = re.compile(r"s\d\d(?!\d)", re.IGNORECASE)
#: Lengths under these words are not positions, or not in the unit beside them.
_OTHER_LENGTHS = re.compile(r"spacing|gap|separation|pitch|step|delta|error|size|half|quarter|guide|kilo|milli|micro")


class Heading(NamedTuple):
    """A column's heading, with the role and the unit that it states, if any."""

    text: str = ""
    role: str | None = None
    unit: str | None = None

    @property
    def words(self) -> set[str]:
        """Its words in lower case, without numbers."""
        return {word for word in _words(self.text) if not word.isdigit()}

    @property
    def is_of_gaps(self) -> bool:
        """Whether it names a length that is no position, such as a spacing or an error."""
        return bool(_OTHER_LENGTHS.search(self.text.lower()))

    @property
    def is_empty(self) -> bool:
        """Whether it has no word that says what the column holds."""
        return self.words <= _EMPTY_WORDS

    @property
    def is_of_a_pattern(self) -> bool:
        """Whether it names a pattern's levels, and not weights."""
        return bool(self.words & _PATTERN_WORDS) and not self.words & (_ROLES["weight"] | {"scale", "scaling"})

    @property
    def is_of_something_else(self) -> bool:
        """Whether it names a quantity that is neither a weight nor a position."""
        if self.words & _OF_A_DESIGN or re.search(r"[:=] ?-?\d", self.text):
            return False
        is_a_figure = self.words & _FIGURES and not (self.role or re.search(r"(?<!run )\b\d", self.text.lower()))
        return bool(self.words & _OTHER_QUANTITIES or is_a_figure) or self.is_of_a_pattern

    @property
    def is_direction(self) -> bool:
        """Whether it names a direction, such as theta, and not a phase."""
        return bool(self.words & _DIRECTIONS) and self.role in (None, "skip", "phase") and "phase" not in self.words

    @property
    def is_angle(self) -> bool:
        """Whether it names an angle without saying whether that is a direction or a phase."""
        return (
            bool(self.words & _ANGLES or (self.unit in ("deg", "rad") and not self.role)) and "phase" not in self.words
        )

    @property
    def names_a_taper(self) -> bool:
        """Whether it has a taper's name, such as Taylor, and names no other quantity."""
        return bool(self.words & _TAPERS) and not self.words & _OTHER_QUANTITIES

    @property
    def is_of_hardware(self) -> bool:
        """Whether it names a property of an element, such as its width or its channel, that changes no weight."""
        is_a_channel = self.text.lower() in ("channel", "chan", "ch", "mic", "microphone", "sensor")
        return bool(is_a_channel or self.words & (_HARDWARE | _SIZES) or _S_PARAMETER.match(self.text))

    @property
    def is_of_codes(self) -> bool:
        """Whether it names a phase shifter's codes, and not angles."""
        return bool(self.words & _CODES) and not self.words & {word for word in UNITS if UNITS[word] in ("deg", "rad")}

    @property
    def is_title(self) -> bool:
        """Whether it has a number or many words, as a title does."""
        return len(self.words) > 3 or bool(re.search(r"(?<!\w)\d", self.text))

    @property
    def may_be_amplitudes(self) -> bool:
        """Whether a file's only column can be amplitudes. It can unless its heading names something else."""
        words = self.words
        names_weights = bool(words & (_TAPERS | _ROLES["weight"] | _ROLES["amplitude"]))
        if names_weights and (self.is_title or not words & _OTHER_QUANTITIES):
            return self.is_title or self.unit not in LENGTH_UNITS
        is_named = not self.is_title and (words & _NO_AMPLITUDES or _S_PARAMETER.match(self.text))
        is_other = self.is_of_something_else and not words <= _EMPTY_WORDS | {"response", "total", "factor"}
        return not (is_named or is_other or self.unit in LENGTH_UNITS)


def parse_heading(text: str) -> Heading:
    """Return the heading with the role and the unit that its words state."""
    words = _words(text)
    named = [word for word in words if word not in ("is", "index", "idx", "no", "number", "element", "port")]
    if named in (["x"], ["y"]) and {"index", "idx"} & {*words}:
        named = [f"i{named[0]}"]
    elif named == ["on", "off"]:
        named = ["on"]
    if alone := next((role for role, names in _ALONE.items() if len(named) == 1 and named[0] in names.split()), None):
        return Heading(text, alone)
    if _is_clear([word for word in words if word not in _COMPASS]):
        words = [_COMPASS.get(word, word) for word in words]
    if _unit(words) in LENGTH_UNITS:
        # As in "Phase centre x (mm)" and "Elevation (m)".
        words = ["z" if word == "elevation" else word for word in words if word != "phase"]
    role = next((role for role, names in _ROLES.items() if not names.isdisjoint(words)), None)
    if role in AXES and _unit(words) not in LENGTH_UNITS and not _ROLES["weight"].isdisjoint(words):
        role = "weight"  # "Weights along x"
    if not _has_watts(text, words, role):
        words = [word for word in words if word != "w"]
    if role not in AXES and not _OTHER_QUANTITIES.isdisjoint(words) and len(words) < 5:
        return Heading(text, None, _unit(words) if _unit(words) in LENGTH_UNITS else None)
    if role == "index" and not _SIZES.isdisjoint(words):
        role = None  # "Element width"
    if role in (*AXES, "phase"):
        is_steering = "angle" in words and "phase" not in words and not _KNOWN_WORDS.issuperset(words)
        clear = _is_clear(words) and not is_steering and _ROLES["amplitude"].isdisjoint(words)
        return Heading(text, role, _unit(words) if clear else UNKNOWN_UNIT)
    if any(word.isdigit() for word in words):  # "Chebyshev weights, -25 dB" gives no unit.
        return Heading(text)
    return Heading(text, role, _unit(words))


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z]|dB)", " ", text[:200]).lower()
    spaced = re.sub(r"(phase|itude|weight|gain)(?=rad|deg|db)", r"\1 ", spaced)
    return re.findall(r"[a-z]+|[^\W_]|[°%]", re.sub(r"\bin (?=\w)|(?<=λ)_?0|(?<=lambda)_?0", " ", spaced))


def _has_watts(text: str, words: list[str], role: str | None) -> bool:
    """Whether a w in the heading means watts. It is also the symbol for a weight, as in "abs(w)" and "taylor_w"."""
    if words[:1] == ["w"] or "abs" in words or re.search(r"\w\(w\)", text):
        return False
    return role == "amplitude" or (role == "weight" and bool(re.search(r"W|[(\[]w", text)))


def _is_clear(words: list[str]) -> bool:
    """An unknown word may scale the numbers, as in "x (inch)" or "Phase (π rad)". In "Beam phase (deg)" it does not."""
    unknown = [word for word in words if word not in _KNOWN_WORDS]
    most = 2 if _unit(words) == "deg" else 1 if _unit(words) in (*LENGTH_UNITS, "rad") else 0
    return len(unknown) <= most and all(
        (len(word) > 2 or word in ("rf", "lo", "if")) and not _OTHER_LENGTHS.search(word) for word in unknown
    )


def _unit(words: list[str]) -> str | None:
    units = {UNITS[word] for word in words if word in UNITS}
    return next((unit for unit in _UNIT_WORDS if unit in units), None)  # "Power (dB)" is in decibels.
