"""The user's corrections to how a file is read. None means "as the file says"."""

from typing import Any, Literal, TypeAlias

from typing_extensions import override

from synth.schema.params import Model, param

DecimalMark: TypeAlias = Literal["point", "comma"]
AngleUnit: TypeAlias = Literal["deg", "rad"]

SPACINGS = (0.05, 5)
_ANGLES = {"deg": "Degrees", "rad": "Radians"}


def _word(label: str, help: str, options: dict[str, str], unset: str = "As the file says") -> Any:
    return param(None, label, help, options=options, unset=unset)


class TableOptions(Model):
    """The corrections that apply to any table."""

    columns: str | None = param(None, "Columns", "Each column's role.")
    decimal: DecimalMark | None = _word(
        "Decimal mark", "Whether 1,5 is one number.", {"point": "Point", "comma": "Comma"}
    )

    @property
    def roles(self) -> list[str]:
        """The role of each column; empty when the file decides."""
        return (self.columns or "").lower().replace(",", " ").split()


class ReadOptions(TableOptions):
    """The corrections for a file of weights or positions."""

    spacing: float | None = param(None, "Spacing", "For a file without positions.", SPACINGS, unit="λ")
    frequency_hz: float | None = param(None, "Frequency", "Turns lengths into wavelengths.", (1, 10**18), unit="Hz")
    wave_speed: float | None = param(
        None, "Wave speed", "That of light unless given; 343 for sound in air.", (1, 3 * 10**8), unit="m/s"
    )
    amplitude_unit: Literal["linear", "db", "power"] | None = _word(
        "Amplitudes", "The unit of the amplitudes.", {"linear": "Linear", "db": "dB", "power": "Power"}
    )
    phase_unit: AngleUnit | None = _word("Phases", "The unit of the phases.", _ANGLES)
    phase_bits: int | None = param(
        None, "Phase bits", "The phases are the codes of shifters of this many bits.", (1, 16)
    )
    conjugate: bool = param(
        False,
        "Conjugate",
        "The weights are for receiving, as in y = wᴴx.",
        options={"yes": "Yes (y = wᴴx)"},
        unset="No",
    )
    length_unit: Literal["wavelength", "m", "cm", "mm"] | None = _word(
        "Lengths", "The unit of the file's lengths.", {"wavelength": "Wavelengths", "m": "m", "cm": "cm", "mm": "mm"}
    )
    half: Literal["centre-first", "edge-first"] | None = _word(
        "Half an array",
        "The file is half of a symmetric array.",
        {"centre-first": "Centre first", "edge-first": "Edge first"},
        unset="No",
    )
    shared_centre: bool = param(
        False, "Shared centre", "The half has the centre element.", options={"yes": "Yes (odd N)"}, unset="No (even N)"
    )

    @property
    @override
    def roles(self) -> list[str]:
        """The role of each column; empty when the file decides, or is a matrix."""
        return [] if self.is_matrix else super().roles

    @property
    def is_matrix(self) -> bool:
        """Whether the user says that each number is the weight of one element of a grid."""
        return super().roles == ["matrix"]


class PatternOptions(TableOptions):
    """The corrections for a file of an element's pattern."""

    frequency_hz: float | None = param(None, "Frequency", "Chooses among a file's patterns.", (1, 10**18), unit="Hz")
    gain_unit: Literal["db", "power", "field"] | None = _word(
        "Gains", "The unit of the gains.", {"db": "dB", "power": "Power ratio", "field": "Field ratio"}
    )
    angle_unit: AngleUnit | None = _word("Angles", "The unit of the angles.", _ANGLES)
    angles_from: Literal["broadside", "horizon"] | None = _word(
        "Angles from", "Where an elevation is 0.", {"broadside": "Broadside", "horizon": "Horizon"}
    )
