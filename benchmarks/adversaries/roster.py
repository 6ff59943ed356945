"""The adversaries by name, and running one against a source under a limit on processor time.

An adversary knows the construction. It is handed the source of the reduction, which anyone could read back from the
distances, and never the planted solution. Its time leaves out building its tables and compiling.
"""

import os
import pickle
import resource
import signal
import traceback
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import arguments
import arrays
import coloring_search
import cover_search
import native
import networkx as nx
import numpy as np
import outside_programs
import pair_backtracking
import rewards
import spectral
from arrays import GaveUp, Integers, Search
from cover_tables import cover_tables
from pysat.solvers import Solver

from hardball import Coloring, GridTiling, GroupedCover, Problem, QColoring
from hardball.core.problems.problem import Witness
from hardball.instances.graded import ARGUMENT
from hardball.solvers.sources import encode_source

Setting = tuple[float, ...]

BOTH = ("yes", "no")


@dataclass(frozen=True)
class Adversary:
    """``prepare(source, *setting)`` gives its search. The first setting is the best one that tune.py found."""

    name: str
    prepare: Callable[..., Search]
    settings: tuple[Setting, ...] = ((),)
    answers: tuple[str, ...] = ("yes",)
    """Those that it can give."""
    warms_up: bool = True
    """Whether its search compiles on first use."""


class Outcome(NamedTuple):
    """The answer is None if the time ran out or the adversary gave up."""

    answer: str | None
    seconds: float


def _kissat(source: Problem) -> Search:
    cnf, decode = encode_source(source)

    def search() -> Witness:
        with Solver("kissat404", bootstrap_with=cnf.clauses) as solver:
            return decode(np.isin(np.arange(cnf.variables + 1), solver.get_model())) if solver.solve() else None

    return search


def _coloring(kernel: Callable[..., Integers], source: Coloring | QColoring, *setting: float) -> Search:
    tables = coloring_search.graph_tables(source)
    return lambda: dict(zip(source.graph, kernel(tables, *setting).tolist(), strict=False)) or None


def _cover(kernel: Callable[..., Integers], source: GroupedCover, *setting: object) -> Search:
    tables = cover_tables(source)
    return lambda: [int(s - start) for s, start in zip(kernel(tables, *setting), tables.starts, strict=False)] or None


def _rewarded(kernel: Callable[..., Integers], source: GroupedCover, *setting: float) -> Search:
    """The first two numbers of the setting shape the reward."""
    return _cover(kernel, source, rewards.reward_for(source, *setting[:2]), *setting[2:])


def _tiling_backtracking(source: GridTiling) -> Search:
    pairs = pair_backtracking.of_tiling(source)
    return lambda: [source.cells[i][i][place] for i, place in enumerate(pair_backtracking.search(pairs))] or None


def _color_by_backtracking(tables: coloring_search.GraphTables) -> Integers:
    return pair_backtracking.search(pair_backtracking.of_graph(tables))


def _by_argument(refutes: Callable[..., bool]) -> Adversary:
    def search(source: Problem) -> None:
        if not refutes(source):
            raise GaveUp

    return Adversary(ARGUMENT, lambda source: partial(search, source), answers=("no",), warms_up=False)


def outsider(given: str) -> Adversary:
    """The adversary that ``NAME=COMMAND`` describes."""
    name, _, command = given.partition("=")
    if "{source}" not in command:
        raise SystemExit(f"expected NAME=COMMAND with {{source}} in the command, not {given!r}")
    return Adversary(name, partial(outside_programs.program, command), answers=BOTH, warms_up=False)


KISSAT = Adversary("kissat", _kissat, answers=BOTH)
ON_COLORINGS = (
    Adversary("backtracking", partial(_coloring, _color_by_backtracking), answers=BOTH),
    KISSAT,
    _by_argument(arguments.coloring_fails),
    Adversary("annealing", native.coloring_annealing, ((0.32,), (0.35,)), warms_up=False),
    Adversary("cold-annealing", native.coloring_annealing, ((0.275,), (0.29,), (0.26,)), warms_up=False),
    Adversary("tabu", partial(_coloring, coloring_search.tabu), ((1.5,), (0.6,), (3.0,))),
    Adversary("evolution", partial(_coloring, coloring_search.evolution), ((2e3,), (1e4,), (5e4,))),
    Adversary("weighting", partial(_coloring, coloring_search.weighting), ((30.0,), (100.0,), (300.0,))),
    Adversary("messages", partial(_coloring, coloring_search.message_passing), ((200.0,), (600.0,), (2000.0,))),
    Adversary("spectral", partial(_coloring, spectral.color), ((1.0,), (2.0,))),
)
ON_COVERS = (
    Adversary("backtracking", native.cover_backtracking, ((20, 0.3, 0.6, 1.2, 0.09),), BOTH, warms_up=False),
    KISSAT,
    _by_argument(arguments.exact_cover_fails),
    Adversary("annealing", native.cover_annealing, ((0.62, 0.5, 10), (0.55, 0.42, 7), (0.7, 0.33, 10)), warms_up=False),
    Adversary("tabu", partial(_rewarded, cover_search.tabu), ((0.65, 1.0, 30.0), (0.65, 1.0, 10.0), (0.8, 1.0, 30.0))),
    Adversary("weighting", partial(_cover, cover_search.weighting), ((1.0,), (0.1,))),
    Adversary("messages", partial(_rewarded, cover_search.message_passing), ((0.7, 0.6, 0.01), (0.7, 1.0, 0.05))),
    Adversary("spectral", partial(_rewarded, spectral.pick), ((0.65, 1.0, 20.0), (0.65, 1.0, 3.0))),
)
ON_TILINGS = (
    Adversary("backtracking", _tiling_backtracking, answers=BOTH),
    KISSAT,
    _by_argument(arguments.pigeons_outnumber_holes),
)


def adversaries(source: Problem, answer: str) -> list[Adversary]:
    """Those that could give this answer on this kind of source."""
    rosters = {Coloring: ON_COLORINGS, QColoring: ON_COLORINGS, GroupedCover: ON_COVERS, GridTiling: ON_TILINGS}
    return [adversary for adversary in rosters.get(type(source), (KISSAT,)) if answer in adversary.answers]


def attack(
    adversary: Adversary, source: Problem, limit: float, setting: Setting | None = None, seed: int = 0
) -> Outcome:
    """Run the adversary in a child process, which the system stops at the limit. A solution is checked."""
    setting = adversary.settings[0] if setting is None else setting
    arrays.seed(0)
    if adversary.warms_up:
        _warm_up(adversary, source, setting)
    search = adversary.prepare(source, *setting)
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            _report(search, limit, seed, writing)
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:
        message = pipe.read()
    if os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGPROF:
        return Outcome(None, limit)
    if not message:
        raise RuntimeError(f"{adversary.name} crashed on {source}")
    outcome, witness = pickle.loads(message)
    if outcome.answer == "yes" and not source.accepts(witness):
        raise AssertionError(f"{adversary.name} returned no solution of {source}")
    return outcome


def _report(search: Search, limit: float, seed: int, pipe: int) -> None:
    arrays.seed(seed)
    np.random.seed(seed)
    warnings.simplefilter("ignore")  # k-means reports each empty cluster
    signal.setitimer(signal.ITIMER_PROF, limit)
    start = _processor_seconds()
    try:
        witness = search()
        answer = "no" if witness is None else "yes"
    except GaveUp:
        witness = answer = None
    outcome = Outcome(answer, _processor_seconds() - start)
    signal.setitimer(signal.ITIMER_PROF, 0)
    with open(pipe, "wb") as file:
        pickle.dump((outcome, witness), file)


def _processor_seconds() -> float:
    """Of this process, and of the programs that it ran."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def _warm_up(adversary: Adversary, source: Problem, setting: Setting) -> None:
    """Solve a tiny instance of the same kind, so that the child inherits the compiled code."""
    tiny = QColoring(nx.cycle_graph(7), 3) if isinstance(source, Coloring | QColoring) else type(source).example()
    with warnings.catch_warnings(action="ignore"):
        adversary.prepare(tiny, *setting)()
