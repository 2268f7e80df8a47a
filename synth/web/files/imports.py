"""Open what a user brings: weights for the Explore page, a layout or an element for any, or a saved result."""

import base64
from typing import Annotated, Literal, NotRequired

from typing_extensions import TypedDict

from synth.analysis import Opened, open_design
from synth.arrays.design import Excitation
from synth.arrays.elements.patterns import Element, Table
from synth.dumps import DumpOf
from synth.files import PATTERN_ROLES, ROLES, PatternOptions, ReadOptions, preview_columns, preview_pattern
from synth.files.element_patterns import open_element
from synth.files.layouts import open_layout
from synth.metrics.cuts import Beam
from synth.metrics.shapes import Shape
from synth.problems.goal import Goal, Null
from synth.result import Result, judge
from synth.schema.errors import InputError
from synth.schema.types import Json
from synth.schema.validation import json_from, parse
from synth.studies.explore.exploration import Weights
from synth.web.messages.playback import Frame, Playback, finished_track
from synth.web.messages.views import design_view, for_frame, problem_view

_SHOWN_ROWS, _MOST_COLUMNS = 4, 24
_LAYOUT_ROLES = ("skip", "index", "x", "y", "z", "radius", "azimuth")
_SHOWN_TURNED = "The plots show the array turned, together with its elements, so that its beam is in front."


class InferredBeam(TypedDict):
    """The beam that a file's weights appear to form, as the fields of Explore's form."""

    pattern: Literal["sum", "difference", "shaped"]
    steer_deg: float
    plane: Literal["elevation", "azimuth", "sky"]
    phi_deg: float
    #: Whether the page finds the beam anew for each element. The other fields apply once that is switched off.
    find: bool
    shape: NotRequired[Annotated[Json, DumpOf(Shape)]]


class ImportedWeights(TypedDict):
    """The parts of an Explore set-up that a file decides, and how it was read."""

    weights: Excitation
    beam: InferredBeam
    notes: list[str]
    #: Only a saved result says these.
    element: NotRequired[Annotated[Json, DumpOf(Element)]]
    nulls: NotRequired[list[Annotated[Json, DumpOf(Null)]]]


class ImportedLayout(TypedDict):
    """A file's positions in wavelengths, and notes on how it was read."""

    positions: list[list[float]]
    #: The one of the notes that gives the unit.
    unit_note: str
    notes: list[str]


class ImportedElement(TypedDict):
    """A file's element pattern, and notes on how it was read."""

    element: Annotated[Json, DumpOf(Table)]
    #: The one of the notes that gives the unit.
    unit_note: str
    notes: list[str]


class FileColumn(TypedDict):
    """One column of a file, with the role that the reader gives it."""

    heading: str
    #: The first few.
    cells: list[str]
    #: Empty if the user has to choose.
    role: str


class FileTable(TypedDict):
    """A file as its reader sees it. It has no columns if it is no table, or too wide to show."""

    columns: list[FileColumn]
    rows: int
    #: The roles to choose from, with their labels.
    roles: list[list[str]]


def decode(encoded: object) -> bytes:
    """The bytes of an upload, which arrives in base64. Raises InputError if it is damaged."""
    try:
        return base64.b64decode(str(encoded), validate=True)
    except ValueError:
        raise InputError("The upload was damaged on its way; try again.", code="bad_request", path="content") from None


def _known(options: object, kind: type[ReadOptions | PatternOptions] = ReadOptions) -> Json:
    given = options if isinstance(options, dict) else {}
    return {name: given[name] for name in kind.model_fields if given.get(name) is not None}


def open_table(content: bytes, options: object, route: object) -> FileTable:
    """The file's first rows, and the role of each column, for the dialog in which a user corrects them.

    ``route`` names the route that reads the file. If the file makes no table, the reply is empty and that route says
    why.
    """
    try:
        if route == "element":
            columns, roles = preview_pattern(content, parse(PatternOptions, _known(options, PatternOptions)))
        else:
            columns, roles = preview_columns(content, parse(ReadOptions, _known(options)), as_layout=route == "layout")
    except InputError:
        columns, roles = [], []
    labels = PATTERN_ROLES if route == "element" else ROLES
    offered = [*(_LAYOUT_ROLES if route == "layout" else labels), *filter(None, roles)]
    if not 0 < len(columns) <= _MOST_COLUMNS:
        return {"columns": [], "rows": 0, "roles": []}
    shown: list[FileColumn] = [
        {"heading": heading.text[:40], "cells": [cell.text[:40] for cell in cells[:_SHOWN_ROWS]], "role": role}
        for (_, heading, cells), role in zip(columns, roles, strict=True)
    ]
    choices = [[role, labels.get(role, role)] for role in dict.fromkeys(offered)]
    return {"columns": shown, "rows": len(columns[0].cells), "roles": choices}


def open_positions(content: bytes, options: object) -> ImportedLayout:
    """The layout in a file. ``options`` are the user's corrections, unchecked."""
    layout = open_layout(content, **_known(options))
    return {"positions": layout.positions, "unit_note": layout.unit_note, "notes": layout.notes}


def open_pattern(content: bytes, options: object) -> ImportedElement:
    """The element pattern in a file. ``options`` are the user's corrections, unchecked."""
    pattern = open_element(content, **_known(options, PatternOptions))
    return {"element": {**pattern.element, "facing": "up"}, "unit_note": pattern.unit_note, "notes": pattern.notes}


def open_weights(content: bytes, options: object) -> ImportedWeights:
    """The weights in a file or a saved result, and their beam. ``options`` are the user's corrections, unchecked."""
    opened = open_design(content, **_known(options))
    # Without `find` the page turns nothing, so a beam in other axes would mean nothing to it.
    beam = opened.beam if opened.axes is None else Beam()
    imported: ImportedWeights = {
        "weights": opened.design.as_json(),
        "beam": {
            "pattern": "difference" if beam.difference else "sum",
            "steer_deg": round(beam.angle_deg, 6),
            "plane": "azimuth" if beam.cut.closed else "sky" if opened.is_for_whole_sky else "elevation",
            "phi_deg": beam.cut.phi_deg,
            "find": opened.spec is None,
        },
        "notes": [*opened.notes, *_other_planes(opened)],
    }
    if opened.axes is not None:
        imported["notes"].append(_SHOWN_TURNED)
    if opened.spec and opened.spec.goal.pattern == "shaped":
        imported["beam"]["pattern"], imported["beam"]["shape"] = "shaped", opened.spec.goal.shape.model_dump()
    if opened.spec:
        imported["element"] = opened.spec.array.element.model_dump(mode="json")
        imported["nulls"] = [_in_its_plane(null, opened.spec.goal) for null in opened.spec.goal.nulls]
    return imported


def _in_its_plane(null: Null, goal: Goal) -> Json:
    """On Explore a null with no plane lies in the beam's, which need not be a goal's first."""
    is_apart = null.phi_deg is None and len(goal.planes_deg) > len(goal.cuts_deg)
    return null.model_dump(mode="json") | ({"phi_deg": goal.cuts_deg[0]} if is_apart else {})


def _other_planes(opened: Opened) -> list[str]:
    """Explore reads one plane, so it cannot show a sidelobe level that a goal takes over several."""
    goal = opened.spec.goal if opened.spec else None
    if goal is None or goal.coverage != "cuts" or len(goal.planes_deg) == 1:
        return []
    level = opened.metrics().sll_db
    if level is None:
        return []
    planes = ", ".join(f"{phi:g}°" for phi in goal.planes_deg)
    return [
        f"Its sidelobe level over the planes φ = {planes} is {level:.2f} dB. This page reads one plane at a time, "
        f"starting with φ = {opened.beam.cut.phi_deg:g}°."
    ]


def open_result(content: bytes) -> Playback:
    """A saved result as a playback of one frame. Its figures are measured again, in case the file was edited."""
    data = json_from(content, "The file")
    if "spec" not in data:
        raise InputError("The file is not a saved result. Weight files open on the Explore page.", code="not_a_result")
    saved = parse(Result, data)
    try:
        spec = saved.spec.filled(has_run=True)
    except InputError as error:
        raise error.moved(lambda path: path and f"spec.{path}") from None
    given = parse(Weights, saved.model_dump(include={"positions", "amplitudes", "phases_deg"}))
    design = given.design(spec.array.element, holder="")
    if len(design.weights) != spec.array.count:
        message = f"The result has {len(design.weights)} weights, but its array has {spec.array.count} elements."
        raise InputError(message, code="wrong_length", path="amplitudes")
    for name, curve in (("history", saved.history), ("median_history", saved.median_history)):
        if any(len(point) != 2 for point in curve):
            message = "Each point of the result's history must be a pair: evaluations and cost."
            raise InputError(message, code="wrong_length", path=name)
    problem = spec.problem()
    measured = problem.measure(problem.adopted(design))
    result = saved.model_copy(update=judge(problem, measured))
    if saved.cost is None or result.cost is None or abs(saved.cost - result.cost) > 0.01:
        result = result.model_copy(update={"optimal": False})
    last = for_frame(design_view(measured.pattern, result.metrics), placed=True)
    frame: Frame = {"evaluations": result.evaluations, "progress": 1, "seconds": result.seconds, "shot": last}
    return {"scene": problem_view(spec, problem, thorough=True), "tracks": [finished_track([frame], result)]}
