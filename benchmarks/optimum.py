"""Time the convex optimum beside a release's: CPU time on one thread, with the costs that each reached.

    python -m benchmarks.optimum PATH_TO_THE_RELEASE [WORD ...]

Words keep only the cases whose titles hold one of them. Each run is a fresh process, and the time leaves out
`import synth`. A release takes minutes on the largest grid.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

#: What a fresh process runs in a checkout. It uses only what every release has.
RUN = """
import json, resource, sys, time
import synth
started = time.process_time()
result = synth.run(json.loads(sys.argv[1]))
seconds, megabytes = time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
print(json.dumps({"seconds": seconds, "megabytes": megabytes, "cost": result.cost, "optimal": result.optimal}))
"""
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
COUPLED = {"kind": "dipole", "axis": "y", "coupled": True}


def grid(side, **more):
    return {"array": {"kind": "rectangular", "nx": side, "ny": side, **more}}


CASES = {
    **{f"{side} x {side}, amplitude": grid(side) for side in (16, 32, 64)},
    "7 x 7, coupled, complex, steered": {
        **grid(7, spacing=0.7, lattice="triangular", element=COUPLED),
        "control": {"kind": "complex"},
        "goal": {"steer_deg": 45, "steer_phi_deg": 45},
    },
    "line of 20, coupled, flat top": {"array": {"n": 20, "element": COUPLED}, "goal": {"pattern": "shaped"}},
}


def measure(checkout, spec):
    """Return the seconds, megabytes, cost and proof of one run of the package in this checkout."""
    command = [sys.executable, "-c", RUN, json.dumps({**spec, "algorithm": {"name": "optimum"}})]
    environment = {**os.environ, **ONE_THREAD, "PYTHONPATH": str(checkout)}
    return json.loads(subprocess.check_output(command, cwd=checkout, env=environment))


def cost_text(run):
    return f"{run['cost']:.3f}" + ("" if run["optimal"] else ", not proved")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", type=Path, help="a checkout of the release")
    parser.add_argument("words", nargs="*", help="keep only the cases whose titles hold one of these")
    arguments = parser.parse_args()
    if not (arguments.release / "synth" / "__init__.py").is_file():
        parser.error(f"{arguments.release} is not a checkout of this project: it has no synth package.")
    print("| case | release, s | now, s | times as fast | release's cost, dB | cost now, dB | peak memory now, MB |")
    print("|---|---|---|---|---|---|---|")
    for title, spec in CASES.items():
        if arguments.words and not any(word in title for word in arguments.words):
            continue
        old, new = (measure(checkout.resolve(), spec) for checkout in (arguments.release, Path(__file__).parents[1]))
        times = f"{old['seconds']:.1f} | {new['seconds']:.1f} | {old['seconds'] / new['seconds']:.1f}"
        print(f"| {title} | {times} | {cost_text(old)} | {cost_text(new)} | {new['megabytes']:.0f} |", flush=True)


if __name__ == "__main__":
    main()
