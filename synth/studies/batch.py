"""Run many specs, here or in worker processes, keeping only what a study needs of each."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from typing import NotRequired, cast

import numpy as np
from threadpoolctl import threadpool_limits
from typing_extensions import TypedDict

from synth.dumps import MetricsDump, NoticeDump
from synth.result import Result
from synth.runner import Run, shared_problem
from synth.schema.text import Audience, worded_for
from synth.solvers.user.search import Search
from synth.spec import Spec, is_stock

MAX_RUNS = 101


class Outcome(TypedDict):
    """The part of a result that a study needs."""

    cost: float | None
    evaluations: int
    seconds: float
    history: list[list[float]]
    metrics: MetricsDump
    missed: list[str]
    misses: list[NoticeDump]
    #: What an earlier release stored lacks it.
    started_outside: NotRequired[bool]


class Spread(TypedDict):
    """The extremes and the quartiles of a set of values."""

    lowest: float
    q1: float
    median: float
    q3: float
    highest: float


def stream_seed(seed: int, *place: int) -> int:
    """An independent seed for one run of a study. It depends on nothing but the run's place."""
    return int(np.random.SeedSequence(seed, spawn_key=place).generate_state(1)[0])


def outcome(
    spec: Spec, should_stop: Callable[[], bool] = lambda: False, audience: Audience = lambda _: None
) -> Outcome | None:
    """Run a spec and return its outcome, or None if it was stopped: part of a run cannot be compared fairly."""
    run = Run(spec, shared_problem(spec))
    run.finish(lambda _: not should_stop())
    return outcome_of(worded_for(audience, run.result())) if run.ended_by else None


def outcome_of(result: Result) -> Outcome:
    """The fields of a result that a study needs, as plain data."""
    return cast(Outcome, result.model_dump(mode="json", include=set(Outcome.__annotations__)))


def results(
    specs: Sequence[Spec], workers: int, progress: Callable[[float], None] | None, searches: Mapping[str, Search] = {}
) -> Iterator[Result]:
    """Run the specs and yield their results in order. ``progress`` is called with the share that is done.

    A user's own code runs in this process, since a worker could not import it from a notebook.
    """
    with ExitStack() as stack:
        # One BLAS thread, as in a worker, so that sums round the same way.
        stack.enter_context(threadpool_limits(1))
        shared = [spec for spec in specs if is_stock(spec.algorithm)]
        from_pool = None
        if workers > 1 and shared:
            pool = ProcessPoolExecutor(min(workers, len(shared)), multiprocessing.get_context("spawn"), _prepare_worker)
            stack.callback(pool.shutdown, cancel_futures=True)
            from_pool = pool.map(_result, shared)
        for done, spec in enumerate(specs, start=1):
            yield next(from_pool) if from_pool and is_stock(spec.algorithm) else _result(spec, searches)
            if progress:
                progress(done / len(specs))


def outcomes(specs: Sequence[Spec], workers: int, progress: Callable[[float], None] | None) -> dict[int, Outcome]:
    """Run the specs and return their outcomes, by each spec's index."""
    return dict(enumerate(map(outcome_of, results(specs, workers, progress))))


def _result(spec: Spec, searches: Mapping[str, Search] = {}) -> Result:
    run = Run(spec, shared_problem(spec), searches)
    run.finish()
    return run.result()


def _prepare_worker() -> None:
    # Ctrl-C reaches the whole process group; a worker should end at once and in silence.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threadpool_limits(1)


def spread(values: Sequence[float | None]) -> Spread | None:
    """The extremes and quartiles of the values that are not None, or None if there are none."""
    known = [value for value in values if value is not None]
    if not known:
        return None
    lowest, q1, median, q3, highest = np.percentile(known, [0, 25, 50, 75, 100]).tolist()
    return {"lowest": lowest, "q1": q1, "median": median, "q3": q3, "highest": highest}


def figure(found: Outcome, name: str) -> float | None:
    """One number from an outcome: its cost, its seconds, its worst null, or any of its metrics."""
    if name == "worst_null_db":
        return max(found["metrics"]["null_depths_db"], default=None)
    if name == "cost":
        return found["cost"]
    if name == "seconds":
        return found["seconds"]
    # What an earlier release stored lacks the newer metrics.
    value: float | None = found["metrics"].get(name)
    return value
