"""A comparison's answer in one line, which says no more than its corrected tests show.

"Cannot be told apart" is not transitive: A may beat C while B differs from neither. So the entries are only ever
split where each one above beats each one below, and the line names every difference that is left inside a tier.
"""

from collections.abc import Mapping, Sequence
from statistics import median

from typing_extensions import TypedDict

from synth.studies.compare.significance import RankTest, fewest_runs, too_few


class Ranking(TypedDict):
    """The entries in tiers that the tests can tell apart, and the same in words."""

    #: Labels, best first. Each entry of a tier beats each one of every later tier. The order in a tier is not proved.
    tiers: list[list[str]]
    sentence: str


def ranking(costs: Mapping[str, Sequence[float]], tests: Sequence[RankTest], planned: int) -> Ranking:
    """The ranking that the pairwise tests support.

    ``costs`` has each entry's final costs by its label, and ``planned`` is how many runs each was to have.
    """
    beaten: dict[str, set[str]] = {label: set() for label, own in costs.items() if own}
    for test in tests:
        if winner := test["winner"]:
            beaten[winner] |= {test["first"], test["second"]} - {winner}
    tiers = _tiers(sorted(beaten, key=lambda label: (-len(beaten[label]), median(costs[label]))), beaten)
    if not tiers:
        return {"tiers": [], "sentence": "No run has a result, so there is nothing to rank."}
    if len(beaten) == 1:
        return {"tiers": tiers, "sentence": f"Only {tiers[0][0]} has a result, so there is nothing to rank."}
    if len(tiers) > 1:
        sentence = f"From best to worst: {'; then '.join(_tier_in_words(tier, beaten) for tier in tiers)}."
    elif any(beaten.values()):
        sentence = f"{_differences(tiers[0], beaten)}; no other pair can be told apart."
    elif all(too_few(len(costs[test["first"]]), len(costs[test["second"]]), len(tests)) for test in tests):
        sentence = (
            f"There are too few runs to tell {_listed(tiers[0])} apart: each needs at least {fewest_runs(len(tests))}."
        )
    else:
        sentence = f"These runs cannot tell {_listed(tiers[0])} apart."
    return {"tiers": tiers, "sentence": sentence + _shortfall(costs, planned)}


def _tiers(order: Sequence[str], beaten: Mapping[str, set[str]]) -> list[list[str]]:
    """The entries, split wherever all those above beat all those below.

    An entry above a split has more wins than any below it, so in the order of their wins no split is missed.
    """
    tiers, start = [], 0
    for end in range(1, len(order) + 1):
        if all(beaten[label].issuperset(order[end:]) for label in order[:end]):
            tiers.append(list(order[start:end]))
            start = end
    return tiers


def _tier_in_words(tier: Sequence[str], beaten: Mapping[str, set[str]]) -> str:
    if len(tier) == 1:
        return tier[0]
    if differences := _differences(tier, beaten):
        return f"{_listed(tier)} ({differences}; no other pair of these can be told apart)"
    return f"{_listed(tier)} (cannot be told apart)"


def _differences(tier: Sequence[str], beaten: Mapping[str, set[str]]) -> str:
    """Who beats whom inside a tier. Entries that beat the same ones share a clause."""
    winners: dict[tuple[str, ...], list[str]] = {}
    for label in tier:
        if losers := tuple(other for other in tier if other in beaten[label]):
            winners.setdefault(losers, []).append(label)
    return "; ".join(
        f"{_listed(own)} {'beats' if len(own) == 1 else 'beat'} {_listed(losers)}" for losers, own in winners.items()
    )


def _shortfall(costs: Mapping[str, Sequence[float]], planned: int) -> str:
    found, wanted = sum(map(len, costs.values())), planned * len(costs)
    if found == wanted:
        return ""
    absent = [label for label, own in costs.items() if not own]
    return f" This rests on {found} of the {wanted} runs{f', with none of {_listed(absent)}' if absent else ''}."


def _listed(labels: Sequence[str]) -> str:
    return " and ".join([", ".join(labels[:-1]), labels[-1]]) if len(labels) > 1 else labels[0]
