"""Time and peak memory against N and the budget. Each case is a worker's whole job, in a fresh process.

Words on the command line keep only the cases whose titles hold one of them.
"""

import multiprocessing
import resource
import sys
import time

import numpy as np
from threadpoolctl import threadpool_limits

from synth.spec import load_spec
from synth.web.plans.pages import RunPlan
from synth.web.plans.work import execute


def grid(side):
    return {"array": {"kind": "rectangular", "nx": side, "ny": side}}


def shaped(kind, **shape):
    goal = {"pattern": "shaped", "shape": {"kind": kind, **shape}}
    return {"array": {"n": 32}, "control": {"kind": "complex"}, "goal": goal, "algorithm": {"name": "optimum"}}


CASES = [
    *((f"line of {n:,}", {"array": {"n": n}}, budget) for n in (200, 2000) for budget in (20_000, 200_000)),
    ("line of 2,000, spacing 5, complex", {"array": {"n": 2000, "spacing": 5}, "control": {"kind": "complex"}}, 1000),
    ("line of 2,000, population 1,000", {"array": {"n": 2000}, "algorithm": {"population": 1000}}, 5000),
    ("ring of 2,000", {"array": {"kind": "circular", "n": 2000}, "goal": {"steer_deg": 20}}, 5000),
    *(
        (f"{side} x {side}, {control}", grid(side) | {"control": {"kind": control}}, 20_000)
        for side in (16, 64)
        for control in ("amplitude", "thinning", "complex")
    ),
    ("16 x 16, optimum, 22° region", grid(16) | {"goal": {"mainlobe_deg": 22}, "algorithm": {"name": "optimum"}}, None),
    ("64 x 64, optimum", grid(64) | {"algorithm": {"name": "optimum"}}, None),
    (
        "flat top, line of 32, optimum",
        shaped("flat", from_deg=12.5, to_deg=37.5, ripple_db=1.2, transition_deg=6),
        None,
    ),
    ("cosecant, line of 32, optimum", shaped("cosecant"), None),
    ("35 concentric rings, 3,941 amplitudes", {"array": {"kind": "concentric", "rings": 35}}, 2000),
]


def job(spec):
    threadpool_limits(1)
    started = time.process_time()
    execute(RunPlan(load_spec(spec)).tasks[0].payload, lambda _: None, lambda: False)
    return time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def product_seconds(spec):
    """The bare matrix products of the same run: a row a candidate, a column a probe."""
    problem = load_spec(spec).problem()
    left = np.ones((50, problem.encoding.space.size), np.float32)
    right = np.ones((left.shape[1], len(problem.cost.directions)), np.float32)
    started = time.process_time()
    for _ in range(20):
        left @ right
    return (time.process_time() - started) / 1000 * spec["evaluations"]


if __name__ == "__main__":
    threadpool_limits(1)
    print("| case | evaluations | CPU seconds | bare matrix products, s | peak memory, MB |\n|---|---|---|---|---|")
    for title, problem, budget in CASES:
        if sys.argv[1:] and not any(word in title for word in sys.argv[1:]):
            continue
        spec = {**problem, "evaluations": budget or 1}
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            seconds, memory = pool.apply(job, [spec])
        bare = f"{product_seconds(spec):.2f}" if title.startswith("line") and budget >= 20_000 else ""
        print(f"| {title} | {f'{budget:,}' if budget else ''} | {seconds:.2f} | {bare} | {memory:.0f} |", flush=True)
