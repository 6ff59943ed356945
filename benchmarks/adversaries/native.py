"""The adversaries that are written in C, for vector instructions that numba does not reach. They need GCC."""

import ctypes
import subprocess
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
import rewards
from arrays import Search
from coloring_search import graph_tables
from cover_tables import cover_tables

from hardball import Coloring, GroupedCover, QColoring

LANES = 64
_FLAGS = (
    *("-O3", "-march=native", "-shared", "-fPIC", "-fno-strict-aliasing", "-Wno-psabi"),
    # These let sums of floats be vectorised. -ffast-math would also change the rounding of the process that loads them.
    *("-ffinite-math-only", "-fassociative-math", "-freciprocal-math", "-fno-signed-zeros", "-fno-trapping-math"),
)


@cache
def _compiled(name: str, **sizes: int) -> Callable[..., int]:
    """The function ``search`` of a C file, compiled for these sizes and this processor."""
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(__file__).with_name(f"{name}.c"), Path(folder, "search.so")
        constants = [f"-D{key}={value}" for key, value in sizes.items()]
        subprocess.run(["gcc", *_FLAGS, *constants, source, "-o", library, "-lm"], check=True)
        return ctypes.CDLL(str(library)).search


def _some_seed() -> int:
    return int(np.random.randint(2**31))


def coloring_annealing(source: Coloring | QColoring, temperature: float) -> Search:
    graph = graph_tables(source)
    if graph.colors > LANES:
        raise ValueError(f"annealing takes at most {LANES} colours")
    kernel = _compiled("coloring_annealing", VERTICES=len(source.graph), COLORS=graph.colors)

    def search() -> dict[object, int]:
        colors = np.zeros(len(source.graph), dtype=np.int64)
        kernel(graph.starts.ctypes, graph.neighbours.ctypes, ctypes.c_double(temperature), _some_seed(), colors.ctypes)
        return dict(zip(source.graph, colors.tolist(), strict=True))

    return search


def cover_annealing(source: GroupedCover, right_share: float, spent_entropy: float, units_per_nat: float) -> Search:
    """Scores are bytes. Too many units would overflow them, and too few would round the reward coarsely."""
    k, m, per_group = source.k, source.elements, max(map(len, source.groups))
    if max(k, per_group) > LANES or m >= 2**16 // LANES:
        raise ValueError(f"annealing takes at most {LANES} groups of {LANES} sets, and under {2**16 // LANES} elements")
    sets = np.full((k, per_group, max(len(members) for group in source.groups for members in group)), m)
    for g, group in enumerate(source.groups):
        for place in range(per_group):  # a small group repeats its sets
            members = group[place % len(group)]
            sets[g, place, : len(members)] = np.array(members) - 1
    gains = rewards.whole_gains(source, units_per_nat * rewards.reward_for(source, right_share, spent_entropy))
    gains = np.pad(gains, (0, LANES - len(gains)), mode="edge")
    kernel = _compiled("cover_annealing", GROUPS=k, SETS=per_group, ELEMENTS=m, SIZE=sets.shape[2])

    def search() -> list[int]:
        picks = np.zeros(k, dtype=np.int64)
        kernel(sets.ctypes, gains.ctypes, ctypes.c_double(units_per_nat), _some_seed(), picks.ctypes)
        return [place % len(group) for place, group in zip(picks.tolist(), source.groups, strict=True)]

    return search


def cover_backtracking(
    source: GroupedCover, steps: float, rate: float, momentum: float, softness: float, hope: float
) -> Search:
    """The numbers say how a node improves its weights; the C file explains them."""
    t, setting = cover_tables(source), np.array([steps, rate, momentum, softness, hope], dtype=np.float64)
    sizes = {"GROUPS": source.k, "SETS": len(t.holds), "WIDTH": source.elements}
    kernel = _compiled("cover_backtracking", **{name: LANES * (size // LANES + 1) for name, size in sizes.items()})

    def search() -> list[int] | None:
        picks = t.starts[:-1].copy()
        tables = (t.holds.ctypes, t.starts.ctypes, t.group_of.ctypes)
        if all(source.groups) and kernel(source.k, source.elements, *tables, setting.ctypes, picks.ctypes):
            return (picks - t.starts[:-1]).tolist()
        return None

    return search
