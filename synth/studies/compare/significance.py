"""Can these runs tell the algorithms apart? Mann-Whitney rank tests with Holm's correction."""

import math
from collections.abc import Sequence
from itertools import combinations, count

import numpy as np
from typing_extensions import TypedDict

ALPHA = 0.05
#: Costs are exact to 0.01 dB, so closer ones tie.
_DECIMALS = 2


class RankTest(TypedDict):
    """The two-sided Mann-Whitney test of two entries' final costs. ``p_holm`` is corrected for all the pairs."""

    first: str
    second: str
    p_value: float
    p_holm: float
    #: Vargha and Delaney's effect size: the chance that a run of the first ends lower.
    a12: float
    winner: str | None
    sentence: str


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values, in the same order, after Holm's correction for making all of these tests.

    Of m values, the k-th smallest is multiplied by m - k + 1, and raised to the one before it if it then falls below
    that.
    """
    order = np.argsort(p_values)
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.take(p_values, order) * np.arange(len(order), 0, -1))
    return [min(float(p), 1.0) for p in adjusted]


def rank_tests(labels: Sequence[str], costs: Sequence[Sequence[float]]) -> list[RankTest]:
    """A test for each pair of entries that both have runs. ``costs`` has each entry's final costs in dB."""
    from scipy.stats import mannwhitneyu

    pairs = [pair for pair in combinations(range(len(labels)), 2) if all(costs[i] for i in pair)]
    p_values, verdicts = [], list[RankTest]()
    for i, j in pairs:
        a, b = np.round(costs[i], _DECIMALS), np.round(costs[j], _DECIMALS)
        all_tie = np.ptp(np.concatenate([a, b])) == 0
        # With ties SciPy approximates, and for few runs can then give less than any ranking could.
        p_values.append(1.0 if all_tie else max(float(mannwhitneyu(a, b).pvalue), _least_p(a.size, b.size)))
    for (i, j), p_value, corrected in zip(pairs, p_values, holm(p_values), strict=True):
        a, b = np.round(costs[i], _DECIMALS), np.round(costs[j], _DECIMALS)
        a12 = float((1 + np.sign(b - a[:, None]).mean()) / 2)
        better, worse = (i, j) if a12 >= 0.5 else (j, i)
        both, different = f"{labels[i]} and {labels[j]}", corrected <= ALPHA
        if different:
            gap = abs(float(np.median(costs[i]) - np.median(costs[j])))
            sentence = (
                f"{labels[better]} beats {labels[worse]} on this problem and budget: it ends lower in "
                f"{100 * max(a12, 1 - a12):.0f} % of pairings of their runs, and the medians are {gap:.2f} dB "
                f"apart ({_p(corrected)})."
            )
        elif too_few(a.size, b.size, len(pairs)):
            sentence = f"{both}: these runs cannot tell them apart, because there are too few. Use more seeds."
        else:
            sentence = f"{both}: these runs cannot tell them apart ({_p(corrected)}). That does not prove them equal."
        verdicts.append(
            {
                "first": labels[i],
                "second": labels[j],
                "p_value": p_value,
                "p_holm": corrected,
                "a12": a12,
                "winner": labels[better] if different else None,
                "sentence": sentence,
            }
        )
    return verdicts


def too_few(m: int, n: int, pairs: int) -> bool:
    """Whether even a clean sweep of m runs over n would fail the strictest of the tests of this many pairs."""
    return pairs * _least_p(m, n) > ALPHA


def fewest_runs(pairs: int) -> int:
    """The runs that each entry needs before any of this many pairs can have a winner."""
    return next(runs for runs in count(1) if not too_few(runs, runs, pairs))


def _least_p(m: int, n: int) -> float:
    """The two-sided p-value of a clean sweep of m runs over n, which is the lowest that any ranking can give."""
    return min(2 / math.comb(m + n, m), 1.0)


def _p(value: float) -> str:
    return "corrected p < 0.001" if value < 0.001 else f"corrected p = {value:.3f}"
