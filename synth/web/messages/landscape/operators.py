"""Each algorithm's recorded step, as marks with a sentence each. Nothing here decides where a candidate goes.

Members have no numbers on the map, so a sentence numbers only the one that is followed, and names the rest by role.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from synth.optimizers import APSO, CMAES, CSA, DE, GA, LSHADE, MDE, PSO, RandomSearch
from synth.optimizers.base import Settings, known
from synth.schema.types import Bools, Floats, Numbers
from synth.studies.landscape.recording import RecordedStep
from synth.web.messages.landscape.marks import OperatorMark, OperatorView, in_db, mark, operator_view, shared_mark

#: An ellipse of this many standard deviations holds 86 % of a normal distribution in a plane.
_DEVIATIONS = 2
_GENES = ("horizontal", "vertical")


def explain(settings: Settings, step: RecordedStep) -> OperatorView:
    """A step's marks and sentences. An algorithm that is not known here still shows where each member tries to go."""
    return _OPERATORS.get(type(settings), _any_method)(settings, step)


def _any_method(_: Settings, step: RecordedStep) -> OperatorView:
    contests = [f"The candidate {_contest(step, i, 'the member')}" for i in _members(step)]
    marks = [
        _followed(step, "Member"),
        mark("Step", "arrow", "ink", step.before.places, step.candidates, says="It tries this step."),
        mark("Candidate", "diamond", "outcome", step.candidates, says=contests),
    ]
    return operator_view(step, "Member", marks)


def _followed(step: RecordedStep, noun: str) -> OperatorMark:
    sentences = [f"{noun} {i + 1} is here, where the cost is {in_db(step.before.costs[i])}." for i in _members(step)]
    return mark(noun, "ring", "ink", step.before.places, says=sentences)


def _differential_evolution(settings: DE, step: RecordedStep) -> OperatorView:
    x, working, f = step.before.places, step.working, known(settings.f)
    r1, r2, mutants = (working[name] for name in ("r1", "r2", "donors"))
    bases, best = mutants - f * working["difference"], step.before.costs.argmin()

    def base(i: int) -> str:
        if settings.strategy == "rand/1":
            return "The base is a member picked at random."
        if settings.strategy == "best/1":
            return "The base is the best member."
        if i == best:
            return "The base is the target itself, since that is the best member."
        return f"The base lies {f:g} of the way from the target to the best member."

    is_pulled = (x != x[best]).any(axis=1) & (settings.strategy == "current-to-best/1")
    difference = "Two other members are picked at random, and the arrow between them is their difference."
    scaled = f"The difference is multiplied by F = {f:g} and added to the base."
    marks = [
        mark(
            "To the best", "guide", "second", x, x[best], says=_where(is_pulled, "This line leads to the best member.")
        ),
        mark("Base", "square", "second", bases, says=list(map(base, _members(step)))),
        mark("Difference", "arrow", "third", x[r2], x[r1], says=difference),
        mark("F × difference", "arrow", "first", bases, mutants, says=scaled),
    ]
    return _evolution_view(step, marks)


def _modified_evolution(settings: MDE, step: RecordedStep) -> OperatorView:
    best = step.before.places[step.before.costs.argmin()]
    how = f"Each gene takes a random step, with a spread of {settings.f:g} times the base's distance along that axis."
    marks = [
        mark("Base", "square", "second", best, says="The base is the best member."),
        mark("Random step", "arrow", "first", best, step.working["donors"], says=how),
    ]
    return _evolution_view(step, marks)


def _success_history(_: LSHADE, step: RecordedStep) -> OperatorView:
    x, working = step.before.places, step.working
    leaders, mutants, inside, survivors = (working[name] for name in ("leaders", "donors", "inside", "survivors"))
    bases = x + working["f"][:, None] * (x[leaders] - x)
    dropped = np.delete(np.where(step.is_kept[:, None], step.candidates, x), survivors, axis=0)

    def leader(i: int) -> str:
        which = "it is the target itself" if leaders[i] == i else "this line leads to it"
        return f"One of the best {working['leading']} members is picked at random as the leader, and {which}."

    def base(i: int) -> str:
        drawn = f"F = {working['f'][i]:.2f} and CR = {working['cr'][i]:.2f} are drawn near remembered values"
        place = "is the target itself" if leaders[i] == i else "lies F of the way from the target to the leader"
        return f"{drawn}, and the base {place}."

    pairs = np.where(
        working["r2"] < len(x), "Two other members", "Another member and a beaten target from the archive"
    ).tolist()
    differences = [f"{pair} are picked at random, and the arrow between them is their difference." for pair in pairs]
    scaled = [f"The difference is multiplied by F = {f:.2f} and added to the base." for f in working["f"]]
    brought_back = "A gene that is beyond the edge is put half way between the target's and that edge."
    shrinks = f"The population shrinks from {len(x)} to {len(survivors)} by dropping its worst." if len(dropped) else ""
    mutation = [
        mark("To the leader", "guide", "second", x, x[leaders], says=list(map(leader, _members(step)))),
        mark("Base", "square", "second", bases, says=list(map(base, _members(step)))),
        mark("Difference", "arrow", "third", working["subtracted"], x[working["r1"]], says=differences),
        mark("F × difference", "arrow", "first", bases, mutants, says=scaled),
    ]
    view = _evolution_view(step, mutation)
    *earlier, trial = view["marks"]
    marks = [
        *earlier,
        mark(
            "Brought back", "guide", "first", mutants, inside, says=_where(_any_gene(mutants != inside), brought_back)
        ),
        trial,
        shared_mark("Dropped", "cross", "second", dropped, says=shrinks),
    ]
    return {**view, "marks": marks, "survivors": survivors.tolist()}


def _random_search(_: RandomSearch, step: RecordedStep) -> OperatorView:
    how = "A new sample is drawn anywhere on the map, whatever was found before"
    draws = [f"{how}, and costs {in_db(cost)}." for cost in step.costs]
    marks = [_followed(step, "Sample"), mark("New sample", "diamond", "ink", step.candidates, says=draws)]
    return operator_view(step, "Sample", marks)


def _evolution_view(step: RecordedStep, mutation: list[OperatorMark]) -> OperatorView:
    """Every kind of differential evolution begins with a target, and ends with a mutant and a trial."""
    mutants = step.working["donors"]
    targets = [
        f"Member {i + 1}, at {in_db(step.before.costs[i])}, is the target: a trial will compete for its place."
        for i in _members(step)
    ]
    ends = [f"The arrow ends at the mutant{_off_the_map(mutant)}." for mutant in mutants]
    trials = [
        f"The trial takes {_which(genes)} from the mutant{_at_edge(step, i)} and {_contest(step, i, 'the target')}"
        for i, genes in enumerate(step.working["from_donor"])
    ]
    marks = [
        mark("Target", "ring", "ink", step.before.places, says=targets),
        *mutation,
        mark("Mutant", "triangle", "first", mutants, says=ends),
        mark("Trial", "diamond", "outcome", step.candidates, says=trials),
    ]
    return operator_view(step, "Member", marks)


def _particle_swarm(settings: PSO, step: RecordedStep) -> OperatorView:
    before, working, x = step.before, step.working, step.before.places
    coasted = x + working["momentum"]
    drawn_back = coasted + working["own_pull"]
    aimed = drawn_back + working["swarm_pull"]
    leader = before.kept_costs.argmin()
    is_limited = np.abs(aimed - x).max(axis=1) > known(settings.max_velocity)

    def best_place(i: int, owner: int, visitor: str) -> str:
        place = f"the best place that {visitor} has visited"
        if (x[i] == before.kept[owner]).all():
            return f"It is at {place}, so that place does not pull it."
        return f"This is {place}, where the cost is {in_db(before.kept_costs[owner])}."

    def velocity(i: int) -> str:
        if (step.candidates[i] == x[i]).all():
            return ""
        limit = ", which the velocity limit cuts short" if is_limited[i] else ""
        return f"The sum of its arrows is its new velocity{limit}{_at_edge(step, i)}."

    kept = _where(_any_gene(working["momentum"]), f"It keeps {settings.inertia:g} of its last velocity.")
    own_best = [best_place(i, i, "it") for i in _members(step)]
    own_pull = _where(_any_gene(working["own_pull"]), "Its own best place adds a pull of random strength.")
    swarms_best = [best_place(i, int(leader), "any particle") for i in _members(step)]
    swarms_pull = _where(_any_gene(working["swarm_pull"]), "The swarm's best place adds a pull of random strength.")
    marks = [
        _followed(step, "Particle"),
        mark("Velocity kept", "arrow", "third", x, coasted, says=kept),
        mark("Own best", "triangle", "first", before.kept, says=own_best),
        mark("Own pull", "arrow", "first", coasted, drawn_back, says=own_pull),
        mark("Swarm's best", "square", "second", before.kept[leader], says=swarms_best),
        mark("Swarm's pull", "arrow", "second", drawn_back, aimed, says=swarms_pull),
        mark("New velocity", "arrow", "ink", x, step.candidates, says=list(map(velocity, _members(step)))),
        _new_place(step),
    ]
    return operator_view(step, "Particle", marks)


def _accelerated_swarm(settings: APSO, step: RecordedStep) -> OperatorView:
    x, working = step.before.places, step.working
    pulled = x + working["pull"]
    pull = _where(_any_gene(working["pull"]), f"It is pulled {settings.beta:g} of the way to the swarm's best place.")
    noise = _where(_any_gene(working["random_step"]), "A random step is added.")
    leader = "This is the best place that any particle has visited."
    marks = [
        _followed(step, "Particle"),
        mark("Swarm's best", "square", "second", working["leader"], says=leader),
        mark("Pull", "arrow", "second", x, pulled, says=pull),
        mark("Random step", "arrow", "first", pulled, pulled + working["random_step"], says=noise),
        _new_place(step),
    ]
    return operator_view(step, "Particle", marks)


def _new_place(step: RecordedStep) -> OperatorMark:
    def sentence(i: int) -> str:
        old, new = in_db(step.before.costs[i]), in_db(step.costs[i])
        if (step.candidates[i] == step.before.places[i]).all():
            return f"It stays where it is{_at_edge(step, i)}, at {new}."
        return f"It moves here{_at_edge(step, i)} for better or worse: from {old} to {new}."

    return mark("New place", "diamond", "ink", step.candidates, says=list(map(sentence, _members(step))))


def _genetic_algorithm(settings: GA, step: RecordedStep) -> OperatorView:
    x, working = step.before.places, step.working
    mothers, fathers, crossed = working["mothers"], working["fathers"], working["crossed"]
    elite_for = dict(zip(working["dropped"].tolist(), working["elites"].tolist(), strict=True))
    has_mutated = working["mutated"] != crossed

    def crossover(i: int) -> str:
        shares = working["fathers_share"][i]
        if mothers[i] == fathers[i]:
            return ""
        if settings.crossover == "blend":
            across, up = (f"{share:z.2f}".replace("-", "−") for share in shares)
            return f"Crossover puts the two genes {across} and {up} of the way from the mother's to the father's."
        cause = "Tossing a coin for each gene" if settings.crossover == "uniform" else "The cut"
        return f"{cause} gives the child {_which(shares)} from the father."

    def child(i: int) -> str:
        mutation = "" if has_mutated[i].any() else "has no mutation, "
        fate = "is among the worst, so an elite member replaces it" if i in elite_for else "joins the next generation"
        return f"The child{_at_edge(step, i)} {mutation}costs {in_db(step.costs[i])} and {fate}."

    crossovers = list(map(crossover, _members(step)))
    mutations = [f"Mutation moves {_which(genes)} at random." if genes.any() else "" for genes in has_mutated]
    marks = [
        *(_tournaments(settings, step) if settings.selection == "tournament" else _roulette(settings, step)),
        mark("Crossover", "guide", "ink", x[mothers], crossed, x[fathers], says=crossovers),
        mark("Mutation", "arrow", "first", crossed, working["mutated"], says=mutations),
        mark("Child", "diamond", "outcome", step.candidates, says=list(map(child, _members(step)))),
    ]
    starts = x[[elite_for.get(i, mother) for i, mother in enumerate(mothers)]]
    # A child may be the very twin of the elite that takes its place.
    return {**operator_view(step, "Child", marks, starts), "kept": [i not in elite_for for i in _members(step)]}


def _tournaments(settings: GA, step: RecordedStep) -> list[OperatorMark]:
    draws = f"{settings.tournament_size} random draws from {_mating_pool(step)}"
    mothers = [
        f"A tournament uses no wheel: the mother of child {i + 1} is the best of {draws}." for i in _members(step)
    ]
    return _parents(step, mothers, ["The father wins a second tournament."] * len(mothers))


def _roulette(settings: GA, step: RecordedStep) -> list[OperatorMark]:
    pool, chances = step.working["pool"], step.working["chances"]
    slice_of = {member: number for number, member in enumerate(pool.tolist())}
    hers, his = ([slice_of[parent] for parent in step.working[name].tolist()] for name in ("mothers", "fathers"))
    rule = "the better its rank" if settings.selection == "rank" else "the lower its cost"
    slices = f"Each of {_mating_pool(step)} has a slice of the roulette wheel: {rule}, the wider its slice."
    wheel = shared_mark("Roulette wheel", "wheel", "ink", step.before.places[pool], says=slices)

    def chance(number: int) -> str:
        return (
            f"who ranks {number + 1} of {len(pool)} and had a chance of {100 * chances[number]:.1f}\N{NO-BREAK SPACE}%"
        )

    mother, father = _parents(
        step,
        [f"One spin picks the mother of child {i + 1}, {chance(number)}." for i, number in enumerate(hers)],
        [f"A second spin picks the father, {chance(number)}." for number in his],
    )
    return [{**wheel, "chances": chances.tolist()}, {**mother, "slices": hers}, {**father, "slices": his}]


def _parents(step: RecordedStep, of_mothers: list[str], of_fathers: list[str]) -> list[OperatorMark]:
    x, mothers, fathers = step.before.places, step.working["mothers"], step.working["fathers"]
    twice = "The same member is drawn again as the father, so crossover will only copy it."
    of_fathers = [twice if mothers[i] == fathers[i] else sentence for i, sentence in enumerate(of_fathers)]
    return [
        mark("Mother", "ring", "second", x[mothers], says=of_mothers),
        mark("Father", "square", "third", x[fathers], says=of_fathers),
    ]


def _mating_pool(step: RecordedStep) -> str:
    count = len(step.working["pool"])
    return f"the {count} members" if count == len(step.costs) else f"the {count} members that may mate"


def _cuckoo_search(settings: CSA, step: RecordedStep) -> OperatorView:
    return _flights(step) if "flights" in step.working else _walks(settings, step)


def _flights(step: RecordedStep) -> OperatorView:
    x, best = step.before.places, step.before.costs.argmin()
    flies = (x != x[best]).any(axis=1)
    scale = "A cuckoo's flight is in proportion to its distance from the best nest"
    scales = [f"{scale}, which is here." if does_fly else f"{scale}, so this one stays." for does_fly in flies]
    flight = "The cuckoo takes a Lévy flight, which is mostly short and now and then very long."
    eggs = [f"Its egg{_at_edge(step, i)} {_contest(step, i, 'the old one')}" for i in _members(step)]
    marks = [
        _followed(step, "Nest"),
        mark("Best nest", "square", "second", x[best], says=scales),
        mark("Lévy flight", "arrow", "first", x, x + step.working["flights"], says=_where(flies, flight)),
        mark("Egg", "diamond", "outcome", step.candidates, says=_where(flies, eggs)),
    ]
    return operator_view(step, "Nest", marks)


def _walks(settings: CSA, step: RecordedStep) -> OperatorView:
    """The paper's story of eggs discovered with the chance pa is not told: here a higher pa moves fewer nests."""
    x, working = step.before.places, step.working
    walks, abandoned = (step.candidates != x).any(axis=1), x[(step.after.places != x).any(axis=1)]

    def nest(i: int) -> str:
        chance = f"Each gene of nest {i + 1} stays as it is with the chance pa = {settings.pa:g}"
        if not working["moves"][i].any():
            return f"{chance}, and both do, so there is no walk."
        return f"{chance}, and the draw frees {_which(working['moves'][i])}{'' if walks[i] else ', to no effect'}."

    def site(i: int) -> str:
        fate = "the old nest is abandoned" if step.is_kept[i] else "the host stays"
        return f"The new site{_at_edge(step, i)} costs {_compared(step, i)} the old, so {fate}."

    difference = _where(walks, "Two nests are picked at random, and the arrow between them is their difference.")
    shares = [
        f"The host walks {share:.2f} of that difference, in {_which(genes)}."
        for share, genes in zip(working["shares"][:, 0], working["moves"], strict=True)
    ]
    tally = (
        f"This generation abandons {len(abandoned)} of the {len(x)} nests for better sites." if len(abandoned) else ""
    )
    marks = [
        mark("Nest", "ring", "ink", x, says=list(map(nest, _members(step)))),
        mark("Difference", "arrow", "third", x[working["k"]], x[working["j"]], says=difference),
        mark("Walk", "arrow", "first", x, x + working["walks"], says=_where(walks, shares)),
        mark("New site", "diamond", "outcome", step.candidates, says=_where(walks, list(map(site, _members(step))))),
        shared_mark("Abandoned nests", "cross", "second", abandoned, says=tally),
    ]
    return operator_view(step, "Nest", marks)


def _covariance_adaptation(_: CMAES, step: RecordedStep) -> OperatorView:
    mean, samples, count = step.working["mean"], step.working["samples"], len(step.costs)
    variances, axes = np.linalg.eigh(step.working["covariance"])
    turn = np.linspace(0, 2 * np.pi, 49)
    ellipse = mean + _DEVIATIONS * (np.c_[np.cos(turn), np.sin(turn)] * np.sqrt(variances.clip(0))) @ axes.T
    ranks = step.costs.argsort(kind="stable").argsort()
    is_parent, is_mirrored = ranks < count // 2, _any_gene((samples < 0) | (samples > 1))

    def share(i: int) -> str:
        average = f"The next mean is a weighted average of the best {count // 2}"
        if not is_parent[i]:
            return f"{average}, so this sample has no share in it."
        return f"{average}, and this sample counts{' at its draw, outside the edge' if is_mirrored[i] else ''}."

    centre = f"All the samples are drawn round this mean{_off_the_map(mean)}."
    spread = "They come from a normal distribution, most of which lies in this ellipse."
    draws = [f"This is the random draw of sample {i + 1}." for i in _members(step)]
    mirrored = _where(is_mirrored, "The draw is beyond the edge, so it is mirrored back in.")
    ranked = [f"The sample costs {in_db(step.costs[i])} and ranks {ranks[i] + 1} of {count}." for i in _members(step)]
    marks = [
        mark("Mean", "square", "second", mean, says=centre),
        shared_mark(f"Ellipse of {_DEVIATIONS}σ", "curve", "second", ellipse, says=spread),
        mark("Draw", "arrow", "first", mean, samples, says=draws),
        mark("Mirrored", "guide", "first", samples, step.candidates, says=mirrored),
        mark("Sample", "diamond", "ink", step.candidates, says=ranked),
        shared_mark(
            "Better half", "triangle", "third", step.candidates[is_parent], says=list(map(share, range(count)))
        ),
    ]
    return operator_view(step, "Sample", marks, np.tile(mean.clip(0, 1), (count, 1)))


def _any_gene(rows: Numbers) -> Bools:
    """Whether each row has a gene that is true, or is not zero."""
    return np.asarray(rows.any(axis=1))


def _where(has_mark: Bools, says: str | list[str]) -> list[str]:
    """A sentence for each member that has the mark, and an empty one for each of the others."""
    sentences: list[str] = np.where(has_mark, says, "").tolist()
    return sentences


def _off_the_map(point: Floats) -> str:
    return ", which lies beyond the edge of the map" if point.min() < 0 or point.max() > 1 else ""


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


def _contest(step: RecordedStep, i: int, member: str) -> str:
    return f"costs {_compared(step, i)} {member}, so it is {'kept' if step.is_kept[i] else 'rejected'}."


_OPERATORS: dict[type[Settings], Callable[[Any, RecordedStep], OperatorView]] = {
    DE: _differential_evolution,
    MDE: _modified_evolution,
    PSO: _particle_swarm,
    APSO: _accelerated_swarm,
    GA: _genetic_algorithm,
    CSA: _cuckoo_search,
    CMAES: _covariance_adaptation,
    LSHADE: _success_history,
    RandomSearch: _random_search,
}
