"""The functions that scripts call."""

import importlib
import math
import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from synth.analysis import Analysis, analyse, open_design
from synth.files import MAX_FILE_BYTES, PATTERN_SIZE, PatternOptions, ReadOptions
from synth.files.element_patterns import ElementPattern, open_element
from synth.files.layouts import Layout, open_layout
from synth.open_problem import OpenProblem
from synth.result import Result
from synth.runner import Run
from synth.schema.arguments import check_progress, checked_call, items_of, whole_number, wrong_type
from synth.schema.errors import InputError
from synth.schema.validation import parse
from synth.solvers.lower_bound import find_lower_bound
from synth.solvers.step import Step
from synth.spec import Spec
from synth.studies.batch import Outcome, outcome_of, outcomes, results
from synth.studies.choices import Choices, Given
from synth.studies.compare.comparison import Comparison, ComparisonSettings, ComparisonStudy
from synth.studies.papers.cases import PAPERS
from synth.studies.papers.reproduction import PaperRow, Reproduction

#: Called now and then with the share of the work that is done.
Progress = Callable[[float], None] | None

#: The spacing and the frequency are arguments of their own.
CORRECTIONS = [name for name in ReadOptions.model_fields if name not in ("spacing", "frequency_hz")]
#: Those that bear on positions.
LAYOUT_CORRECTIONS = [
    name for name in CORRECTIONS if name not in ("amplitude_unit", "phase_unit", "phase_bits", "conjugate")
]
ELEMENT_CORRECTIONS = [name for name in PatternOptions.model_fields if name != "frequency_hz"]


@checked_call()
def run(spec: Spec | Mapping[str, Any], *, algorithm: Given | None = None, progress: Progress = None) -> Result:
    """Synthesize one design.

    Args:
        spec: The array, the control, the goal and the search. Every field has a default, so ``{}`` is a spec.
        algorithm: Takes the place of the spec's. It is a name, a dict with a name and parameters, or your own
            ``search(costs, size, budget, rng)``, which calls ``costs(rows)`` on rows of ``size`` genes from 0 to 1.
            Its evaluations are counted, its best is kept, and it is ended at the budget.
            ``costs.first_population(count)`` gives it rows from the region that our algorithms start in.
        progress: Called now and then with the share done, from 0 to 1.

    Raises:
        InputError: The spec is bad, or your search gave ``costs`` bad rows. Its own exceptions pass through.

    >>> result = run({"array": {"n": 20}, "goal": {"mainlobe_deg": 17}}, algorithm="optimum")
    >>> round(result.metrics.sll_db)
    -33
    >>> def guess(costs, size, budget, rng):
    ...     while True:
    ...         costs(costs.first_population(100))
    >>> run({"evaluations": 1000}, algorithm=guess).evaluations
    1000
    """
    check_progress(progress)
    given = parse(Spec, spec)
    choices = Choices(given)
    if algorithm is not None:
        chosen = parse(Spec, {"algorithm": choices.algorithm(algorithm)}).algorithm
        given = given.model_copy(update={"algorithm": chosen})

    def report(step: Step) -> bool:
        if progress:
            progress(step.progress)
        return True

    search = Run(given.filled(), searches=choices.searches)
    search.finish(report)
    return search.result()


@checked_call()
def problem(spec: Spec | Mapping[str, Any]) -> OpenProblem:
    """The spec's problem, for any optimization library. Nothing limits its evaluations.

    Args:
        spec: As for ``run``. Only its array, control and goal matter.

    Returns:
        An object with ``size``, the number of genes, each from 0 to 1; ``costs(population)``, which gives a cost in
        dB for each row; ``first_population(count, rng)``, which gives rows from the region that our algorithms start
        in; and ``result(genes)``, which gives the Result of one row.

    >>> import numpy as np
    >>> line = problem({"array": {"n": 20}})
    >>> population = line.first_population(50, np.random.default_rng(1))
    >>> best = population[line.costs(population).argmin()]
    >>> line.size, line.result(best).evaluations
    (10, 50)
    """
    return OpenProblem(parse(Spec, spec))


@checked_call()
def compare(
    spec: Spec | Mapping[str, Any],
    algorithms: Sequence[Given] | str = ("ga", "de", "pso"),
    runs: int = 11,
    *,
    workers: int = 1,
    progress: Progress = None,
) -> Comparison:
    """Run several algorithms on one problem, with equal budgets and many seeds, and test which are better.

    Args:
        spec: As for ``run``. Its ``evaluations`` are each run's budget, and its seed gives every run's own.
        algorithms: Two to eight. Each is a name, a dict such as ``{"name": "de", "f": 0.9, "label": "bold"}``, or
            your own search function as for ``run``, whose ``__name__`` is its label.
        runs: How many runs each gets.
        workers: More than one starts processes, so a script then needs the ``if __name__ == "__main__"`` guard.
            Your own functions always run in this process.
        progress: Called after each run with the share done.

    >>> comparison = compare({"evaluations": 500}, ["ga", {"name": "de", "label": "mine"}], runs=3)
    >>> [entry["label"] for entry in comparison.entries]
    ['GA', 'mine']
    """
    check_progress(progress)
    workers = whole_number("workers", workers)
    given = parse(Spec, spec)
    choices = Choices(given)
    listed = algorithms.split(",") if isinstance(algorithms, str) else items_of("algorithms", algorithms)
    entries = [choices.entry(item, index) for index, item in enumerate(listed)]
    study = ComparisonStudy(given, parse(ComparisonSettings, {"entries": entries, "runs": runs}))
    finished: dict[int, Outcome] = {}
    best, lowest = None, math.inf
    with ThreadPoolExecutor(1) as aside:
        if workers > 1:
            # This process only waits for its workers, and the verdict needs an import that takes seconds.
            aside.submit(importlib.import_module, "scipy.stats")
        for index, result in enumerate(results(study.specs, workers, progress, choices.searches)):
            finished[index] = outcome_of(result)
            if result.cost is not None and result.cost < lowest:
                best, lowest = result, result.cost
    bound = find_lower_bound(study.spec.problem())
    return study.summary(finished, bound.optimum_db if bound else None).model_copy(update={"best": best})


@checked_call(*CORRECTIONS)
def analyze(
    file: str | os.PathLike[str],
    spacing: float | None = None,
    frequency: float | None = None,
    *,
    element: Mapping[str, Any] | None = None,
    **corrections: Any,
) -> Analysis:
    """Read a file of weights or positions, or a saved result, and give its figures.

    Args:
        file: Its path. docs/files.md lists the formats, and the ``notes`` of the answer say how it was read.
        spacing: In wavelengths, for a file without positions. The default is the file's own, or else 0.5.
        frequency: In hertz. It turns positions in m, cm or mm into wavelengths.
        element: As a spec's ``array.element``. It takes the place of a saved result's own.
        corrections: The options of docs/files.md, such as ``phase_unit="rad"``, ``phase_bits=6`` or ``conjugate=True``.

    Raises:
        InputError: The file cannot be read, or could mean two things. The message says which option settles it.

    >>> analysis = analyze("weights.csv")
    >>> round(analysis.metrics.sll_db), round(analysis.metrics.peak_deg)
    (-25, 20)
    """
    chosen = None if element is None else parse(Spec, {"array": {"element": element}}).array.element
    return analyse(open_design(read_file(file), chosen, spacing=spacing, frequency_hz=frequency, **corrections))


@checked_call(*LAYOUT_CORRECTIONS)
def read_layout(file: str | os.PathLike[str], frequency: float | None = None, **corrections: Any) -> Layout:
    """Read the positions in a file, for a spec's ``{"kind": "custom", "positions": layout.positions}``.

    Args:
        file: Its path.
        frequency: In hertz. It turns m, cm or mm into wavelengths.
        corrections: The options of docs/files.md, such as ``length_unit="mm"``.

    >>> layout = read_layout("layout.csv", frequency=100e6)
    >>> result = run({"array": {"kind": "custom", "positions": layout.positions}, "evaluations": 200})
    """
    return open_layout(read_file(file), frequency_hz=frequency, **corrections)


@checked_call(*ELEMENT_CORRECTIONS)
def read_element(file: str | os.PathLike[str], frequency: float | None = None, **corrections: Any) -> ElementPattern:
    """Read a table of angle and gain, for a spec's ``{"array": {"element": pattern.element}}``.

    Args:
        file: Its path.
        frequency: In hertz. It chooses the pattern, if the file has several.
        corrections: The options for element patterns in docs/files.md, such as ``gain_unit="power"``.

    >>> patch = read_element("patch.csv")
    >>> result = run({"array": {"element": patch.element}, "evaluations": 200})
    """
    return open_element(read_file(file, PATTERN_SIZE.file_bytes), frequency_hz=frequency, **corrections)


@checked_call()
def reproduce(papers: Sequence[int] = tuple(PAPERS), *, workers: int = 1, progress: Progress = None) -> list[PaperRow]:
    """Run the papers' cases, and give the table of the Papers page, a dict a case. All five take minutes.

    Args:
        papers: Their numbers, from 1 to 5.
        workers: As for ``compare``.
        progress: Called after each run with the share done.

    >>> rows = reproduce([1])  # doctest: +SKIP
    >>> rows[0]["claim"], rows[0]["ours"]["metrics"]  # doctest: +SKIP
    """
    check_progress(progress)
    workers = whole_number("workers", workers)
    numbers = [whole_number(f"papers[{index}]", number) for index, number in enumerate(items_of("papers", papers))]
    reproduction = Reproduction(numbers)
    return reproduction.rows(outcomes(reproduction.specs, workers, progress))


def read_file(path: str | os.PathLike[str], most_bytes: int = MAX_FILE_BYTES) -> bytes:
    """Return a file's bytes, or just enough of them to show that it is past the limit."""
    if not isinstance(path, str | os.PathLike):
        raise wrong_type("file", path, "the path of a file")
    try:
        with Path(path).open("rb") as stream:
            return stream.read(most_bytes + 1)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"Cannot read {path}: {getattr(error, 'strerror', None) or error}.", code="unreadable"
        ) from None
