"""Schelkunoff's polynomial (Balanis, Antenna Theory, chapter 7).

With z = exp(j 2 pi d u), an evenly spaced line's array factor is the sum of I_n z^n over its currents, counted from
the most negative x. So it is a product of factors z - z_k, and each zero on the unit circle is a null.
"""

from dataclasses import dataclass

import numpy as np

from synth.arrays.response import phasors
from synth.schema.types import Complexes, Floats

#: The zeros are eigenvalues, at a cost of N³, and more than this many would run together in a drawing.
MOST_ELEMENTS = 128
#: Zeros count as one repeated zero if joining them changes no current by more than this share of the largest.
_SAME_CURRENTS = 1e-10
#: An end element this much weaker than its neighbours is off but for rounding.
_OFF = 1e-9
#: A zero that rounding error can move this far is not where it is drawn.
_BLUR = 0.005


@dataclass(frozen=True)
class Roots:
    """The zeros of a line's polynomial, and whether they can be trusted."""

    #: In order of angle. A repeated zero stands once for each time, with exactly the same value.
    zeros: Complexes
    #: False if rounding error alone could move some of them visibly.
    is_sharp: bool


def live_span(currents: Complexes) -> slice:
    """The elements from the first that is on to the last. Those beyond would only add zeros at 0 and at infinity."""
    sizes = np.abs(currents)

    def off_at_start(row: Floats) -> int:
        # Only the neighbours can tell, since a long binomial's ends are far below its middle.
        return next(at for at, size in enumerate(row) if size > _OFF * row[at : at + 4].max())

    return slice(off_at_start(sizes), len(sizes) - off_at_start(sizes[::-1]))


def currents_with(zeros: Complexes) -> Complexes:
    """The coefficients of the product of z - z_k, scaled so that the largest is 1.

    Multiplying the factors out cancels badly. Their product on the unit circle does not, and its DFT is the answer.
    """
    count = len(zeros) + 1
    factors = (phasors(np.arange(count) / count)[:, None] - zeros) / np.maximum(np.abs(zeros), 1)
    currents = np.fft.fft(factors.prod(axis=1))
    scaled: Complexes = currents / currents[np.abs(currents).argmax()]
    return scaled


def roots_of(currents: Complexes) -> Roots:
    """The zeros of the polynomial whose coefficients are these currents, counted from the most negative x."""
    live = currents[live_span(currents)]
    live = live / np.abs(live).max()
    found = np.roots(live[::-1]).astype(complex)
    zeros, is_repeated = found.copy(), np.zeros(len(found), bool)
    for members in _repeated(found):
        zeros[members], is_repeated[members] = found[members].mean(), True
    is_sharp = all(_blur(live, zero) < _BLUR for zero in zeros[~is_repeated])
    return Roots(zeros[np.argsort(np.angle(zeros), kind="stable")], is_sharp)


def _repeated(zeros: Complexes) -> list[list[int]]:
    """The groups that are really one zero.

    Rounding scatters a zero of order m over a ring of radius 1e-16^(1/m), which for 20 binomial elements is 0.3, but
    leaves the ring's mean in place. Groups are tried from the widest down, each at its mean.
    """
    from scipy.cluster.hierarchy import linkage, to_tree

    if len(zeros) < 2:
        return []
    currents, groups = currents_with(zeros), []
    distances = np.abs(zeros[:, None] - zeros)[np.triu_indices(len(zeros), 1)]
    waiting = [to_tree(linkage(distances))]
    while waiting:
        if (node := waiting.pop()).is_leaf():
            continue
        members, joined = node.pre_order(), zeros.copy()
        joined[members] = zeros[members].mean()
        if _are_alike(currents_with(joined), currents):
            groups.append(members)
        else:
            waiting += [child for child in (node.left, node.right) if child]
    return groups


def _are_alike(first: Complexes, second: Complexes) -> bool:
    """Whether they differ only by a common factor."""
    scale = np.vdot(first, second) / np.vdot(first, first)
    return bool(np.abs(scale * first - second).max() <= _SAME_CURRENTS)


def _blur(currents: Complexes, zero: complex) -> float:
    """How far rounding the currents can move a simple zero: eps times the sum of |I_n z^n|, over the slope there."""
    if abs(zero) > 1:
        # The reversed polynomial has the reciprocal zero, whose powers cannot overflow.
        currents, zero = currents[::-1], 1 / zero
    orders = np.arange(len(currents))
    powers = zero**orders
    slope = abs((orders * currents)[1:] @ powers[:-1])
    return float(np.finfo(float).eps * np.abs(currents * powers).sum() / max(slope, 1e-300))
