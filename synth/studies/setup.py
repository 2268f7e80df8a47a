"""The Compare page's set-up: one problem, and either a comparison or a sweep of it."""

from typing import Literal

from synth.problems.rules import Rule
from synth.schema.errors import InputError
from synth.schema.params import Model, param
from synth.spec import Spec
from synth.studies.compare.comparison import ComparisonSettings, ComparisonStudy, has_budget
from synth.studies.sweep import Sweep, SweepStudy


class StudySetup(Model):
    """The problem, with the settings of both kinds of study. ``mode`` says which of them runs."""

    mode: Literal["compare", "sweep"] = param(
        "compare",
        "Study",
        "Set algorithms against each other, or vary a parameter.",
        options={"compare": "Compare algorithms", "sweep": "Sweep a parameter"},
    )
    spec: Spec = Spec()
    lineup: ComparisonSettings = ComparisonSettings()
    sweep: Sweep = Sweep()

    def planned(self) -> ComparisonStudy | SweepStudy:
        """The study that ``mode`` chooses. A refusal names its field by the path that it has in this set-up."""
        try:
            if self.mode == "compare":
                return ComparisonStudy(self.spec, self.lineup)
            return SweepStudy(self.spec, self.sweep)
        except InputError as error:
            raise error.moved(self._path_of) from None

    def _path_of(self, path: str) -> str:
        """The path in this set-up of a field that a study names within its spec or its own settings."""
        if not path:
            return path
        if path.partition(".")[0] in Spec.model_fields:
            return f"spec.{path}"
        return f"lineup.{path}" if self.mode == "compare" else f"sweep.{path}"


STUDY_RULES = [
    # A comparison runs its entries, not the spec's own algorithm.
    Rule("evaluations", lambda seen: seen["mode"] == "compare" or has_budget(seen["algorithm.name"])),
    Rule("target_cost", lambda seen: seen["mode"] == "compare"),
    Rule("lineup", lambda seen: seen["mode"] == "compare"),
    Rule("sweep", lambda seen: seen["mode"] == "sweep"),
    Rule("sweep.series_values", lambda seen: bool(seen["sweep.series"])),
]
