"""The default search on grids, here and in another checkout: `python -m benchmarks.planar PATH [WORD ...]`.

Both get the same spec, with a gene for each element, and take turns in fresh processes on one thread. Words keep only
the cases whose titles hold one of them.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

#: Each checkout runs this with its own package. The first small run loads SciPy.
RUN = """
import json, resource, sys, time
import synth
from synth.runner import Run
from synth.spec import load_spec

spec = json.loads(sys.argv[1])
synth.run({**spec, "array": {**spec["array"], "nx": 12, "ny": 12}, "evaluations": 100})
started = time.process_time()
run = Run(load_spec(spec))
run.finish()
seconds = time.process_time() - started
cost = run.result().cost
memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
print(json.dumps([seconds, cost, memory]))
"""

#: The evaluations by the number of elements on the longer side. They keep the whole benchmark to a few minutes.
BUDGETS = {16: 20_000, 24: 20_000, 32: 20_000, 48: 5000, 64: 5000}


def case(control, nx, ny=None, goal=None, **array):
    return {
        "array": {"kind": "rectangular", "nx": nx, "ny": ny or nx, **array},
        "control": {"kind": control, "symmetric": False},
        "goal": goal or {},
        "evaluations": BUDGETS[max(nx, ny or nx)],
        "seed": 1,
    }


CASES = {
    **{f"{n} × {n}, {control}": case(control, n) for n in (16, 32, 64) for control in ("complex", "thinning")},
    "steered to 30°, 32 × 32, thinning": case("thinning", 32, goal={"steer_deg": 30}),
    "spacing 0.7, 24 × 24, complex": case("complex", 24, spacing=0.7),
    "oblong, 16 × 48, complex": case("complex", 16, 48),
    "triangular, 32 × 32, thinning": case("thinning", 32, lattice="triangular"),
    "circle of cosine elements, 32 × 32, complex": case("complex", 32, outline="circle", element={"kind": "cosine"}),
    "a null, 32 × 32, complex": case("complex", 32, goal={"nulls": [{"angle_deg": 30}]}),
}


def measure(checkout, spec):
    """The CPU seconds of the set-up and the search, the exact cost in dB, and the peak memory in MB."""
    environment = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", RUN, json.dumps(spec)]
    return json.loads(subprocess.check_output(command, cwd=checkout, env=environment))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="the checkout to compare with")
    parser.add_argument("words", nargs="*")
    parser.add_argument("--evaluations", type=int, help="one budget for every case")
    arguments = parser.parse_args()
    if not (arguments.release / "synth").is_dir():
        parser.error(f"{arguments.release} is not a checkout: it has no folder named synth.")
    print("| case | evaluations | CPU s | speed-up | cost, dB | release's cost, dB | memory, MB |")
    print("|---|---|---|---|---|---|---|")
    for title, problem in CASES.items():
        if arguments.words and not any(word in title for word in arguments.words):
            continue
        spec = problem | {"evaluations": arguments.evaluations or problem["evaluations"]}
        old_seconds, old_cost, _ = measure(arguments.release.resolve(), spec)
        seconds, cost, memory = measure(Path(__file__).resolve().parents[1], spec)
        speed = f"{spec['evaluations']:,} | {seconds:.2f} | {old_seconds / seconds:.1f}"
        print(f"| {title} | {speed} | {cost:.2f} | {old_cost:.2f} | {memory:.0f} |", flush=True)
