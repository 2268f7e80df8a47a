"""How far each algorithm's defaults end behind the best of a small grid of its own parameters.

If the defaults suit one control and not another, a comparison of algorithms only measures that.
"""

import argparse
from itertools import product
from statistics import median

from threadpoolctl import threadpool_limits

import synth
from synth.spec import load_spec

TARGET_DB, THINNING_TARGET_DB = 2.0, 0.7
#: A run of CMA-ES takes ten times as long as the others'.
SEEDS, CMAES_SEEDS = 5, 3
COUPLED = {"kind": "dipole", "axis": "y", "coupled": True}


def case(array, control, evaluations=20_000, nulls=(), **goal):
    goal["nulls"] = [{"angle_deg": angle} for angle in nulls]
    return {"array": array, "control": {"kind": control}, "goal": goal, "evaluations": evaluations}


PROBLEMS = {
    "64 amplitudes": case({"n": 64}, "amplitude"),
    "24 amplitudes, two nulls": case({"n": 24}, "amplitude", nulls=(25, 40)),
    "40 amplitudes, difference": case({"n": 40}, "amplitude", pattern="difference"),
    "30 amplitudes, short budget": case({"n": 30}, "amplitude", 3000),
    "20 complex weights, a null": case({"n": 20}, "complex", nulls=(35,)),
    "16 phases, a null": case({"n": 16}, "phase", 10_000, nulls=(30,)),
    "22 phases, steered": case({"n": 22}, "phase", 10_000, nulls=(-25,), steer_deg=15),
    "32 phases, two nulls": case({"n": 32}, "phase", nulls=(20, -35)),
    "17 positions": case({"n": 17}, "position"),
    "method of moments": case({"n": 20}, "mom", 2000),
    "thinned ring of 60": case({"kind": "circular", "n": 60}, "thinning"),
    "thinned line of 100": case({"n": 100}, "thinning"),
    "flat top, 20 complex weights": case({"n": 20}, "complex", pattern="shaped"),
    "cosecant, 20 complex weights": case({"n": 20}, "complex", pattern="shaped", shape={"kind": "cosecant"}),
}
#: No constant was chosen on these. Whoever tunes on one moves it to the table above, and adds another here.
HELD_OUT = {
    "ring of 24 amplitudes": case({"kind": "circular", "n": 24}, "amplitude"),
    "12 complex weights, steered": case({"n": 12}, "complex", 10_000, nulls=(-20,), steer_deg=25),
    "14 phases, two nulls": case({"n": 14}, "phase", 10_000, nulls=(28, 47)),
    "thinned ellipse of 80": case({"kind": "elliptical", "n": 80, "spacing": 0.4}, "thinning"),
    "10 × 10 grid, complex": case({"kind": "rectangular", "nx": 10, "ny": 10}, "complex", 10_000),
    "4 concentric rings, amplitudes": case({"kind": "concentric", "rings": 4}, "amplitude", 10_000),
    "12 coupled dipoles, complex": case({"n": 12, "element": COUPLED}, "complex", 10_000, steer_deg=25),
}

#: Every combination is tried, and the parameters that are not named keep their defaults.
GRIDS = {
    "ga": {"population": (30, 80, 200), "mutation_size": (0.005, 0.03, 0.15)},
    "de": {"f": (0.4, 0.6, 0.8), "cr": (0.2, 0.6, 0.95)},
    "mde": {"f": (0.05, 0.15, 0.4, 0.9), "cr": (0.1, 0.5, 0.9)},
    "pso": {"inertia": (0.5, 0.65, 0.8), "max_velocity": (0.01, 0.05, 0.2)},
    "apso": {"alpha": (0.02, 0.1, 0.5), "beta": (0.2, 0.5, 0.8)},
    "csa": {"pa": (0.05, 0.25, 0.8), "step": (0.1, 0.8)},
    "cmaes": {"population": (12, 60), "sigma": (0.1, 0.4)},
}
#: Bits have no mutation size, and a velocity of another kind.
THINNING_GRIDS = GRIDS | {
    "ga": {"population": (30, 80, 200), "mutation": (0.005, 0.02, 0.05)},
    "pso": {"population": (20, 50, 120), "max_log_odds": (3, 4, 6)},
}


def is_thinning(spec):
    return spec["control"]["kind"] == "thinning"


def grid_of(name, spec):
    axes = (THINNING_GRIDS if is_thinning(spec) else GRIDS)[name]
    # A stated step would hold for phases and amplitudes alike, which would handicap the grid under complex control.
    fine_steps = getattr(load_spec({**spec, "algorithm": {"name": name}}).algorithm, "fine_steps", None)
    kept = {} if fine_steps is None else {"fine_steps": fine_steps}
    return [kept | dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


def final_cost(spec):
    return synth.run(spec).cost


def median_cost(spec, name, parameters, seeds):
    algorithm = {"name": name, **parameters}
    return median(final_cost({**spec, "algorithm": algorithm, "seed": seed}) for seed in range(1, seeds + 1))


def cell(spec, name, seeds):
    """The default's median and how far it is behind the grid's best: in bold if that misses the target."""
    default = median_cost(spec, name, {}, seeds)
    behind = default - min(median_cost(spec, name, parameters, seeds) for parameters in grid_of(name, spec))
    text = f"{default:.1f} ({round(behind, 1) + 0:+.1f})"
    return f"**{text}**" if behind > (THINNING_TARGET_DB if is_thinning(spec) else TARGET_DB) else text


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, help=f"default {SEEDS}, and {CMAES_SEEDS} for CMA-ES")
    parser.add_argument("--algorithms", default=",".join(GRIDS), help="default %(default)s")
    parser.add_argument("--only", default="", help="only the problems whose title holds this")
    flags = parser.parse_args()
    seeds = {name: flags.seeds or (CMAES_SEEDS if name == "cmaes" else SEEDS) for name in flags.algorithms.split(",")}
    print("| problem | " + " | ".join(f"`{name}`" for name in seeds) + " |")
    print("|---" * (1 + len(seeds)) + "|")
    for title, spec in (PROBLEMS | {f"held out: {title}": spec for title, spec in HELD_OUT.items()}).items():
        if flags.only in title:
            print(f"| {title} | " + " | ".join(cell(spec, name, seeds[name]) for name in seeds) + " |", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
