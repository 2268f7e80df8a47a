"""How far the default search ends above the optimum, on planar arrays and shaped beams at their default goals."""

from statistics import median

from threadpoolctl import threadpool_limits

import synth

SEEDS = 3
TARGETS_DB = {"amplitude": 2, "complex": 7}
PROBLEMS = {
    **{f"{rings} concentric rings": {"array": {"kind": "concentric", "rings": rings}} for rings in (5, 9)},
    **{f"{n} × {n} grid": {"array": {"kind": "rectangular", "nx": n, "ny": n}} for n in (10, 16)},
    "ring of 20": {"array": {"kind": "circular"}},
    **{
        f"{title}, N = {n}": {"array": {"n": n}, "goal": {"pattern": "shaped", "shape": {"kind": kind}}}
        for kind, title in (("flat", "flat top"), ("cosecant", "cosecant"))
        for n in (20, 32)
    },
}


def cell(problem, control):
    """The median gap in dB, in bold if it misses the target."""
    spec = {**problem, "control": {"kind": control}}
    try:
        optimum = synth.run({**spec, "algorithm": {"name": "optimum"}}).cost
    except synth.InputError:
        return "impossible"
    gap = median(synth.run({**spec, "seed": seed}).cost for seed in range(1, SEEDS + 1)) - optimum
    return f"**{gap:.1f}**" if gap > TARGETS_DB[control] else f"{gap:.1f}"


if __name__ == "__main__":
    with threadpool_limits(1):
        print("| problem | amplitude, target 2 dB | complex, target 7 dB |\n|---|---|---|")
        for title, problem in PROBLEMS.items():
            print(f"| {title} | " + " | ".join(cell(problem, control) for control in TARGETS_DB) + " |", flush=True)
