"""Each algorithm's recorded step, as marks and in words. Nothing here decides where a candidate goes.

Members have no numbers on the map, so a sentence numbers only the one that is followed, and names the rest by role.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from synth.optimizers import APSO, CMAES, CSA, DE, GA, MDE, PSO
from synth.optimizers.base import Settings, known
from synth.schema.types import Bools
from synth.studies.landscape.recording import RecordedStep
from synth.web.messages.landscape.marks import OperatorView, in_db, mark, operator_view, shared_mark

#: An ellipse of this many standard deviations holds 86 % of a normal distribution in a plane.
_DEVIATIONS = 2
_GENES = ("horizontal", "vertical")


def explain(settings: Settings, step: RecordedStep) -> OperatorView:
    """A step's marks and sentences. An algorithm that is not known here still shows where each member tries to go."""
    return _OPERATORS.get(type(settings), _any_method)(settings, step)


def _any_method(_: Settings, step: RecordedStep) -> OperatorView:
    marks = [
        mark("Member", "ring", "ink", step.before.places),
        mark("Step", "arrow", "ink", step.before.places, step.candidates),
        mark("Candidate", "diamond", "outcome", step.candidates),
    ]
    sentences = [_contest(step, i, "The candidate", f"member {i + 1}") for i in _members(step)]
    return operator_view(step, "Member", marks, sentences)


def _differential_evolution(settings: DE, step: RecordedStep) -> OperatorView:
    x, working, f = step.before.places, step.working, known(settings.f)
    r1, r2, mutants = (working[name] for name in ("r1", "r2", "donors"))
    bases, best = mutants - f * working["difference"], step.before.costs.argmin()

    def base(i: int) -> str:
        if settings.strategy == "rand/1":
            return "a member picked at random"
        if settings.strategy == "best/1":
            return "the best member"
        return "its own place, since it is the best" if i == best else f"{f:g} of the way from it to the best"

    pull = [mark("To the best", "guide", "second", x, x[best])] if settings.strategy == "current-to-best/1" else []
    marks = [
        mark("Target", "ring", "ink", x),
        *pull,
        mark("Base", "square", "second", bases),
        mark("Difference", "arrow", "third", x[r2], x[r1]),
        mark("F × difference", "arrow", "first", bases, mutants),
        mark("Mutant", "triangle", "first", mutants),
        mark("Trial", "diamond", "outcome", step.candidates),
    ]
    sentences = [
        f"Member {i + 1}'s base is {base(i)}. Adding {f:g} times the difference between two other members "
        f"gives the mutant. {_trial(step, i)}"
        for i in _members(step)
    ]
    return operator_view(step, "Member", marks, sentences)


def _modified_evolution(settings: MDE, step: RecordedStep) -> OperatorView:
    x, mutants = step.before.places, step.working["donors"]
    best = x[step.before.costs.argmin()]
    marks = [
        mark("Target", "ring", "ink", x),
        mark("Base", "square", "second", best),
        mark("Random step", "arrow", "first", best, mutants),
        mark("Mutant", "triangle", "first", mutants),
        mark("Trial", "diamond", "outcome", step.candidates),
    ]
    how = (
        f"base is the best member. There is no difference vector: each gene takes a random step, with a spread of "
        f"{settings.f:g} times the base's distance along that axis."
    )
    return operator_view(step, "Member", marks, [f"Member {i + 1}'s {how} {_trial(step, i)}" for i in _members(step)])


def _trial(step: RecordedStep, i: int) -> str:
    from_mutant = step.working["from_donor"][i]
    taken = f"{_which(from_mutant)} from the mutant"
    return f"The trial takes {taken}{_at_edge(step, i)}. {_contest(step, i, 'It', 'the member')}"


def _particle_swarm(settings: PSO, step: RecordedStep) -> OperatorView:
    before = step.before
    coasted = before.places + step.working["momentum"]
    drawn_back = coasted + step.working["own_pull"]
    aimed = drawn_back + step.working["swarm_pull"]
    marks = [
        mark("Particle", "ring", "ink", before.places),
        mark("Velocity kept", "arrow", "third", before.places, coasted),
        mark("Own pull", "arrow", "first", coasted, drawn_back),
        mark("Own best", "triangle", "first", before.kept),
        mark("Swarm's pull", "arrow", "second", drawn_back, aimed),
        mark("Swarm's best", "square", "second", before.kept[before.kept_costs.argmin()]),
        mark("New velocity", "arrow", "ink", before.places, step.candidates),
    ]
    is_limited = np.abs(aimed - before.places).max(axis=1) > known(settings.max_velocity)

    def sentence(i: int) -> str:
        is_moving = step.working["momentum"][i].any()
        velocity = f"keeps {settings.inertia:g} of its velocity" if is_moving else "carries no velocity over"
        limit = " The velocity limit cuts the sum short." if is_limited[i] else ""
        record = "its best so far" if step.costs[i] < before.kept_costs[i] else "no better than its own best"
        arrival = f"Its new place{_at_edge(step, i)} costs {in_db(step.costs[i])}: {record}."
        if (step.candidates[i] == before.places[i]).all():
            arrival = f"It stays where it is{_at_edge(step, i)}, at {in_db(step.costs[i])}."
        return f"Particle {i + 1} {velocity}. {_pulls(step, i)}{limit} {arrival}"

    return operator_view(step, "Particle", marks, list(map(sentence, _members(step))))


def _pulls(step: RecordedStep, i: int) -> str:
    """A pull is nil at the place that it pulls to, and wherever its coefficient is 0."""
    before = step.before
    own, swarms = (step.working[name][i].any() for name in ("own_pull", "swarm_pull"))
    is_at_own_best = (before.places[i] == before.kept[i]).all()
    if own and swarms:
        return "Its own best place and the swarm's each add a pull of random strength."
    if own:
        return "Only its own best place pulls it."
    if swarms and is_at_own_best:
        return "It is at its own best place, so only the swarm's pulls it."
    if swarms:
        return "Only the swarm's best place pulls it."
    if (before.places[i] == before.kept[before.kept_costs.argmin()]).all():
        return "It is at the swarm's best place, so nothing pulls it."
    return "With these settings nothing pulls it."


def _accelerated_swarm(settings: APSO, step: RecordedStep) -> OperatorView:
    x = step.before.places
    pulled = x + step.working["pull"]
    marks = [
        mark("Particle", "ring", "ink", x),
        mark("Pull", "arrow", "second", x, pulled),
        mark("Swarm's best", "square", "second", step.working["leader"]),
        mark("Random step", "arrow", "first", pulled, pulled + step.working["random_step"]),
        mark("New place", "diamond", "ink", step.candidates),
    ]

    def sentence(i: int) -> str:
        pull = f"goes {settings.beta:g} of the way to the swarm's best place"
        if (x[i] == step.working["leader"]).all():
            pull = "is at the swarm's best place already"
        noise = "a random step" if step.working["random_step"][i].any() else "no random step"
        outcome = f"It moves for better or worse: from {in_db(step.before.costs[i])} to {in_db(step.costs[i])}."
        if (step.candidates[i] == x[i]).all():
            outcome = f"It stays where it is, at {in_db(step.costs[i])}."
        return f"Particle {i + 1} {pull}, and takes {noise}{_at_edge(step, i)}. {outcome}"

    return operator_view(step, "Particle", marks, list(map(sentence, _members(step))))


def _genetic_algorithm(settings: GA, step: RecordedStep) -> OperatorView:
    x, working = step.before.places, step.working
    mothers, fathers, crossed = working["mothers"], working["fathers"], working["crossed"]
    elite_for = dict(zip(working["dropped"].tolist(), working["elites"].tolist(), strict=True))
    marks = [
        mark("Mother", "ring", "second", x[mothers]),
        mark("Father", "square", "third", x[fathers]),
        mark("Crossover", "guide", "ink", x[mothers], crossed, x[fathers]),
        mark("Mutation", "arrow", "first", crossed, working["mutated"]),
        mark("Child", "diamond", "outcome", step.candidates),
    ]

    def crossover(i: int) -> str:
        if mothers[i] == fathers[i]:
            return f"One member was drawn as both parents of child {i + 1}, so crossover only copies it."
        parents = f"Two members are drawn as the mother and father of child {i + 1}."
        shares = working["fathers_share"][i]
        if settings.crossover == "blend":
            across, up = (f"{share:z.2f}".replace("-", "−") for share in shares)
            return f"{parents} Its genes lie {across} and {up} of the way from hers to his."
        cause = "Tossing a coin for each gene" if settings.crossover == "uniform" else "The cut"
        return f"{parents} {cause} gives it {_which(shares)} from him."

    def sentence(i: int) -> str:
        moved = working["mutated"][i] != crossed[i]
        mutation = f"Mutation moves {_which(moved)}"
        fate = "joins the next generation"
        if i in elite_for:
            fate = "is among the worst, so an elite member replaces it"
        return f"{crossover(i)} {mutation}. The child{_at_edge(step, i)} costs {in_db(step.costs[i])} and {fate}."

    starts = x[[elite_for.get(i, mother) for i, mother in enumerate(mothers)]]
    view = operator_view(step, "Child", marks, list(map(sentence, _members(step))), starts)
    # A child may be the very twin of the elite that takes its place.
    return {**view, "kept": [i not in elite_for for i in _members(step)]}


def _cuckoo_search(settings: CSA, step: RecordedStep) -> OperatorView:
    return _flights(step) if "flights" in step.working else _walks(settings, step)


def _flights(step: RecordedStep) -> OperatorView:
    x, best = step.before.places, step.before.costs.argmin()
    marks = [
        mark("Nest", "ring", "ink", x),
        mark("Best nest", "square", "second", x[best]),
        mark("Lévy flight", "arrow", "first", x, x + step.working["flights"]),
        mark("Egg", "diamond", "outcome", step.candidates),
    ]
    sentences = [
        f"A flight is in proportion to the distance from the best nest, so the cuckoo of nest {i + 1} stays there."
        if (x[i] == x[best]).all()
        else f"A cuckoo leaves nest {i + 1} on a Lévy flight, mostly short and now and then very long, in proportion "
        f"to its distance from the best nest{_at_edge(step, i)}. {_contest(step, i, 'Its egg', 'the old one')}"
        for i in _members(step)
    ]
    return operator_view(step, "Nest", marks, sentences)


def _walks(settings: CSA, step: RecordedStep) -> OperatorView:
    """The paper's story of eggs discovered with the chance pa is not told: here a higher pa moves fewer nests."""
    x, working = step.before.places, step.working
    j, k, walks = working["j"], working["k"], working["walks"]
    marks = [
        mark("Nest", "ring", "ink", x),
        mark("Between two nests", "arrow", "third", x[k], x[j]),
        mark("Walk", "arrow", "first", x, x + walks),
        mark("New site", "diamond", "outcome", step.candidates),
        shared_mark("Abandoned nests", "cross", "second", x[(step.after.places != x).any(axis=1)]),
    ]

    def sentence(i: int) -> str:
        moves = working["moves"][i]
        chance = f"Each gene of nest {i + 1} stays as it is with the chance pa = {settings.pa:g}."
        if not moves.any():
            return f"{chance} Both do, so there is no walk."
        if (step.candidates[i] == x[i]).all():
            return f"{chance} The walk that is drawn for {_which(moves)} leads nowhere."
        fate = "the old nest is abandoned" if step.is_kept[i] else "the host stays"
        return (
            f"{chance} Its host walks {working['shares'][i, 0]:.2f} of the difference between two nests, in "
            f"{_which(moves)}{_at_edge(step, i)}. "
            f"The new site costs {_compared(step, i)} the old, so {fate}."
        )

    return operator_view(step, "Nest", marks, list(map(sentence, _members(step))))


def _covariance_adaptation(_: CMAES, step: RecordedStep) -> OperatorView:
    mean, samples, count = step.working["mean"], step.working["samples"], len(step.costs)
    variances, axes = np.linalg.eigh(step.working["covariance"])
    turn = np.linspace(0, 2 * np.pi, 49)
    ellipse = mean + _DEVIATIONS * (np.c_[np.cos(turn), np.sin(turn)] * np.sqrt(variances.clip(0))) @ axes.T
    ranks = step.costs.argsort(kind="stable").argsort()
    is_parent = ranks < count // 2
    marks = [
        mark("Mean", "square", "second", mean),
        shared_mark(f"Ellipse of {_DEVIATIONS}σ", "curve", "second", ellipse),
        mark("Draw", "arrow", "first", mean, samples),
        mark("Mirrored", "guide", "first", samples, step.candidates),
        mark("Sample", "diamond", "ink", step.candidates),
        shared_mark("Better half", "triangle", "third", step.candidates[is_parent]),
    ]

    def sentence(i: int) -> str:
        is_mirrored = ((samples[i] < 0) | (samples[i] > 1)).any()
        mirrored = ", and mirrored back in at the edge" if is_mirrored else ""
        parent = "its draw, outside the edge," if is_mirrored else "it"
        effect = (
            f"{parent} is one of the {count // 2} whose weighted average is" if is_parent[i] else "it has no share in"
        )
        return (
            f"Sample {i + 1} is drawn from a normal distribution, most of which lies in the ellipse{mirrored}. At "
            f"{in_db(step.costs[i])} it ranks {ranks[i] + 1} of {count}, so {effect} the next mean."
        )

    return operator_view(
        step, "Sample", marks, list(map(sentence, _members(step))), np.tile(mean.clip(0, 1), (count, 1))
    )


def _members(step: RecordedStep) -> range:
    return range(len(step.costs))


def _which(genes: Bools) -> str:
    return ("neither gene", f"only the {_GENES[genes.argmax()]} gene", "both genes")[int(genes.sum())]


def _at_edge(step: RecordedStep, i: int) -> str:
    return " (stopped at the edge)" if {0, 1} & set(step.candidates[i].tolist()) else ""


def _compared(step: RecordedStep, i: int) -> str:
    """The candidate's cost against its member's, up to the word before the member's name."""
    cost, rise = step.costs[i], step.costs[i] - step.before.costs[i]
    if not rise:
        return f"{in_db(cost)}, the same as"
    amount = in_db(abs(rise)) if abs(rise) >= 0.005 else "a shade"
    return f"{in_db(cost)}, {amount} {'more' if rise > 0 else 'less'} than"


def _contest(step: RecordedStep, i: int, candidate: str, member: str) -> str:
    return f"{candidate} costs {_compared(step, i)} {member}, so it is {'kept' if step.is_kept[i] else 'rejected'}."


_OPERATORS: dict[type[Settings], Callable[[Any, RecordedStep], OperatorView]] = {
    DE: _differential_evolution,
    MDE: _modified_evolution,
    PSO: _particle_swarm,
    APSO: _accelerated_swarm,
    GA: _genetic_algorithm,
    CSA: _cuckoo_search,
    CMAES: _covariance_adaptation,
}
