"""Figures of merit. They come from the pattern itself, never from a search grid."""

from typing import NamedTuple

from synth.schema.params import Record


class FigureName(NamedTuple):
    """What a figure is called wherever it is shown, and its unit."""

    name: str
    unit: str


#: By the figure's key. The last four are figures of a run or a study, and not fields of `Metrics`.
FIGURE_NAMES = {
    "sll_db": FigureName("Sidelobe level", "dB"),
    "hpbw_deg": FigureName("Half-power width", "°"),
    "hpbw_across_deg": FigureName("Half-power width across", "°"),
    "phase_step_x_deg": FigureName("Phase step along x", "°"),
    "phase_step_y_deg": FigureName("Phase step along y", "°"),
    "largest_spacing": FigureName("Largest spacing", "λ"),
    "fnbw_deg": FigureName("First-null width", "°"),
    "directivity_dbi": FigureName("Directivity", "dBi"),
    "peak_deg": FigureName("Beam direction", "°"),
    "sll_all_planes_db": FigureName("Worst plane", "dB"),
    "ripple_db": FigureName("Ripple", "dB"),
    "worst_null_db": FigureName("Worst null", "dB"),
    "cost": FigureName("Cost", "dB"),
    "gap_db": FigureName("Above the optimum", "dB"),
    "seconds": FigureName("Time", "s"),
}


class Metrics(Record):
    """Levels are in dB relative to the main lobe's peak. A figure that does not exist is None."""

    sll_db: float | None = None
    hpbw_deg: float | None = None
    #: The half-power width in the plane at right angles, through the beam. A line has none.
    hpbw_across_deg: float | None = None
    fnbw_deg: float | None = None
    peak_deg: float | None = None
    #: The plane that holds the peak. In an array's own plane it is the peak's azimuth.
    peak_phi_deg: float | None = None
    directivity_dbi: float | None = None
    #: How far a shaped beam's top strays from its shape, from peak to peak.
    ripple_db: float | None = None
    null_depths_db: list[float] = []
    #: Every minimum in the beam's cut that lies 30 dB or more below the beam.
    nulls_deg: list[float] = []
    #: From each element to the next, if the phases of a line or a rectangular grid step evenly.
    phase_step_x_deg: float | None = None
    phase_step_y_deg: float | None = None
    #: For such an array, the spacing in wavelengths at which a grating lobe of this beam reaches the horizon.
    largest_spacing: float | None = None
    sll_deg: float | None = None
    grating_lobes_deg: list[float] = []
    #: For each of those the plane phi that it lies in, or None if that is the beam's own cut.
    grating_lobes_phi_deg: list[float | None] = []
    #: The sidelobe level without the grating lobes that a goal leaves out.
    other_sll_db: float | None = None
    sll_all_planes_db: float | None = None
    worst_plane_deg: float | None = None
    #: Where the worst sidelobe of all planes lies: theta, with a sign, in a plane phi from 0 to 180 degrees.
    worst_sidelobe_deg: float | None = None
    worst_sidelobe_phi_deg: float | None = None
    region_level_db: float | None = None
    cut_sll_db: list[float | None] = []
    twin_lobe_deg: float | None = None
    twin_lobe_db: float | None = None
    boresight_db: float | None = None
    slope_per_deg: float | None = None
    elements_on: int = 0
