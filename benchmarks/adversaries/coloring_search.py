"""Local search and message passing for colouring. Each runs until it has a proper colouring, and returns it."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from arrays import FOREVER, Floats, Integers
from numba import njit
from numpy.typing import NDArray

from hardball import Coloring, QColoring

Table = NDArray[np.int32]

TENURE_PER_CONFLICT, RANDOM_TENURE = 0.6, 10
"""Galinier and Hao's rule for how long a vertex may not return to a colour."""
LEAST_CHANCE = 1e-9
NOISE, RAMP, PATIENCE = 0.01, 3, 1.2
"""The bias that breaks ties at first, the power by which reinforcement grows, and how far it may overrun."""
FROZEN = 0.999
"""Message passing stops when the vertices are this sure of their colours, on average."""
FINISHING_STEPS = 2_000
"""Of tabu search, from where message passing stopped."""
RESTING_WEIGHT, KEPT_WEIGHT = 8, 0.5
"""Now and then, the weights go this share of the way back to where they rest."""


class GraphTables(NamedTuple):
    """The neighbours of v are ``neighbours[starts[v]:starts[v + 1]]``. ``mirror`` leads from (u, v) to (v, u)."""

    colors: int
    starts: Integers
    neighbours: NDArray[np.uint16]
    mirror: Integers


def colors_of(source: Coloring | QColoring) -> int:
    return source.k if isinstance(source, QColoring) else 3


def graph_tables(source: Coloring | QColoring) -> GraphTables:
    adjacent = nx.to_numpy_array(source.graph, dtype=np.uint8)
    tails, heads = np.nonzero(adjacent)
    starts = np.cumsum([0, *np.count_nonzero(adjacent, axis=1)])
    return GraphTables(colors_of(source), starts, heads.astype(np.uint16), np.lexsort((tails, heads)))


@njit(cache=True)
def _around(g: GraphTables, color: Integers) -> Table:
    """How many neighbours of each colour each vertex has."""
    around = np.zeros((len(color), g.colors), dtype=np.int32)
    for v in range(len(color)):
        for u in g.neighbours[g.starts[v] : g.starts[v + 1]]:
            around[v, color[u]] += 1
    return around


@njit(cache=True)
def _conflicts(around: Table, color: Integers) -> int:
    total = 0
    for v in range(len(color)):
        total += around[v, color[v]]
    return total // 2


@njit(cache=True, inline="always")
def _recolor(g: GraphTables, color: Integers, around: Table, v: int, new: int) -> None:
    old = color[v]
    for at in range(g.starts[v], g.starts[v + 1]):
        around[g.neighbours[at], old] -= 1
        around[g.neighbours[at], new] += 1
    color[v] = new


@njit(cache=True)
def _random_colors(g: GraphTables) -> Integers:
    return np.random.randint(0, g.colors, len(g.starts) - 1)


@njit(cache=True)
def tabu_from(g: GraphTables, color: Integers, steps: int, tenure: float) -> int:
    """Always make the best change to a vertex in conflict, but not back for a while. Returns the conflicts left."""
    around, barred_until = _around(g, color), np.zeros((len(color), g.colors), dtype=np.int64)
    conflicts = least = _conflicts(around, color)
    best_color, ties = color.copy(), np.zeros(around.size, dtype=np.int64)
    for now in range(1, steps):
        if conflicts == 0:
            break
        best_change, count = len(color), 0
        for v in range(len(color)):
            mine = around[v, color[v]]
            if mine == 0:
                continue
            for c in range(g.colors):
                change = around[v, c] - mine
                if change <= best_change and c != color[v] and (barred_until[v, c] < now or conflicts + change < least):
                    if change < best_change:
                        best_change, count = change, 0
                    ties[count] = v * g.colors + c
                    count += 1
        if count == 0:
            continue
        v, new = divmod(ties[np.random.randint(count)], g.colors)
        conflicts += best_change
        barred_until[v, color[v]] = now + int(tenure * conflicts) + np.random.randint(RANDOM_TENURE)
        _recolor(g, color, around, v, new)
        if conflicts <= least:
            least, best_color[:] = conflicts, color
    color[:] = best_color
    return least


@njit(cache=True)
def tabu(g: GraphTables, tenure: float) -> Integers:
    """Hertz and de Werra's TabuCol."""
    color = _random_colors(g)
    tabu_from(g, color, FOREVER, tenure)
    return color


@njit(cache=True)
def _child(g: GraphTables, first: Integers, second: Integers) -> Integers:
    """Take from the parents in turn the largest class of the vertices that are left."""
    child, is_left = _random_colors(g), np.ones(len(first), dtype=np.bool_)
    for c in range(g.colors):
        parent = second if c % 2 else first
        sizes = np.bincount(parent[is_left], minlength=g.colors) + np.random.random(g.colors)
        taken = is_left & (parent == sizes.argmax())
        child[taken] = c
        is_left &= ~taken
    return child


@njit(cache=True)
def _is_same_split(g: GraphTables, first: Integers, second: Integers) -> bool:
    return len(np.unique(first * g.colors + second)) <= g.colors + 1


@njit(cache=True)
def evolution(g: GraphTables, steps: float) -> Integers:
    """Two colourings cross their classes, and each child gets so many steps of tabu search. Twins start afresh."""
    first, second = _random_colors(g), _random_colors(g)
    while True:
        first, second = _child(g, first, second), _child(g, second, first)
        for color in (first, second):
            if tabu_from(g, color, int(steps), TENURE_PER_CONFLICT) == 0:
                return color
        if _is_same_split(g, first, second):
            second = _random_colors(g)


@njit(cache=True)
def weighting(g: GraphTables, patience: float) -> Integers:
    """Descend by weighted conflicts. The edges that stay in conflict weigh more, for ``patience`` sweeps."""
    color, weights = _random_colors(g), np.ones(len(g.neighbours), dtype=np.int32)
    while True:
        around = np.zeros((len(color), g.colors), dtype=np.int32)
        for v in range(len(color)):
            for at in range(g.starts[v], g.starts[v + 1]):
                around[v, color[g.neighbours[at]]] += weights[at]
        for _ in range(int(patience)):
            if not _descend(g, color, weights, around):
                return color
            for v in range(len(color)):
                if around[v, color[v]] > 0:
                    for at in range(g.starts[v], g.starts[v + 1]):
                        if color[g.neighbours[at]] == color[v]:
                            weights[at] += 1
                            around[v, color[v]] += 1
        weights = (RESTING_WEIGHT + KEPT_WEIGHT * (weights - RESTING_WEIGHT)).astype(np.int32)


@njit(cache=True)
def _descend(g: GraphTables, color: Integers, weights: Table, around: Table) -> bool:
    """Give each vertex a colour that is no worse, if it has one. Returns whether any vertex was in conflict."""
    had_conflict = False
    for v in range(len(color)):
        old = new = color[v]
        had_conflict |= around[v, old] > 0
        for shift in range(1, g.colors):
            c = (old + shift) % g.colors
            if around[v, c] <= around[v, new]:
                new = c
        if new != old:
            for at in range(g.starts[v], g.starts[v + 1]):
                around[g.neighbours[at], old] -= weights[at]
                around[g.neighbours[at], new] += weights[at]
            color[v] = new
    return had_conflict


@njit(cache=True, fastmath=True)
def message_passing(g: GraphTables, sweeps: float) -> Integers:
    """Belief propagation, in which each sweep adds to a vertex's bias towards what it believes, with restarts.

    The reinforcement starts gently, and takes so many sweeps to reach 1.
    """
    n = len(g.starts) - 1
    while True:
        bias = 1 + NOISE * np.random.random((n, g.colors))
        start = 1 + np.random.random((n, g.colors))
        incoming = 1 - (start / start.sum(axis=1).reshape(n, 1))[g.neighbours]  # how free a neighbour leaves a colour
        color = np.zeros(n, dtype=np.int64)
        for sweep in range(int(PATIENCE * sweeps)):
            if _sweep(g, bias, incoming, (sweep / sweeps) ** RAMP, color) > FROZEN:
                break
        if tabu_from(g, color, FINISHING_STEPS, TENURE_PER_CONFLICT) == 0:
            return color


@njit(cache=True, fastmath=True)
def _sweep(g: GraphTables, bias: Floats, incoming: Floats, reinforcement: float, color: Integers) -> float:
    """Renew every message, bias and likeliest colour. Returns how sure the vertices are of those, on average."""
    belief, sure = np.zeros(g.colors), 0.0
    for v in np.random.permutation(len(color)):
        for c in range(g.colors):
            belief[c] = bias[v, c]
        for at in range(g.starts[v], g.starts[v + 1]):
            for c in range(g.colors):
                belief[c] *= incoming[at, c]
        for at in range(g.starts[v], g.starts[v + 1]):
            total = 0.0
            for c in range(g.colors):
                total += belief[c] / incoming[at, c]
            for c in range(g.colors):
                incoming[g.mirror[at], c] = max(1 - belief[c] / incoming[at, c] / total, LEAST_CHANCE)
        color[v] = belief.argmax()
        for c in range(g.colors):
            bias[v, c] = max(LEAST_CHANCE, bias[v, c] * (belief[c] / belief[color[v]]) ** reinforcement)
        bias[v] /= bias[v].max()
        sure += belief[color[v]] / belief.sum()
    return sure / len(color)
