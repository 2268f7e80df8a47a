"""What a design should achieve."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field

from synth.arrays.elements.patterns import radiates_sideways
from synth.arrays.geometry.base import Geometry
from synth.metrics.cuts import Arc, Beam, Circle, Cut, Elevation, Horizontal, arc_of, sideways_cut
from synth.metrics.figures_of_merit import FIGURE_NAMES
from synth.metrics.shapes import Flat, Shape
from synth.schema.errors import InputError
from synth.schema.params import Model, Param, choice, param
from synth.schema.text import FieldName, Text

MAX_NULLS = 16
MAX_CUTS = 36
#: The label of ``steer_deg`` in the array's own plane, where it is an azimuth.
AZIMUTH_LABEL = "Steer φ"


def widest_angle(cut: Elevation | Circle) -> int:
    """Return the largest angle either way in this cut, in degrees. It depends on the cut, so no field declares it."""
    return 360 if cut.closed else 90


def _plane_field(label: str, help: str) -> Any:
    help += " Empty is the first plane, which is φ = 0 unless you choose another."
    return param(None, label, help, (-360, 360), usual=(0, 360), unit="°")


class Null(Model):
    """A direction, or a sector, in which the pattern must stay below a level."""

    angle_deg: float = param(
        30.0, "Angle", "The direction to reject, from broadside.", usual=(-90, 90), step=0.5, unit="°"
    )
    phi_deg: float | None = _plane_field("Plane φ", "The plane that the null lies in.")
    depth_db: float = param(
        -60.0, "Depth", "The highest level allowed there.", (-180, -3), usual=(-120, -20), unit="dB"
    )
    width_deg: float = param(
        0.0, "Width", "0 is a single direction; more is a whole sector.", (0, 180), usual=(0, 30), step=0.5, unit="°"
    )

    @property
    def place(self) -> str:
        """Where it is, in words."""
        return f"{self.angle_deg:g}°" + ("" if self.phi_deg is None else f" in the plane φ = {self.phi_deg:g}°")

    def arc(self, first_cut: Cut) -> Arc:
        """Return the null's cut and its span there. It lies in ``first_cut`` unless it has a plane of its own."""
        # A line's one plane is named by phi = 0 too, and with upright dipoles that plane is the horizontal one.
        is_first = self.phi_deg is None or first_cut == Horizontal(self.phi_deg)
        return arc_of(first_cut if is_first else Elevation(self.phi_deg or 0.0), self.angle_deg, self.width_deg)


Nulls = Annotated[list[Null], Field(max_length=MAX_NULLS), Param("Nulls", "Directions to reject.")]


class Steering(Model):
    """The part of a goal that says where the beam points."""

    pattern: Literal["sum", "difference", "shaped"] = param(
        "sum",
        "Pattern",
        "One beam; twin beams either side of a null, as a monopulse tracker uses; or a beam with a shaped top.",
        options={"sum": "Sum", "difference": "Difference", "shaped": "Shaped"},
    )
    shape: Shape = choice(Shape, Flat(), "Shape")
    steer_deg: float = param(
        0.0,
        "Steer θ",
        "The beam's angle from broadside; in the array's own plane, its azimuth.",
        usual=(-90, 90),
        step=0.5,
        unit="°",
    )

    def beam_in(self, cut: Elevation | Circle, holder: str) -> Beam:
        """Return the beam in this cut, or raise InputError. ``holder`` is this model's path, for the message."""
        if self.pattern == "shaped":
            self.shape.check(f"{holder}.shape")
            return Beam(cut, self.shape.centre_deg, shape=self.shape)
        path, limit = f"{holder}.steer_deg", widest_angle(cut)
        fault = Text(
            "{} is {:g}; it must be", FieldName(path, AZIMUTH_LABEL if cut.closed else "Steer θ"), self.steer_deg
        )
        if not cut.closed and abs(self.steer_deg) >= limit and self.pattern == "difference":
            message = Text(
                "{} above -90 and below 90 °: a difference pattern needs room for a lobe on each side.", fault
            )
            raise InputError(message, code="out_of_range", path=path)
        if abs(self.steer_deg) > limit:
            raise InputError(Text("{} from -{} to {} °.", fault, limit, limit), code="out_of_range", path=path)
        return Beam(cut, self.steer_deg, self.pattern == "difference")


class Goal(Steering):
    """The beam, the nulls, where sidelobes count and what is minimised. Solvers read it only through its terms."""

    steer_phi_deg: float | None = _plane_field("Steer φ", "The plane that the beam is steered and read in.")
    mainlobe_deg: float | None = param(
        None,
        "Main-lobe region",
        "Full width left to the beam; all outside it counts as sidelobe. Empty follows the array's beamwidth.",
        (0.001, 359),
        usual=(1, 60),
        step=0.1,
        unit="°",
    )
    mainlobe_factor: float | None = param(
        None,
        "Region factor",
        "An empty region is this many first-null widths of the reference array. Empty suits the control.",
        (0.5, 10),
        usual=(1, 3),
        step=0.05,
        expert=True,
    )
    nulls: Nulls = []
    coverage: Literal["cuts", "hemisphere", "azimuth", "horizontal"] | None = param(
        None,
        "Goal applies to",
        "Where sidelobes count; elsewhere they may rise. Automatic is the array's own plane for upright dipoles and "
        "outward elements, and otherwise the hemisphere if the array fills an area.",
        options={
            "cuts": "Chosen planes",
            "hemisphere": "The whole hemisphere",
            "azimuth": "The array's own plane",
            "horizontal": "Beside a row of upright dipoles",
        },
    )
    cuts_deg: Annotated[
        list[Annotated[float, Field(ge=-360, le=360)]],
        Field(min_length=1, max_length=MAX_CUTS),
        Param(
            "Planes φ",
            "One or more, with commas. Steering and nulls lie in the first by default.",
            (-360, 360),
            unit="°",
        ),
    ] = [0.0]
    cost: Literal["peak", "chebyshev", "power", "gain"] = param(
        "peak",
        "Cost",
        "What the search minimises: the highest sidelobe, or one of the papers' own measures.",
        expert=True,
        options={
            "peak": "Peak sidelobe",
            "chebyshev": "Distance to Chebyshev",
            "power": "Mean sidelobe power + nulls",
            "gain": "Sidelobe gain at a held half-power width",
        },
    )
    chebyshev_db: float = param(
        -30.0,
        "Chebyshev level",
        "The sidelobe level of the pattern to approach.",
        (-150, -5),
        usual=(-60, -10),
        unit="dB",
        expert=True,
    )
    hold: Literal["none", "hpbw", "fnbw"] = param(
        "none",
        "Hold beamwidth",
        "Also keep one of the beam's widths close to a set value.",
        expert=True,
        options={"none": "No", "hpbw": FIGURE_NAMES["hpbw_deg"].name, "fnbw": FIGURE_NAMES["fnbw_deg"].name},
    )
    hold_deg: float | None = param(
        None,
        "Held width",
        "The beamwidth to keep. Empty is the reference array's.",
        (0.001, 359),
        usual=(1, 60),
        step=0.1,
        unit="°",
        expert=True,
    )
    tolerance: float = param(
        0.05,
        "Tolerance",
        "How far the held width may stray, as a share of it.",
        (0.005, 0.5),
        usual=(0.005, 0.2),
        step=0.005,
        expert=True,
    )

    def suited_to(self, geometry: Geometry) -> Self:
        """This goal with its coverage worked out."""
        sideways = sideways_cut(geometry.build()) if radiates_sideways(geometry.element) else None
        if not geometry.has_planes and self.coverage in (None, "cuts", "horizontal"):
            # A line has no choice, so a goal that was filled for another element must follow this one.
            return self.model_copy(update={"coverage": "horizontal" if isinstance(sideways, Horizontal) else "cuts"})
        if self.coverage == "horizontal" and not isinstance(sideways, Horizontal):
            message = Text("{goal.coverage} {goal.coverage=horizontal} needs upright dipoles in one level row.")
            raise InputError(message, code="does_not_apply", path="goal.coverage")
        # Whoever names a plane phi means an elevation cut.
        is_open = self.coverage is None and self.steer_phi_deg is None and not any(self.cuts_deg)
        if isinstance(sideways, Horizontal) and (is_open or self.coverage == "horizontal"):
            return self.model_copy(update={"coverage": "horizontal", "cuts_deg": [sideways.phi_deg]})
        if sideways and is_open:
            return self.model_copy(update={"coverage": "azimuth"})
        if self.coverage:
            return self
        if not geometry.fills_area:
            return self.model_copy(update={"coverage": "cuts"})
        if not ((array := geometry.build()).is_flat and array.is_collinear):
            return self.model_copy(update={"coverage": "hemisphere"})
        # One row has a fan beam, which no cone holds, and the plane along the row shows all of its pattern.
        along = min(geometry.principal_planes_deg(), key=lambda phi: geometry.first_null([phi]))
        # Any other plane than the beam's own would cross the fan, and count it as a sidelobe.
        plane = along if self.steer_phi_deg is None else self.steer_phi_deg
        return self.model_copy(
            update={"coverage": "cuts", "cuts_deg": self.cuts_deg if any(self.cuts_deg) else [plane]}
        )

    @property
    def first_cut(self) -> Cut:
        """The cut that a null lies in by default: the first chosen plane, or the array's own plane."""
        return self._cut_at(self.cuts_deg[0])

    def _cut_at(self, phi_deg: float) -> Cut:
        if self.coverage == "azimuth":
            return Circle()
        return Horizontal(phi_deg) if self.coverage == "horizontal" else Elevation(phi_deg)

    @property
    def planes_deg(self) -> list[float]:
        """The chosen planes, after the beam's own if that is not the first of them."""
        if self.steer_phi_deg in (None, self.cuts_deg[0]) or self.coverage == "horizontal":
            return self.cuts_deg
        return [self.steer_phi_deg or 0.0, *self.cuts_deg]

    def beam(self) -> Beam:
        """Return where the beam should be and what kind it is. A steering angle out of range raises InputError."""
        beam = self.beam_in(self._cut_at(self.planes_deg[0]), "goal")
        return replace(beam, whole_sky=self.coverage == "hemisphere", is_aimed=True)

    def null_arcs(self) -> list[Arc]:
        """Return the cut and the span of each null, in order."""
        return [null.arc(self.first_cut) for null in self.nulls]
