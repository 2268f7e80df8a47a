"""Plugins: search functions that a host loads from a file for the dashboard. A spec holds only the name of one."""

import importlib.util
import inspect
import sys
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.solvers.choices import MAX_FUNCTION_NAME
from synth.solvers.user.search import Search

_ARGUMENTS = "(costs, size, budget, rng)"
_MODULE = "array_synth_optimizers"
_MOST_PLUGINS = 50
#: The plugins by name. There are none unless the server or the worker was started with a file.
PLUGINS: dict[str, Search] = {}


class OwnSearchError(Exception):
    """A plugin raised an exception. The message is fit for a page, and the cause is for the host's log."""


def check_arguments(search: Search, name: str) -> None:
    """Raise InputError if the function cannot be called with the four arguments of a search."""
    try:
        inspect.signature(search).bind(*range(4))
    except TypeError:
        message = f"{name} cannot be a search function: it must take the arguments {_ARGUMENTS}."
        raise InputError(message, code="wrong_type", path="algorithm") from None
    except ValueError:
        pass  # A compiled function may have no signature to read.


def named(name: str, searches: Mapping[str, Search]) -> Search:
    """Return the search function of this name, or raise InputError with the names that there are."""
    if name not in searches:
        cure = f"allowed: {', '.join(searches)}" if searches else "no code comes with a spec or a link"
        message = (
            f"The search function '{name}' is not here; {cure}. In Python, give it as the argument algorithm. "
            "A dashboard has those of its --optimizers file."
        )
        raise InputError(message, code="unknown_option", path="algorithm.function")
    return searches[name]


def load_plugins(path: Path) -> None:
    """Run a Python file, and make a plugin of each public function in it whose first argument is called ``costs``."""
    spec = importlib.util.spec_from_file_location(_MODULE, path)
    if not (path.is_file() and spec and spec.loader):
        raise _refusal(f"{path} is not a Python file.")
    # It imports its neighbours, as a script would.
    sys.path.append(str(path.parent))
    module = sys.modules[_MODULE] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except (Exception, SystemExit):
        raise _refusal(f"{path} could not be loaded.\n{traceback.format_exc().rstrip()}") from None
    found = {name: item for name, item in vars(module).items() if not name.startswith("_") and _takes_costs(item)}
    if not 0 < len(found) <= _MOST_PLUGINS:
        raise _refusal(f"{path} has {len(found)} functions of {_ARGUMENTS}; it needs 1 to {_MOST_PLUGINS}.")
    for name in found:
        if len(name) > MAX_FUNCTION_NAME:
            raise _refusal(f"the name {name} has more than {MAX_FUNCTION_NAME} characters.")
    PLUGINS.clear()
    PLUGINS.update({name: _guarded(name, search) for name, search in found.items()})


def _guarded(name: str, search: Search) -> Search:
    def guarded(*arguments: Any) -> None:
        try:
            search(*arguments)
        except InputError as error:
            raise InputError(Text("In the search function {}, {}", name, error.text), code=error.code) from None
        except (Exception, SystemExit) as error:
            raise OwnSearchError(f"The search function {name} raised {type(error).__name__}.") from error

    return guarded


def _takes_costs(item: object) -> bool:
    if not callable(item) or inspect.isclass(item):
        return False
    try:
        signature = inspect.signature(item)
        signature.bind(*range(4))
    except (TypeError, ValueError):
        return False
    return next(iter(signature.parameters)) == "costs"


def _refusal(text: str) -> InputError:
    return InputError(f"--optimizers: {text}", code="bad_setting", path="optimizers")
