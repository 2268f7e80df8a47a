"""The papers and their cases, as papers.toml and claims.json give them."""

import json
import tomllib
from functools import reduce
from pathlib import Path
from typing import Any, Literal, get_args

from typing_extensions import TypedDict

from synth.schema.params import Model
from synth.schema.types import Json

#: The computed columns: a run with the paper's own settings, and two yardsticks.
Column = Literal["ours", "optimum", "best"]
COLUMNS: tuple[Column, ...] = get_args(Column)


class SweepPreset(Model):
    """A sweep that a paper reports, as a spec and sweep settings for the Compare page."""

    title: str
    spec: Json
    sweep: Json


class Paper(Model):
    """One paper's entry in papers.toml."""

    number: int
    topic: str
    #: What it tried, in one plain sentence.
    tried: str
    #: The case that its picture shows.
    main_case: str
    citation: str
    about: str
    #: What we had to choose because the paper does not say.
    our_choices: str
    #: The part of a spec that all its columns share.
    spec: Json = {}
    #: Its algorithms' settings, by name.
    algorithms: dict[str, Json]
    #: The columns that it has, each with its own part of a spec.
    columns: dict[Column, Json]
    #: For a column that the usual heading would misdescribe.
    headings: dict[Column, str] = {}
    sweeps: list[SweepPreset] = []

    def with_settings(self, spec: Json) -> Json:
        """The spec with this paper's settings for the algorithm that it names."""
        named = spec["algorithm"]
        return spec | {"algorithm": named | self.algorithms.get(named["name"], {})}


class Claim(TypedDict, total=False):
    """The figures that a paper prints for a case. A whole number stays one, so that it is shown as it was printed."""

    sll_db: int | float
    null_depth_db: int | float
    fnbw_deg: int | float
    h: int | float
    exponent: int | float


class Rereading(Model):
    """A second way to read a case's printed weights."""

    #: How it differs, as a phrase that can follow "read".
    about: str
    #: The case of the same paper in whose row the weights stand.
    weights_of: str | None = None
    #: Whether the weights are half an array, from the centre outward.
    mirrored: bool = False
    #: The phases whose signs change, counted from 1.
    signs_changed: list[int] = []
    #: What it changes in the case's spec.
    spec: Json = {}

    @property
    def changes_a_number(self) -> bool:
        """Whether it alters the weights or the spec, and does not merely take another row's weights."""
        return bool(self.mirrored or self.signs_changed or self.spec)


class Case(Model):
    """One design that a paper reports, from claims.json."""

    paper: int
    case: str
    claim: Claim
    #: What it changes in its paper's spec and columns.
    spec: Json
    columns: dict[Column, Json] = {}
    #: The printed weights, if there are any.
    amplitudes: list[float] | None = None
    phases_rad: list[float] | None = None
    rereading: Rereading | None = None
    note: str | None = None

    @property
    def is_printed(self) -> bool:
        """Whether the paper prints its amplitudes or its phases."""
        return self.amplitudes is not None or self.phases_rad is not None

    def specs(self) -> dict[str, Json]:
        """The spec behind each of its columns, as plain data."""
        paper = PAPERS[self.paper]
        return {
            column: paper.with_settings(reduce(overlaid, [paper.spec, self.spec, own, self.columns.get(column, {})]))
            for column, own in paper.columns.items()
        }


def overlaid(base: Any, changes: Any) -> Any:
    """JSON data with the changes merged in at every depth. A dict of changes applies to each item of a list."""
    if isinstance(changes, dict) and isinstance(base, dict):
        return base | {key: overlaid(base.get(key), value) for key, value in changes.items()}
    if isinstance(changes, dict) and isinstance(base, list):
        return [overlaid(item, changes) for item in base]
    return changes


def _read(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _paper(data: Json) -> Paper:
    paper = Paper.model_validate(data)
    sweeps = [preset.model_copy(update={"spec": paper.with_settings(preset.spec)}) for preset in paper.sweeps]
    return paper.model_copy(update={"sweeps": sweeps})


PAPERS = {paper.number: paper for paper in map(_paper, tomllib.loads(_read("papers.toml"))["paper"])}
CASES = [Case.model_validate(case) for case in json.loads(_read("claims.json"))]
