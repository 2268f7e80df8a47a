"""A set-up as what differs from the frozen defaults, which are in defaults.json.

Links and lectures are read against that table and never against the models, so a model's default may change without
changing what they mean. No value in the table may ever change. A new field is added to it with the value that does
what the package did before it had the field.

The table has the defaults of each record under the name of the field that holds it, such as "goal", and those of each
variant under that name and its tag, such as "array=linear". A record that is left out is its field's default. In one
that is given, alone or in a list, each field that is left out takes the table's value. So differences read as a spec.
"""

import json
from pathlib import Path
from typing import Any

from synth.schema.types import Json

#: The version of the links and the lectures that are written now.
VERSION = 2

_TABLE: dict[str, Json] = json.loads(Path(__file__).with_name("defaults.json").read_bytes())
_TABLES = {
    1: _TABLE
    | {
        "explore": _TABLE["explore"] | {"array": {"kind": "linear", "n": 16}},
        "interferers": _TABLE["interferers"] | {"angle_deg": 43.5},
    },
    VERSION: _TABLE,
}
#: Every list of records has a limit far below this. A longer one is left for validation to refuse.
_LONGEST_LIST = 100


def from_defaults(page: str, setup: Json) -> Json:
    """Return what differs between a page's whole set-up, given as JSON data, and the frozen defaults."""
    found: Json = _differences(page, setup, {})
    return found


def completed(page: str, given: Json, version: int = VERSION) -> Json:
    """Return the whole set-up that these differences stand for. It is not validated, and any faults stay in it."""
    whole: Json = _completed(_TABLES[version], page, given, {})
    return whole


def _defaults(table: dict[str, Json], name: str, record: Json, default: object) -> Json:
    """The defaults of the fields of a record, in a field with this name and default. An unknown record has none."""
    if isinstance(default, dict):
        for tag_field in default.keys() & {"kind", "name"}:
            tag = record.get(tag_field, default[tag_field])
            return {tag_field: default[tag_field], **table.get(f"{name}={tag}", {})}
    return table.get(name, {})


def _differences(name: str, value: Any, default: object) -> Any:
    if isinstance(value, list) and name in _TABLE:
        return [_differences(name, item, {}) for item in value]
    if not isinstance(value, dict):
        return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
    defaults = _defaults(_TABLE, name, value, default)
    return {
        key: _differences(key, item, defaults.get(key))
        for key, item in value.items()
        if key not in defaults or item != _completed(_TABLE, key, defaults[key], defaults[key])
    }


def _completed(table: dict[str, Json], name: str, value: Any, default: object) -> Any:
    if isinstance(value, list) and name in table and len(value) <= _LONGEST_LIST:
        return [_completed(table, name, item, {}) if isinstance(item, dict) else item for item in value]
    if not isinstance(value, dict):
        return value
    defaults = _defaults(table, name, value, default)
    return value | {key: _completed(table, key, value.get(key, usual), usual) for key, usual in defaults.items()}
