"""Running solvers over a set of instances, under limits, and judging every answer."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path

from hardball.core.errors import InputError
from hardball.core.problems.clustering import Clustering
from hardball.core.scratch import scratch_folder
from hardball.formats.files import extension
from hardball.instances import Instance, checksum, library, load
from hardball.instances.sets import ANSWERS, INSTANCES, KEY_ENDING, MANIFEST
from hardball.verify.benchmarking.one_run import Conditions, Run, run_once
from hardball.verify.benchmarking.programs import Solver, parse_solver
from hardball.verify.benchmarking.resuming import Row, drop_stale_rows
from hardball.verify.running.runner import Progress, open_runner

__all__ = ["Run", "bench"]

LIBRARY = "library:"


def bench(
    instances: Iterable[str | Path],
    solvers: Sequence[str] = ("auto",),
    *,
    time_limit: float = 60,
    memory_limit: float = 4000,
    jobs: int | None = 1,
    scheduler: str | None = None,
    journal: str | Path | None = None,
    progress: Progress | None = None,
    notify: Callable[[str], None] | None = None,
) -> list[Run]:
    """Run each solver on each instance, in a process of its own, and judge its answer.

    Solvers get blind copies. Neither writing those nor compiling hardball's own kernels is measured.

    Parameters
    ----------
    instances
        Files, folders of files, sets, or ``library:GRADE``. ``NAME.key.json`` beside a file is its key.
    solvers
        hardball's methods, or ``NAME=COMMAND`` with placeholders such as ``{cnf}``.
    time_limit, memory_limit
        Seconds of wall time, and megabytes, for each run.
    jobs
        How many runs go at once. None is one on every core.
    scheduler
        The address of a Dask scheduler, whose workers are used instead.
    journal
        A file that takes each result as it arrives. The same call resumes from it, and repeats only the runs whose
        solver has changed or that failed through no fault of the solver.
    progress
        Called after each run with the number done and the total.
    notify
        Called with each line that says what a resumed call reuses and repeats.

    Returns
    -------
    list of Run
        By instance, and then by solver.

    Raises
    ------
    InputError
        If an instance, a solver or a limit is not usable, or the journal belongs to another benchmark.

    References
    ----------
    docs/benchmarks.md

    Examples
    --------
    >>> [(run.answer, run.status) for run in bench(["library:coloring-12-no"], ["sat"])]
    [('no', 'correct')]
    """
    if not (time_limit > 0 and memory_limit > 0):
        raise InputError("the time and memory limits must be above 0")
    programs = [parse_solver(solver) for solver in solvers]
    if len({program.name for program in programs}) < len(programs):
        raise InputError("two solvers have the same name")
    names = list(dict.fromkeys(name for given in instances for name in _expand(str(given))))
    pairs = [(name, program) for name in names for program in programs]
    settings = {
        "tasks": len(pairs),
        "instances": [names, [_checksum(name) for name in names]],
        "solvers": list(solvers),
        "limits": [time_limit, memory_limit],
    }
    # The folder belongs to this process, because a pool kills its workers together with all that they started.
    with (
        nullcontext() if scheduler else scratch_folder() as scratch,
        open_runner(
            jobs=jobs, scheduler=scheduler, journal=journal, settings=settings, most_tasks=len(pairs)
        ) as runner,
    ):
        drop_stale_rows(runner.journal, [program for _, program in pairs], notify or (lambda line: None))
        task = partial(_run_pair, Path.cwd(), pairs, Conditions(time_limit, memory_limit, scratch))
        entries = runner.run(task, range(len(pairs)), progress)
    return _cross_checked([Row.from_json(entry).run for entry in entries])


def _expand(given: str) -> list[str]:
    if given == "library" or given.startswith(LIBRARY):
        grade = given.partition(":")[2] or "all"
        return [LIBRARY + entry.name for entry in library(grade)]
    if not Path(given).is_dir():
        return [given]
    folder = Path(given)
    if (folder / MANIFEST).exists() and (folder / INSTANCES).is_dir():
        folder /= INSTANCES
    paths = [path for path in sorted(folder.iterdir()) if extension(path) == ".json"]
    if found := [str(path) for path in paths if KEY_ENDING not in path.name]:
        return found
    raise InputError("there is no instance file (*.json) in this folder", given)


def _checksum(name: str) -> str:
    if name.startswith(LIBRARY):
        return library(name.removeprefix(LIBRARY))[0].checksum
    return checksum(_open(name).problem)


def _open(name: str, folder: Path = Path()) -> Instance:
    if name.startswith(LIBRARY):
        return library(name.removeprefix(LIBRARY))[0].build()
    beside = folder / (re.sub(r"\.json(\.(gz|bz2|xz))?$", "", name) + KEY_ENDING)
    keys = (key for key in (beside, beside.parent / ".." / ANSWERS / beside.name) if key.exists())
    instance = load(folder / name, key=next(keys, None))
    if not isinstance(instance.problem, Clustering) or instance.problem.threshold is None:
        raise InputError(
            "bench needs a clustering with a threshold; make one with `reduce` or `generate --reduce`", name
        )
    return instance


def _run_pair(home: Path, pairs: list[tuple[str, Solver]], conditions: Conditions, number: int) -> dict[str, object]:
    name, solver = pairs[number]
    run, retry = run_once(name, _open(name, home), solver, conditions)
    return Row(run, solver.fingerprint, retry).to_json()


def _cross_checked(runs: list[Run]) -> list[Run]:
    """One solver's solution refutes every other's NO."""
    solved = {run.instance for run in runs if run.status == "correct" and run.answer == "yes"}
    checked = []
    for run in runs:
        if run.answer == "no" and run.instance in solved and run.status != "wrong":
            run = replace(run, status="wrong", detail="another solver found a solution")
        checked.append(run)
    return checked
