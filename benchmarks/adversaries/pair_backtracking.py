"""Backtracking with forward checking where every constraint is on two variables: colourings and tilings."""

from typing import NamedTuple

import numpy as np
from arrays import Integers, bit_count
from coloring_search import GraphTables
from numba import njit

from hardball import GridTiling
from hardball.reductions.candidates import Candidates


class Pairs(NamedTuple):
    """Values are bits. When a variable takes one, each ``neighbours[at]`` keeps only ``allowed[at, value]``."""

    domains: Integers
    starts: Integers
    neighbours: Integers
    allowed: Integers
    interchangeable: bool
    """Whether the values are colours, so that trying one of those that are still unused is enough."""


def of_graph(g: GraphTables) -> Pairs:
    domains = np.full(len(g.starts) - 1, (1 << g.colors) - 1)
    allowed = np.tile(~(1 << np.arange(g.colors)), (len(g.neighbours), 1))
    return Pairs(domains, g.starts, g.neighbours.astype(np.int64), allowed, True)


def of_tiling(tiling: GridTiling) -> Pairs:
    candidates, k = Candidates(tiling), tiling.k
    places = [(i, j) for i in range(k) for j in range(k) if i != j]
    allowed = np.zeros((len(places), candidates.sizes.max()), dtype=np.int64)
    for at, (i, j) in enumerate(places):
        allowed[at, : candidates.sizes[i]] = ~candidates.clashes(i, j) @ (1 << np.arange(candidates.sizes[j]))
    neighbours = np.array([j for _, j in places], dtype=np.int64)
    return Pairs((1 << candidates.sizes) - 1, (k - 1) * np.arange(k + 1), neighbours, allowed, False)


@njit(cache=True, inline="always")
def _tightest(domains: Integers, values: Integers, open_neighbours: Integers, depth: int) -> int:
    """The open variable with the fewest values, and among those the one with the most open neighbours."""
    best, best_rank = 0, 2**62
    for v in range(len(values)):
        rank = bit_count(domains[depth, v]) * len(values) - open_neighbours[depth, v]
        if values[v] < 0 and rank < best_rank:
            best, best_rank = v, rank
    return best


@njit(cache=True, inline="always")
def _assign(p: Pairs, domains: Integers, open_neighbours: Integers, depth: int, v: int, value: int) -> None:
    for u in range(domains.shape[1]):
        domains[depth + 1, u], open_neighbours[depth + 1, u] = domains[depth, u], open_neighbours[depth, u]
    for at in range(p.starts[v], p.starts[v + 1]):
        domains[depth + 1, p.neighbours[at]] &= p.allowed[at, value]
        open_neighbours[depth + 1, p.neighbours[at]] -= 1


@njit(cache=True)
def search(p: Pairs) -> Integers:
    """A value for each variable, or no values if there is no solution."""
    n = len(p.domains)
    domains, open_neighbours = np.zeros((n + 1, n), dtype=np.int64), np.zeros((n + 1, n), dtype=np.int64)
    domains[0], open_neighbours[0] = p.domains, p.starts[1:] - p.starts[:-1]
    values, chosen, untried = np.full(n, -1), np.zeros(n + 1, dtype=np.int64), np.zeros(n + 1, dtype=np.int64)
    worth_trying = np.full(n + 1, 1 if p.interchangeable else -1)
    depth, chosen[0] = 0, _tightest(domains, values, open_neighbours, 0)
    untried[0] = domains[0, chosen[0]] & worth_trying[0]
    while 0 <= depth < n:
        v, options = chosen[depth], untried[depth]
        if options == 0:
            values[v], depth = -1, depth - 1
            continue
        values[v], untried[depth] = bit_count((options & -options) - 1), options & (options - 1)
        worth_trying[depth + 1] = worth_trying[depth] | (2 << values[v])
        _assign(p, domains, open_neighbours, depth, v, values[v])
        depth += 1
        chosen[depth] = _tightest(domains, values, open_neighbours, depth)
        untried[depth] = domains[depth, chosen[depth]] & worth_trying[depth]
    return values if depth == n else values[:0]
