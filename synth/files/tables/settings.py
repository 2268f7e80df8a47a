"""What a file states beside its table: "spacing,0.65", "# f = 10 GHz", "Positions in mm", "half-wave spacing".

Each number in such a line is taken with the words before and after it, and those words say which setting it is.
"""

import re
from collections.abc import Container, Iterator
from itertools import pairwise
from typing import NamedTuple

from synth.files.refusals import IN_HERTZ, fault, listed, quoted
from synth.files.tables.cells import Cell
from synth.files.tables.headings import LENGTH_UNITS, UNITS, set_of
from synth.schema.errors import InputError
from synth.schema.text import Text

METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}
_HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
_UNITS = {**UNITS, **{unit: unit for unit in _HERTZ}, "m/s": "m/s", "lam": "wavelength"}
_NUMBER = re.compile(r"(?<![\w.])(\d++(?:[.,]\d++)?+(?:e[-+]?\d++)?+|\.\d++)")
_FRACTION = re.compile(r"(?<![\d.])(?:(\d)[ *]*)?(?:λ|lambda|lam|wavelength) ?/ ?([1-9])(?![\d.])")
_IN_WORDS = re.compile(r"\b(half|quarter|one)[- ](?:a )?(?:wave(?:length)?|lambda|λ)")
#: These may stand between a name and its value without changing the subject.
_LINKS = set_of("of is are in at by a x y along between over the element elements") | _UNITS.keys()
_SPACING = set_of("spacing spacings spaced pitch separation abstand elementabstand apart")
_FREQUENCY = set_of("freq frequency frequencies frequenz carrier")
_WAVELENGTH = r"(operating |design |free space |cent(re|er) )?(wavelength|lambda|lam|λ)( is| of| in)?( [cm]?m)?"
_WAVE_SPEED = r"(speed of sound|(sound|wave|propagation) (speed|velocity))( \S+){0,3}$"
_NOT_THE_ARRAYS = set_of("sample sampling fs bandwidth bw cutoff cut error tolerance step resolution ground reflector")
_COUNTED = set_of("el elem element elements antennas mics microphones")
_OTHER_LENGTHS = set_of("aperture length long height above radius diameter width size error dipoles monopoles patches")
_OTHER_UNITS = set_of("ft feet foot inch inches km um µm μm mil mils ns degrees")
_UNIT_LINE = re.compile(r"\W*(?:(?:length|position|coordinate)s? )?units?[\s:=,;\"']++([^\s,;\"']+)")
_UNIT_IN_A_TITLE = re.compile(
    r"(?:position|coordinate|location|layout|length|dimension|\bx\W*y|\benu\b)[^\d.]*?(?:\bin |[(\[])([^\W\d]+)(?!\w|/)"
)
#: Enough for any preamble, and a bound on the work.
_MOST_LINES = 300


class Stated(NamedTuple):
    """A setting's value and unit, with the line that states it."""

    place: Cell
    #: None if it cannot be made out.
    value: float | None
    unit: str | None


class _Phrase(NamedTuple):
    """A number and the words round it."""

    place: Cell
    #: None for one of a list, a range or a formula.
    value: float | None
    before: list[str]
    after: list[str]
    #: What stands between the last word and the number.
    mark: str
    #: The first word of the next cell, as in "pitch,2.1,cm".
    beside: list[str]

    @property
    def next_word(self) -> str:
        return self.after[0] if self.after else ""

    @property
    def is_a_label(self) -> bool:
        """Whether the d before the number only labels something, as in "Part d: 3"."""
        is_lettered = self.before[-1:] == ["d"] and self.mark == ":" and not {*self.before[:-1]} <= _LINKS | _SPACING
        return is_lettered and not (_SPACING & {*self.before} or self.unit(LENGTH_UNITS)) and (self.value or 1) >= 1

    def is_named(self, names: set[str], symbols: str, units: Container[str]) -> bool:
        """A name may stand anywhere before the number, but a symbol only alone or before = or :."""
        subject = [word for word in self.before if word not in _LINKS]
        # As in "uniform spacing, 8 sensors" and "half-wave spacing at 10 GHz".
        word = self.next_word
        is_whole = self.mark == "," and not (self.value or 0) % 1
        is_a_count = word in _COUNTED or (is_whole and word and word not in _UNITS and word not in _OTHER_UNITS)
        is_another_unit = word in _UNITS and word != "%" and _UNITS[word] not in units
        if not subject or _NOT_THE_ARRAYS & {*subject[-3:]} or is_a_count or is_another_unit:
            return False
        if subject[-1] in symbols.split():
            return len(subject) == 1 or self.mark in ("=", ":")
        return subject[-1] in names or bool(names & {*subject} and (self.mark or self.unit(units)))

    def unit(self, units: Container[str]) -> str | None:
        words = [*(self.after or self.beside)[:1], *reversed(self.before)]
        return next((_UNITS[word] for word in words if word in _UNITS and _UNITS[word] in units), None)

    def stated(self, units: Container[str]) -> Stated:
        """A word after the number that is not its unit may scale it, as in "2 inches"."""
        is_clear = not self.after or _UNITS.get(self.next_word, "") in units
        return Stated(self.place, self.value if is_clear else None, self.unit(units))


def is_setting(line: str) -> bool:
    """Return whether a line is one setting and no more, and so neither an element nor a header."""
    if len(line) >= 120 or not line.lstrip('" ')[:1].isalpha():
        return False
    name, *rest = _NUMBER.split(_plain(line))
    words = _words(name)
    if not rest:
        return 1 < len(words) < 6 and words[-2] in ("unit", "units") and words[-1] in _UNITS
    names = _SPACING | _FREQUENCY | set_of("wavelength lambda speed sound elements")
    at = max((k for k, word in enumerate(words[:6]) if word in names), default=None)
    is_linked = at is not None and {*words[at + 1 :]} <= _LINKS | set_of("d f fc f0")
    return is_linked and len(rest) == 2 and {*_words(rest[1])} <= _UNITS.keys()


class Settings:
    """What the lines beside a table state. Each is looked for only when needed, so an unused one may be unclear."""

    def __init__(self, lines: list[Cell]) -> None:
        lines = lines[:_MOST_LINES]
        # A line of names may have their values under it.
        for above, below in pairwise(lines):
            names, values = (re.split(r"[,;\s]+", line.text[:300].strip()) for line in (above, below))
            if len(names) == len(values) and all(map(_NUMBER.fullmatch, values)):
                lines = [*lines, Cell(below.line, "; ".join(map(" = ".join, zip(names, values, strict=True))))]
        self._lines = [(line, _plain(line.text)) for line in lines]
        self._phrases = [phrase for line, text in self._lines for phrase in _phrases(line, text)]

    def named_frequencies(self) -> list[Stated]:
        """Return each number that the file calls a frequency."""
        stated = [each.stated(_HERTZ) for each in self._phrases if each.is_named(_FREQUENCY, "f f0 fc", _HERTZ)]
        unit = self.unit_of("freq|frequency", _HERTZ)
        # F = 0.5 is differential evolution's.
        return [each._replace(unit=each.unit or unit) for each in stated if each.unit or unit or (each.value or 2) > 1]

    def frequency_hz(self, is_sound: bool) -> float | None:
        """Return the file's frequency in hertz, or None. One that is unclear, or two, raise InputError."""
        named = self.named_frequencies()
        # A title's frequency counts where none is named, and so does a second one on a line that names one.
        places = {each.place for each in named}
        stated = named + [each for each in self._in_hertz() if not named or each.place in places]
        in_hertz = []
        for place, value, unit in stated:
            hertz = (value or 0) * _HERTZ[unit or "hz"]
            least = 1 if unit else 20 if is_sound else 1e6  # A bare 2.4 is hardly in hertz.
            in_hertz.append(Stated(place, hertz if least <= hertz <= 1e18 else None, "hz"))
        found = _the_one(in_hertz, "frequency", Text("Give the one to use in {--frequency}{}.", IN_HERTZ))
        return found.value if found else None

    def possible_frequencies_hz(self) -> list[float]:
        """Return in hertz every number on a line about a frequency, read in every unit if the line has none."""
        lines = {(place, unit) for place, _, unit in (*self.named_frequencies(), *self._in_hertz())}
        return [
            float(number.replace(",", ".")) * size
            for place, unit in lines
            for number in _NUMBER.findall(_plain(place.text))
            for size in ([_HERTZ[unit]] if unit else _HERTZ.values())
        ]

    def wavelength_m(self) -> float | None:
        """Return the file's wavelength in metres, or None. One that is unclear, or two, raise InputError."""
        stated = [
            each.stated(METRES)
            for each in self._phrases
            if re.fullmatch(_WAVELENGTH, " ".join(each.before)) and each.next_word not in {*_COUNTED, *_HERTZ}
        ]
        found = _the_one(stated, "wavelength", Text("Set {--frequency}{}.", IN_HERTZ))
        return found.value * METRES[found.unit or "m"] if found and found.value else None

    def wave_speed(self) -> float | None:
        """Return the file's wave speed in m/s, or None. Two that differ raise InputError."""
        stated = [
            each.stated(["m/s"])
            for each in self._phrases
            if each.is_named(set(), "c c0", ["m/s"]) or re.search(_WAVE_SPEED, " ".join(each.before))
        ]
        likely = [each for each in stated if each.value and 100 <= each.value <= 3e8]
        found = _the_one(likely, "wave speed", Text("Set {--wave_speed}."))
        return found.value if found else None

    def spacings(self, axis: str = "x") -> list[Stated]:
        """Return each number that the file calls the spacing along this axis."""
        other = {"x": {"y", "dy"}, "y": {"x", "dx"}}[axis]
        stated: list[Stated] = []
        for each in self._phrases:
            if each.is_a_label:
                continue
            if each.is_named(_SPACING, f"d dist d{axis}", LENGTH_UNITS) and not other & {*each.before[-4:]}:
                # In "0.5λ spacing, run 2" the name belongs to the number before it.
                is_taken = stated and stated[-1].place == each.place and each.before[0] in _UNITS
                if not (is_taken and (each.mark == "," or each.before[-1] not in _SPACING | _LINKS)):
                    stated.append(each.stated(LENGTH_UNITS))
            elif _SPACING & {*each.after[:3]} and not (other | _NOT_THE_ARRAYS) & {*each.after[:4]}:
                # As in "0.7λ spacing" or "0.7 spacing", but not "run 3 spacing 0.7".
                unit = _UNITS.get(each.next_word)
                if unit in LENGTH_UNITS or (each.next_word == "spacing" and (each.value or 0) % 1):
                    stated.append(Stated(each.place, each.value, unit))
        unit = self.unit_of("spacing|pitch|separation", LENGTH_UNITS)
        return [each._replace(unit=each.unit or unit) for each in stated]

    def spacing(self, axis: str = "x") -> Stated | None:
        """Return the spacing along this axis, or None. One that is unclear, or two, raise InputError."""
        # A title such as "8 elements, 0.7λ" does not say what its length is.
        unnamed = [
            Stated(each.place, None, None)
            for each in self._phrases
            if each.before[-1:] == ["kd"] or (_UNITS.get(each.next_word) == "wavelength" and (each.value or 0) < 2)
            if each.value not in (0.5, 180) and not _OTHER_LENGTHS & {*each.before[-2:], *each.after}
        ]
        stated = self.spacings(axis) or self.spacings("x") or unnamed
        return _the_one(stated, "spacing", Text("Set {--spacing}, in wavelengths."))

    def length_unit(self) -> str | None:
        """Return the unit that the file states for its lengths, or None. An unknown unit raises InputError."""
        for line, text in self._lines:
            if match := _UNIT_LINE.match(text):
                if match[1] not in UNITS:
                    raise fault(line.line, match[1], Text("is not a known length unit. Set {--length_unit}."))
                if unit := self.unit_of("length|position|coordinate", LENGTH_UNITS):
                    return unit
        for line, text in self._lines:
            if match := _UNIT_IN_A_TITLE.search(text):
                if match[1] in _OTHER_UNITS:
                    raise fault(line.line, match[1], "is not a known length unit. Convert it to m, cm or mm.")
                if (unit := UNITS.get(match[1])) in LENGTH_UNITS:
                    return unit
        return None

    def unit_of(self, names: str, allowed: Container[str]) -> str | None:
        """Return the unit that a line gives these quantities, or None.

        The line may read "phaseUnit,rad", "phases are in radians", "Phase: rad" or "units: mm, dB, deg".
        """
        named = re.compile(
            rf"\b(?:{names})s?(?: units?\W++|(?: is| are)? in |: *+(?=\w+ *+(?:[,;]|$)))(\w++|%|°)(?! is )"
        )
        for _, text in self._lines:
            words = _words(text)[1:] if re.match(r"\W*+units?\b", text) else named.findall(text)
            if units := [_UNITS[word] for word in words if word in _UNITS and _UNITS[word] in allowed]:
                return units[0]
        return None

    def _in_hertz(self) -> list[Stated]:
        return [
            each.stated(_HERTZ)
            for each in self._phrases
            if each.next_word in _HERTZ and not _NOT_THE_ARRAYS & {*each.before[-3:], *each.after[:2]}
        ]


def _plain(text: str) -> str:
    """In lower case, with the words of a variable's name apart, and the usual ways to give a spacing in one form."""
    # D is an optimizer's dimension or a directivity, and 3d is a part of an exercise.
    text = re.sub(r"\bD ?[=:] ?[1-9][\d.]*+ *+(?=[,;]|dB|$)|(?<=\d)\.?[dD](?= ?[=:])", "", text[:300])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", text).lower()
    text = re.sub(r"(?<=[a-z])(?=units?\b|spacing|frequency)|(?<=spacing)(?=[cm]m\b|wavel|lambda)", " ", text)
    text = re.sub(r"(?<=[a-z]{4})(?=[kmg]hz)|(?:(?<=λ)|(?<=lambda)) ?0(?![\d.,])", " ", text)
    text = re.sub(r"(?:element|antenna) distance|(?:distance )?between (?:the )?elements", "spacing", text)
    text = re.sub(r"(?<![\d.])(\d)/([1-9]) ?(?:λ|lambda|wavelengths?)", r"\1λ/\2", text)
    text = _FRACTION.sub(lambda found: f"{int(found[1] or 1) / int(found[2]):.6g} λ ", text)
    return _IN_WORDS.sub(lambda found: {"half": "0.5 λ", "quarter": "0.25 λ", "one": "1 λ"}[found[1]], text)


def _words(text: str) -> list[str]:
    return re.findall(r"m/s|[^\W\d]\w*+|[°%]", text)


def _phrases(place: Cell, text: str) -> Iterator[_Phrase]:
    parts = _NUMBER.split(text)
    for k in range(1, len(parts), 2):
        left, number, right = parts[k - 1 : k + 2]
        label = next((cell for cell in reversed(re.split(r"[,;|\t]", left)) if _words(cell)), "")
        before, (own, *others) = _words(label), re.split(r"[,;|\t]", right)
        mark = re.search(r"[=:,;|\t]", left.rpartition(before[-1])[2]) if before else None
        is_a_formula = bool(re.search(r"[*/+^] ?$|[=:] ?-$", left) or re.match(r" ?[/^]", own))
        is_one_of_several = k + 2 < len(parts) and _words(right) in ([], ["x"], ["to"]) and "(" not in right
        value = float(number.replace(",", "."))
        is_clear = 1e-30 < value < 1e30 and not re.fullmatch(r"[1-9]\d*,\d{3}", number)  # 2,400 reads two ways.
        is_clear = is_clear and not (is_a_formula or is_one_of_several)
        beside = _words("".join(others[:1]))
        yield _Phrase(place, value if is_clear else None, before, _words(own), mark[0] if mark else "", beside)
    for formula in re.finditer(r"(\w++) ?= ?[^\d,;=]*[*/][^,;=]*+", text):
        yield _Phrase(place, None, [formula[1]], [], "=", [])


def _the_one(stated: list[Stated], what: str, fix: str) -> Stated | None:
    for each in stated:
        if each.value is None:
            raise fault(*each.place, Text("may state the {}, but not as one clear value and unit. {}", what, fix))
    if len({f"{each.value:.5g}" for each in stated}) > 1:
        places = dict.fromkeys(f"line {each.place.line} ({quoted(each.place.text)})" for each in stated)
        raise InputError(Text("The file states more than one {}: {}. {}", what, listed(list(places)), fix))
    return max(stated, key=lambda each: bool(each.unit), default=None)
