"""Turn plain data into a model, or into a message naming the field, the fault and what is allowed."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar, get_args

import numpy as np
from pydantic import ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from synth.schema.errors import InputError, Notice
from synth.schema.params import Model, Param, described, nested_model
from synth.schema.text import FieldName, FrequencyWords, OptionName, Text, joined
from synth.schema.types import Json

M = TypeVar("M", bound=Model)

_DEEPEST = 12
_LONGEST_LIST = 10_000
_MOST_FAULTS = 4
_EXPECTED = {
    "int_type": "a whole number",
    "float_type": "a number",
    "finite_number": "a finite number",
    "bool_type": "true or false",
    "string_type": "text",
    "list_type": "a list",
    "dict_type": "a valid dictionary",
    "model_type": "an object",
    "model_attributes_type": "an object",
}
_BOUNDS = {"greater_than_equal": "greater than or equal to", "less_than_equal": "less than or equal to"}
_CODES = {
    "extra_forbidden": "unknown_field",
    "missing": "missing_field",
    "union_tag_invalid": "unknown_option",
    "literal_error": "unknown_option",
    "greater_than_equal": "out_of_range",
    "less_than_equal": "out_of_range",
    "too_long": "wrong_length",
    "too_short": "wrong_length",
    "string_too_long": "wrong_length",
}


def parse(model: type[M], data: object) -> M:
    """Return the data as a validated model. Bad data raises InputError, with a notice for each of its first faults."""
    if isinstance(data, model):
        return data
    try:
        return model.model_validate(_plain(data, _DEEPEST))
    except ValidationError as error:
        raise InputError.of(*(_notice(model, fault) for fault in error.errors()[:_MOST_FAULTS])) from None


def json_from(content: bytes | str, source: str) -> Json:
    """Return the JSON object in a file, in any Unicode encoding. ``source`` names the file in a refusal."""
    try:
        data = json.loads(content)
    except json.JSONDecodeError as error:
        message = f"{source} is not JSON: line {error.lineno}, column {error.colno}: {error.msg}."
        raise InputError(message, code="not_json") from None
    except (ValueError, RecursionError):
        message = f"{source} is not JSON: it is not Unicode text, or is nested too deeply."
        raise InputError(message, code="not_json") from None
    if not isinstance(data, dict):
        raise InputError(f"{source} must hold a JSON object, such as {{}}.", code="wrong_type")
    return data


def shown(value: object) -> str:
    """Return a user's value as a message quotes it, in at most 40 characters."""
    if value is None:
        return "empty"
    text = "a huge number" if isinstance(value, int) and abs(value) > 10**30 else repr(value)
    return text if len(text) <= 40 else f"{text[:39]}…"


def _plain(value: object, depth: int) -> Any:
    """Accept tuples, NumPy values and 20.0 for 20, so that validation itself can be strict."""
    if depth < 0:
        raise InputError(f"The input is nested more than {_DEEPEST} levels deep.", code="too_large")
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item, depth - 1) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        if len(value) > _LONGEST_LIST:
            message = f"A list has {len(value):,} items; at most {_LONGEST_LIST:,} are allowed."
            raise InputError(message, code="too_large")
        return [_plain(item, depth - 1) for item in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return value


def _locate(model: type[Model], location: Sequence[int | str]) -> tuple[str, type[Model], FieldInfo | None]:
    """Follow an error's location to its dotted path, the model that holds it and its declaration."""
    path, holder, info = "", model, None
    for step in location:
        about = described(info) if info else None
        variants: dict[str, type[Model]] = {variant.tag(): variant for variant in about.variants} if about else {}
        if isinstance(step, int):
            path += f"[{step}]"
        elif path.endswith("]") and step in ("gain", "row"):
            # The two forms of an entry in an element's table are no fields.
            continue
        elif step in variants:
            holder, info = variants[step], None
        else:
            path += f".{step[:40]}"
            info = holder.model_fields.get(step)
            holder = (nested_model(info) if info else None) or holder
    return path.lstrip("."), holder, info


def _notice(model: type[Model], fault: ErrorDetails) -> Notice:
    path, holder, info = _locate(model, fault["loc"])
    if fault["type"] == "union_tag_invalid":
        path += "." + fault["ctx"]["discriminator"].strip("'")
    return Notice(code=_CODES.get(fault["type"], "wrong_type"), path=path, text=_explain(fault, path, holder, info))


def _explain(fault: ErrorDetails, path: str, holder: type[Model], info: FieldInfo | None) -> str:
    kind, context, value = fault["type"], fault.get("ctx", {}), shown(fault["input"])
    about = described(info) if info else None
    name = FieldName(path, about.label if about else "") if path else "The input"
    if kind == "value_error":
        return context["error"].text if isinstance(context["error"], InputError) else str(context["error"])
    if kind == "extra_forbidden":
        return f"{path} is not a field; allowed here: {', '.join(holder.model_fields)}."
    if kind == "union_tag_invalid":
        tags = joined(", ", [OptionName(path, variant.tag()) for variant in about.variants]) if about else None
        return Text("{} is {}; allowed: {}.", FieldName(path), shown(context["tag"]), tags or context["expected_tags"])
    if kind == "literal_error":
        options = [OptionName(path, key) for key in _keys(info.annotation)] if info else []
        allowed = Text("{} or {}", joined(", ", options[:-1]), options[-1]) if options[1:] else context["expected"]
        return Text("{} is {}; allowed: {}.", name, value, allowed)
    if kind in ("too_long", "too_short"):
        bound = f"at most {context['max_length']}" if kind == "too_long" else f"at least {context['min_length']}"
        return Text("{} has {} items; it takes {}.", name, context["actual_length"], bound)
    if kind == "missing":
        return Text("{} is missing.", name)
    if not (demand := _demand(kind, context, about)):
        return Text("{} is {}; {}.", name, value, fault["msg"])
    complaint = f"{value}; it must be {demand}"
    if about and about.unit == "Hz":
        return Text("{} is {}.", name, FrequencyWords(complaint, "not a positive number of GHz, such as 10"))
    return Text("{} is {}.", name, complaint)


def _keys(annotation: object) -> list[str]:
    """The strings that the Literals in an annotation allow, in order."""
    return [key for each in get_args(annotation) for key in ([each] if isinstance(each, str) else _keys(each))]


def _demand(kind: str, context: Json, about: Param | None) -> str:
    """The words that follow "it must be", or "" for a kind of fault that is left to pydantic's own words."""
    if about and about.limits and (kind in _EXPECTED or kind in _BOUNDS):
        return f"{_EXPECTED.get(kind, '')} from {about.limits[0]:,} to {about.limits[1]:,} {about.unit}".strip()
    if kind in _BOUNDS:
        (bound,) = context.values()
        return f"{_BOUNDS[kind]} {np.format_float_positional(bound, trim='-')}"
    return _EXPECTED.get(kind, "")
