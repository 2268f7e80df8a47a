"""Declare a parameter once. Validation, messages, sliders and the reference page all read this."""

from collections.abc import ItemsView, KeysView, Mapping, ValuesView
from dataclasses import dataclass, field
from typing import Any, ClassVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Discriminator, Field
from pydantic.fields import FieldInfo


class Model(BaseModel):
    """The base of all input: it is immutable, and refuses unknown fields, wrong types, NaN and infinity."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class Record(Model):
    """The base of all output. Its fields can be read as attributes or, as in its JSON, by key.

    A loop over it gives (name, attribute) pairs.
    """

    def __getitem__(self, key: str) -> Any:
        if key not in self:
            raise KeyError(key)
        return _with_attributes(self.model_dump(mode="json", include={key})[key], getattr(self, key))

    def __contains__(self, key: object) -> bool:
        return key in self.keys()

    def keys(self) -> KeysView[str]:
        """Return the fields' names, in order."""
        return dict.fromkeys(type(self).model_fields).keys()

    def values(self) -> ValuesView[Any]:
        """Return the fields' values as JSON data."""
        return self.to_dict().values()

    def items(self) -> ItemsView[str, Any]:
        """Return (name, value) pairs, with the values as JSON data."""
        return self.to_dict().items()

    def get(self, key: str, default: Any = None) -> Any:
        """Return a field as JSON data, or the default if there is no such field."""
        return self[key] if key in self else default  # noqa: SIM401

    def to_dict(self) -> dict[str, Any]:
        """Return the whole record as data that ``json.dumps`` can write."""
        return self.model_dump(mode="json")


class _Dump(dict[str, Any]):
    """A model's JSON that has its attributes too, since programs rely on ``dict(result)["metrics"].sll_db``."""

    def __init__(self, data: Mapping[str, Any], model: Model) -> None:
        super().__init__(data)
        self._model = model

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._model, name)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle must not depend on this private class."""
        return dict, (dict(self),)


def _with_attributes(data: Any, value: object) -> Any:
    if isinstance(value, list):
        return list(map(_with_attributes, data, value))
    return _Dump(data, value) if isinstance(value, Model) else data


class Variant(Model):
    """One of several alternatives. Its first field is the tag, and its docstring's first line the help."""

    title: ClassVar[str]

    @classmethod
    def tag_field(cls) -> str:
        """Return the name of the field that says which variant this is: "kind" or "name"."""
        return "kind" if "kind" in cls.model_fields else "name"

    @classmethod
    def tag(cls) -> str:
        """Return the word that chooses this variant in a spec, such as "linear"."""
        return str(cls.model_fields[cls.tag_field()].default)

    @classmethod
    def summary(cls) -> str:
        """Return the variant's help, which is the first line of its docstring."""
        return (cls.__doc__ or "").strip().splitlines()[0]


@dataclass(frozen=True)
class Param:
    """What a person needs to know about a field."""

    label: str
    help: str
    limits: tuple[float, float] | None = None
    usual: tuple[float, float] | None = None
    step: float = 1
    unit: str = ""
    expert: bool = False
    unset: str = "auto"
    options: Mapping[str, str] = field(default_factory=dict)
    variants: tuple[type[Variant], ...] = ()
    #: For a range, given as a list of two numbers: what its ends are called. Each gets a slider.
    ends: tuple[str, ...] = ()


def param(
    default: Any,
    label: str,
    help: str,
    limits: tuple[float, float] | None = None,
    *,
    usual: tuple[float, float] | None = None,
    step: float = 1,
    unit: str = "",
    expert: bool = False,
    unset: str = "auto",
    options: Mapping[str, str] | None = None,
) -> Any:
    """Return a pydantic field with its `Param`.

    ``limits`` bound its value, ``usual`` is its slider's range, and ``unset`` names what None means.
    """
    low, high = limits or (None, None)
    info: Any = Field(default, ge=low, le=high)
    info.metadata.append(Param(label, help, limits, usual or limits, step, unit, expert, unset, options or {}))
    return info


def choice(union: Any, default: Variant, label: str, *, expert: bool = False) -> Any:
    """Return a field that holds one of a union's variants. Data without a tag is taken as the default's kind."""
    key = default.tag_field()

    def tagged(value: Any) -> Any:
        return {key: default.tag(), **value} if isinstance(value, dict) else value

    info: Any = Field(default)
    info.metadata += [
        Discriminator(key),
        BeforeValidator(tagged),
        Param(label, "", expert=expert, variants=get_args(union)),
    ]
    return info


def described(info: FieldInfo) -> Param | None:
    """Return the field's `Param`, or None if it was declared without one."""
    return next((item for item in info.metadata if isinstance(item, Param)), None)


def nested_model(info: FieldInfo) -> type[Model] | None:
    """Return the class of the model that a field holds, alone or in a list, or None if it holds none."""
    for candidate in (info.annotation, *get_args(info.annotation)):
        if isinstance(candidate, type) and issubclass(candidate, Model):
            return candidate
    return None
