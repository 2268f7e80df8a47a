"""A design as the file that a user asked for."""

from typing import Annotated, Literal, NotRequired

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from synth.arrays.design import NOISE_POWER, Design
from synth.arrays.elements.patterns import Element, Isotropic
from synth.arrays.turned import turned
from synth.files import cst_tsv, hfss_csv, table_csv, weights_csv
from synth.metrics.curve import Curve, GreatCircle
from synth.metrics.cuts import Circle, Elevation
from synth.schema.params import Model, choice, param
from synth.studies.explore.exploration import Weights

_MOST_ANGLES = 18_001
#: With fewer, a null's angle would be rounded part of the way up its side.
_ANGLE_DIGITS = 11
_SAME_ANGLE_DEG = 1e-6


class ExportedFile(TypedDict):
    """A file for the browser to save."""

    name: str
    text: str
    #: What the user has to know in order to use it.
    note: NotRequired[str]


class ExportedTable(TypedDict):
    """A table as the text of a CSV file."""

    text: str


_Axis = Annotated[list[Annotated[float, Field(ge=-1.001, le=1.001)]], Field(min_length=3, max_length=3)]


class Export(Model):
    """A request for a design's weights or pattern in one of the file formats."""

    form: Literal["weights", "pattern", "hfss", "cst"]
    weights: Weights
    element: Element = choice(Element, Isotropic(), "Element")
    #: The displayed cut: a plane phi, or None for the array's own plane.
    phi_deg: Annotated[float, Field(ge=-360, le=360)] | None = 0.0
    #: How far that plane leans from the zenith, for a cut that is turned about a steered beam.
    tilt_deg: Annotated[float, Field(ge=-90, le=90)] = 0.0
    #: The axes that the cut is given in, one a row, if the page shows the design turned.
    axes: Annotated[list[_Axis], Field(min_length=3, max_length=3)] | None = None
    #: The amplitude that 0 dB stands for.
    peak: Annotated[float, Field(ge=1e-30, le=1e9)] = 1.0
    gigahertz: float = param(10.0, "CST frequency", "It turns wavelengths into metres.", (1e-6, 1e6), unit="GHz")

    def file(self) -> ExportedFile:
        """The file, with a note if it holds no positions or its weights are voltages."""
        design = self.weights.design(self.element)
        file = self._written(design)
        if design.array.is_coupled and self.form != "pattern":
            source = design.array.impedances[0, 0].conjugate()
            voltages = (
                f"The weights are the voltages of sources of {source.real:.1f} − j{-source.imag:.1f} Ω, not currents."
            )
            file["note"] = f"{voltages} {file.get('note', '')}".strip()
        return file

    def _written(self, design: Design) -> ExportedFile:
        positions, weights = np.array(design.as_json()["positions"]), design.weights
        if self.form == "weights":
            return {"name": "weights.csv", "text": weights_csv(positions, weights)}
        if self.form == "cst":
            return {"name": "weights-cst.tsv", "text": cst_tsv(positions, weights, self.gigahertz * 1e9)}
        if self.form == "pattern":
            shown = turned(design, np.array(self.axes) if self.axes else None)
            return {"name": "pattern.csv", "text": self._pattern(shown)}
        spacing = Design.at(np.round(positions, 8), weights).array.spacing
        place = f"a spacing of {spacing:g} wavelengths" if spacing else "the positions in the weights CSV"
        note = f"HFSS sources hold no positions, so the model needs {place}."
        return {"name": "weights-hfss.csv", "text": hfss_csv(weights), "note": note}

    def _pattern(self, design: Design) -> str:
        cut = Circle() if self.phi_deg is None else Elevation(self.phi_deg)
        count = min(1800 * (1 + int(cut.aperture(design.array) / 40)) + 1, _MOST_ANGLES)
        # With heights the field is smooth in the angle, but not in its sine.
        by_angle = not cut.closed and bool(self.tilt_deg or not design.array.is_flat)
        curve = GreatCircle(design, cut.phi_deg, self.tilt_deg) if by_angle else Curve(design, cut)
        even = np.linspace(*((0, 360) if cut.closed else (-90, 90)), count)
        turns = np.degrees(curve.turning_points() if cut.closed or by_angle else np.arcsin(curve.turning_points()))
        # A turn that falls on an even step, as the beam's often does, is in the file already.
        step = even[1] - even[0]
        turns = turns[np.abs((turns - even[0] + step / 2) % step - step / 2) > _SAME_ANGLE_DEG]
        angles = np.sort(np.concatenate([even, turns])).round(_ANGLE_DIGITS) + 0.0
        t = np.radians(angles) if cut.closed or by_angle else np.sin(np.radians(angles))
        levels = 10 * np.log10(np.maximum(curve.power(t) / self.peak**2, NOISE_POWER))
        header = ["phi_deg" if cut.closed else "along_cut_deg" if self.tilt_deg else "theta_deg", "level_db"]
        return table_csv(header, zip(angles.tolist(), (levels.round(4) + 0.0).tolist(), strict=True))


class Table(Model):
    """A request to write a page's table as CSV."""

    header: Annotated[list[str], Field(max_length=50)]
    rows: list[Annotated[list[str | float | int | None], Field(max_length=50)]]

    def file(self) -> ExportedTable:
        """The header and the rows as CSV text."""
        return {"text": table_csv(self.header, self.rows)}
