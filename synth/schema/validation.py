"""Turn plain data into a model, or into a message naming the field, the fault and what is allowed."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from synth.schema.errors import InputError, Notice
from synth.schema.params import Model, Param, described, nested_model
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
    "model_type": "an object",
    "model_attributes_type": "an object",
}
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
    if isinstance(data, model):
        return data
    try:
        return model.model_validate(_plain(data, _DEEPEST))
    except ValidationError as error:
        raise InputError.of(*(_notice(model, fault) for fault in error.errors()[:_MOST_FAULTS])) from None


def json_from(content: bytes | str, source: str) -> Json:
    """The JSON object in a file, in any of the Unicode encodings."""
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
    """A user's value, short enough for a message."""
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


def _locate(model: type[Model], location: Sequence[int | str]) -> tuple[str, type[Model], Param | None]:
    """Follow an error's location to its dotted path, the model that holds it and its declaration."""
    path, holder, about = "", model, None
    for step in location:
        variants: dict[str, type[Model]] = {variant.tag(): variant for variant in about.variants} if about else {}
        if isinstance(step, int):
            path += f"[{step}]"
        elif path.endswith("]") and step in ("gain", "row"):
            # The two forms of an entry in an element's table are no fields.
            continue
        elif step in variants:
            holder, about = variants[step], None
        else:
            path += f".{step[:40]}"
            info = holder.model_fields.get(step)
            about = described(info) if info else None
            holder = (nested_model(info) if info else None) or holder
    return path.lstrip("."), holder, about


def _notice(model: type[Model], fault: ErrorDetails) -> Notice:
    path, holder, about = _locate(model, fault["loc"])
    text = _explain(fault, path, holder, about)
    if fault["type"] == "union_tag_invalid":
        path += "." + fault["ctx"]["discriminator"].strip("'")
    return Notice(code=_CODES.get(fault["type"], "wrong_type"), path=path, text=text)


def _explain(fault: ErrorDetails, path: str, holder: type[Model], about: Param | None) -> str:
    kind, context, value = fault["type"], fault.get("ctx", {}), shown(fault["input"])
    name = f"{path} ({about.label})" if about else path or "The input"
    if kind == "value_error":
        return str(context["error"])
    if kind == "extra_forbidden":
        return f"{path} is not a field; allowed here: {', '.join(holder.model_fields)}."
    if kind == "union_tag_invalid":
        key = context["discriminator"].strip("'")
        return f"{path}.{key} is {shown(context['tag'])}; allowed: {context['expected_tags']}."
    if kind == "literal_error":
        return f"{name} is {value}; allowed: {context['expected']}."
    if kind in ("too_long", "too_short"):
        bound = f"at most {context['max_length']}" if kind == "too_long" else f"at least {context['min_length']}"
        return f"{name} has {context['actual_length']} items; it takes {bound}."
    if kind == "missing":
        return f"{name} is missing."
    span = ""
    if about and about.limits:
        span = f"from {about.limits[0]:,} to {about.limits[1]:,} {about.unit}".rstrip()
    if kind in _EXPECTED or (span and kind in ("greater_than_equal", "less_than_equal")):
        return f"{name} is {value}; it must be {' '.join(filter(None, (_EXPECTED.get(kind), span)))}."
    return f"{name} is {value}; {fault['msg'].replace('Input should', 'it must')}."
