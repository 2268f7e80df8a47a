"""A class on loopback, speaking the page's own protocol: a burst of runs, a comparison, and a long soak."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median, quantiles

import psutil

import synth
from tests.servers import ROOT, Client, Server

BURST_SECONDS = 5
COMPARISON = {"array": {"n": 40}, "evaluations": 20_000}
ALGORITHMS = ["ga", "de", "pso", "csa"]


def burst(server, size):
    """Each client has a seed of its own, so a result that reached the wrong one would show."""
    clients, observer = [Client(server.url) for _ in range(size)], Client(server.url)
    started = time.perf_counter()

    def student(seed):
        time.sleep(max(0, started + BURST_SECONDS * seed / size - time.perf_counter()))
        status = clients[seed].outcome("synthesis", {"seed": seed})
        return time.perf_counter() - started, status["view"]["tracks"][0]["result"]["cost"]

    with ThreadPoolExecutor(size) as pool:
        futures, delays = [pool.submit(student, seed) for seed in range(size)], []
        while not all(future.done() for future in futures):
            asked = time.perf_counter()
            observer.post("/api/preview", {"page": "synthesis", "draft": {"array": {"n": 10 + len(delays) % 55}}})
            delays.append(time.perf_counter() - asked)
            time.sleep(0.1)
    finished, costs = zip(*(future.result() for future in futures), strict=True)
    right = sum(cost == synth.run({"seed": seed}).cost for seed, cost in enumerate(costs))
    slider = 1000 * quantiles(delays, n=20)[-1]
    print(f"{right} of {size} right, within {max(finished):.1f} s of the first click; slider p95 {slider:.0f} ms")


def comparison(server):
    lineup = {"entries": [{"algorithm": {"name": name}} for name in ALGORITHMS], "runs": 11}
    command = [sys.executable, "-m", "synth", "compare", "-", "--algorithms", ",".join(ALGORITHMS)]
    ways = {
        "page": lambda: Client(server.url).outcome("compare", {"spec": COMPARISON, "lineup": lineup}, "study"),
        "command line": lambda: subprocess.run(
            command, input=json.dumps(COMPARISON), text=True, capture_output=True, check=True, cwd=ROOT
        ),
    }
    for way, work in ways.items():
        times = []
        for _ in range(3):
            started = time.perf_counter()
            work()
            times.append(time.perf_counter() - started)
        print(f"four algorithms, 11 seeds, N = 40, from the {way}: {median(times):.1f} s")


def soak(server, cache, jobs):
    def one(seed):
        assert Client(server.url).outcome("synthesis", {"seed": seed, "evaluations": 2000})["state"] == "done"

    print("| jobs | server, MB | workers, MB | descriptors | processes | cache, MB |\n|---|---|---|---|---|---|")
    process = psutil.Process(server.process.pid)
    for done in range(0, jobs, 250):
        with ThreadPoolExecutor(6) as pool:
            list(pool.map(one, range(done, done + 250)))
        time.sleep(1)
        workers = server.workers()
        memory = [sum(each.memory_info().rss for each in group) / 1e6 for group in ([process], workers)]
        disk = sum(path.stat().st_size for path in Path(cache).rglob("*") if path.is_file()) / 1e6
        counts = f"{process.num_fds()} | {1 + len(workers)}"
        print(f"| {done + 250} | {memory[0]:.0f} | {memory[1]:.0f} | {counts} | {disk:.1f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["burst", "comparison", "soak"])
    parser.add_argument("--clients", type=int, nargs="+", default=[60], choices=range(2, 201), metavar="2..200")
    flags = parser.parse_args()
    synth.run(COMPARISON)
    print(f"for scale, one run at N = 40 takes {median(synth.run(COMPARISON).seconds for _ in range(5)):.3f} s")
    with tempfile.TemporaryDirectory() as folder, Server(folder) as running:
        if flags.part == "burst":
            for count in flags.clients:
                burst(running, count)
        elif flags.part == "comparison":
            comparison(running)
        else:
            soak(running, folder, 1500)
