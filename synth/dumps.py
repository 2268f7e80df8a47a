"""Types for the places where a typed record holds a model as plain data."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, TypeAlias

from pydantic import GetCoreSchemaHandler, TypeAdapter
from pydantic_core import CoreSchema, core_schema

from synth.metrics.figures_of_merit import Metrics
from synth.result import Result
from synth.schema.errors import Notice
from synth.schema.types import Json
from synth.spec import Spec


@dataclass(frozen=True)
class DumpOf:
    """Gives plain data the shape of a model, for pydantic and for TypeScript, so that no model is declared twice."""

    shape: Any

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_after_validator_function(self._checked, handler(source))

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        return TypeAdapter(self.shape)

    def _checked(self, data: object) -> object:
        return self._adapter.dump_python(self._adapter.validate_python(data, strict=True), mode="json")


SpecDump: TypeAlias = Annotated[Json, DumpOf(Spec)]
ResultDump: TypeAlias = Annotated[Json, DumpOf(Result)]
MetricsDump: TypeAlias = Annotated[Json, DumpOf(Metrics)]
NoticeDump: TypeAlias = Annotated[Json, DumpOf(Notice)]
