"""Where the elements go when a file leaves it open: their order, their spacing and a missing half."""

import re

import numpy as np

from synth.errors import InputError
from synth.files.limits import check_element_count
from synth.files.options import ReadOptions
from synth.files.phrases import fault
from synth.files.table import Column
from synth.types import Complexes, Floats, Ints

DEFAULT_SPACING = 0.5


def in_label_order(weights: Complexes, labels: Column, notes: list[str]) -> Complexes:
    """Tools sort names as text, which puts Port10 before Port2."""
    numbers = [[int(part) for part in re.findall(r"^-\d+|\d+", cell.text[:100])] for cell in labels.cells]
    varying = [part for part in zip(*numbers, strict=False) if len(set(part)) > 1]
    if len(varying) != 1 or len(set(varying[0])) < len(weights):
        if varying:
            notes.append("The labels give no single order, so the elements form one line in the file's order.")
        return weights
    order = sorted(range(len(weights)), key=varying[0].__getitem__)
    ranks = sorted(varying[0])
    steps = {k: ranks[k] - ranks[k - 1] for k in range(1, len(ranks)) if ranks[k - 1 : k + 1] != [-1, 1]}
    if len(set(steps.values())) > 1:
        raise fault(
            *labels.cells[order[max(steps, key=steps.__getitem__)]],
            "follows a gap in the element numbers. Add the missing elements with amplitude 0, "
            "or skip this column in the columns option to close the gap.",
        )
    if order != sorted(order):
        notes.append("The elements were put in the order of their numbers.")
    return weights[order]


def on_a_line(weights: Complexes, options: ReadOptions, notes: list[str]) -> tuple[Floats, Complexes]:
    steps = np.diff(np.abs(weights))
    if options.half:
        weights = weights[_mirrored_order(len(weights), options, notes)]
    elif len(weights) > 2 and (np.all(steps < -1e-9) or np.all(steps > 1e-9)):
        notes.append("The amplitudes only rise or only fall. For half of an array, set the half option.")
    spacing = options.spacing or DEFAULT_SPACING
    assumed = "" if options.spacing else " (assumed)"
    notes.append(f"The file has no positions, so the elements are {spacing:g} wavelengths apart{assumed}.")
    x = (np.arange(len(weights)) - (len(weights) - 1) / 2) * float(spacing)
    return np.column_stack([x, np.zeros_like(x)]), weights


def as_placed(
    positions: Floats, weights: Complexes, options: ReadOptions, notes: list[str]
) -> tuple[Floats, Complexes]:
    if options.spacing:
        notes.append("The file has positions, so the spacing option was not used.")
    if len(np.unique(positions, axis=0)) < len(positions):
        notes.append("Some elements share a position.")
    if not options.half:
        return positions, weights
    outward = positions[:, 0] if options.half == "centre-first" else positions[::-1, 0]
    if outward.min() < 0 < outward.max() or np.any(np.diff(np.abs(outward)) < 0):
        raise InputError(
            f"The x positions are not one side of x = 0 listed {options.half}. Change or clear the half option."
        )
    if (outward[0] == 0) != options.shared_centre:
        raise InputError(
            f"The innermost element is at x = {outward[0]:g}. Set the shared centre option only when it is at 0."
        )
    order = _mirrored_order(len(weights), options, notes)
    mirrored = positions[order]
    mirrored[:, 0] = np.abs(mirrored[:, 0])
    mirrored[: len(order) // 2, 0] *= -1
    return mirrored, weights[order]


def _mirrored_order(count: int, options: ReadOptions, notes: list[str]) -> Ints:
    """For each element of the whole array, left to right, its row in the half."""
    outward = np.arange(count) if options.half == "centre-first" else np.arange(count)[::-1]
    order = np.concatenate([outward[::-1], outward[1:] if options.shared_centre else outward])
    check_element_count(len(order))
    notes.append(f"The {count} elements, listed {options.half}, were mirrored to make {len(order)}.")
    return order
