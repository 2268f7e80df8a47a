"""The algorithms that a script names, as data for a spec and the functions that go with it."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from synth.optimizers.base import Settings
from synth.schema.errors import InputError
from synth.schema.params import Variant
from synth.schema.text import OptionName, Text
from synth.schema.types import Json
from synth.schema.validation import parse
from synth.solvers.choices import MAX_FUNCTION_NAME, Own
from synth.solvers.user.plugins import check_arguments
from synth.solvers.user.search import Search
from synth.spec import Spec, is_stock
from synth.studies.compare.comparison import has_budget

#: A name, a dict with a name and parameters, an algorithm's settings or their class, or a search function.
Given: TypeAlias = str | Mapping[str, Any] | Variant | type[Settings] | Search


class Choices:
    """Turns the algorithms that a script gives into data for its spec, and collects any search functions among them."""

    def __init__(self, spec: Spec) -> None:
        self._own = spec.algorithm
        #: The functions so far, by the names that they have in a spec.
        self.searches: dict[str, Search] = {}

    def algorithm(self, given: Any) -> object:
        """The value for a spec's ``algorithm`` field, which the spec still has to validate.

        The name of the spec's own algorithm means that very one, with its class and its parameters.
        """
        if isinstance(given, type) and issubclass(given, Settings):
            given = given()  # type: ignore[call-arg]
        if isinstance(given, Variant):
            return given
        if callable(given):
            return Own(function=self._name_for(given))
        fields = dict(given) if isinstance(given, Mapping) else {"name": given}
        if not (isinstance(name := fields.get("name"), str) and name == self._own.name):
            return fields
        merged = self._own.model_dump() | fields
        # Plain data would come back as our own class, in place of a user's subclass.
        return merged if is_stock(self._own) else parse(type(self._own), merged)

    def entry(self, given: Any, index: int) -> Json:
        """The comparison's entry at this index, as data. An algorithm with no budget raises InputError."""
        label = ""
        if isinstance(given, Mapping):
            given = dict(given)
            label = given.pop("label", "")
        algorithm = self.algorithm(given)
        name = algorithm.get("name") if isinstance(algorithm, dict) else getattr(algorithm, "name", None)
        if isinstance(name, str) and not has_budget(name):
            message = Text(
                "{} has no budget, so it cannot be compared fairly; the optimum is given anyway.",
                OptionName("algorithm.name", name),
            )
            raise InputError(message, code="does_not_apply", path=f"entries[{index}].algorithm.name")
        return {"algorithm": algorithm, "label": label}

    def _name_for(self, search: Search) -> str:
        """Register a function under a name of its own. Two lambdas have the same name in Python, and must stay two."""
        named = getattr(search, "func", search)  # A partial has no name of its own.
        name = str(getattr(search, "__name__", getattr(named, "__name__", type(search).__name__))) or "own"
        check_arguments(search, name)
        name, number = name[:MAX_FUNCTION_NAME], 1
        unique = name
        while self.searches.setdefault(unique, search) is not search:
            number += 1
            unique = f"{name[: MAX_FUNCTION_NAME - 3]} #{number}"
        return unique
