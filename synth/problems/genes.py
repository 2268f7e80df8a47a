"""Check the genes that someone else's optimizer proposes, and give it the start that ours have."""

from numbers import Integral
from typing import Any

import numpy as np

from synth.optimizers.base import Space
from synth.schema.errors import InputError
from synth.schema.types import Floats

#: A library that scales its variables may leave the cube by a rounding error.
_SLACK = 1e-9
#: A first population that was drawn in single precision may leave its region by this much.
_SINGLE_SLACK = 1e-6
#: A first population has at most this many genes in all, which is 80 MB.
_MOST_GENES = 10_000_000


def checked_rows(population: Any, size: int, name: str = "costs") -> Floats:
    """Return the genes as a new array of candidates x size in the unit cube, or raise InputError.

    One row will do too. ``name`` is the function that was given them, for the message.
    """
    expected = f"it takes an array of shape (candidates, {size}), or one row of {size} genes"
    try:
        given = np.asarray(population)
    except (ValueError, TypeError):
        raise InputError(f"{name} was given uneven rows; {expected}.", code="wrong_length", path=name) from None
    if given.dtype.kind not in "biuf":
        kind = "complex numbers" if given.dtype.kind == "c" else "something other than numbers"
        raise InputError(f"{name} was given {kind}; genes are real, from 0 to 1.", code="wrong_type", path=name)
    if given.ndim not in (1, 2) or given.shape[-1] != size or not given.size:
        hint = " Transpose it." if given.ndim == 2 and given.size and len(given) == size else ""
        raise InputError(f"{name} was given shape {given.shape}; {expected}.{hint}", code="wrong_length", path=name)
    rows = given.reshape(-1, size).astype(float)
    is_inside = (rows >= -_SLACK) & (rows <= 1 + _SLACK)
    if not is_inside.all():
        row, gene = np.argwhere(~is_inside)[0]
        value = rows[row, gene]
        fault = "lies outside the unit cube; clip genes to 0 to 1" if np.isfinite(value) else "is not finite"
        message = f"{name} was given {value:.10g} as gene {gene} of row {row}, which {fault}."
        raise InputError(message, code="out_of_range", path=name)
    return rows.clip(0, 1, out=rows)


def first_rows(space: Space, count: Any, rng: Any) -> Floats:
    """Return ``count`` rows of genes from the region that our algorithms start in, or raise InputError."""
    name, most = "first_population", _MOST_GENES // space.size
    if isinstance(count, bool) or not isinstance(count, Integral):
        message = f"{name} takes a whole number of rows as its count, and was given a {type(count).__name__}."
        raise InputError(message, code="wrong_type", path="count")
    if not 1 <= int(count) <= most:
        message = f"The count of {name} must be from 1 to {most:,}, for rows of {space.size:,} genes."
        raise InputError(message, code="out_of_range", path="count")
    if not isinstance(rng, np.random.Generator):
        message = f"{name} takes a NumPy Generator as its rng, such as numpy.random.default_rng(1)."
        raise InputError(message, code="wrong_type", path="rng")
    return space.first_population(int(count), rng).astype(float)


def lie_in_first_region(space: Space, rows: Floats) -> bool:
    """Return whether all these rows lie in the region that our algorithms start in, which may be the whole cube."""
    low = space.origin * (1 - np.asarray(space.spread))
    return bool(((rows >= low - _SINGLE_SLACK) & (rows <= low + space.spread + _SINGLE_SLACK)).all())
