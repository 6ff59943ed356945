"""Short arguments that refute the constructed NO instances without a search.

Each checks its premises on the instance, so True is a proof of NO for any input. False proves nothing.
"""

from itertools import combinations

import networkx as nx
import numpy as np
from coloring_search import colors_of
from cover_tables import cover_tables
from numpy.typing import NDArray

from hardball import Coloring, GridTiling, GroupedCover, QColoring
from hardball.reductions.candidates import Candidates

MODULUS = 256
"""That of NumPy's arithmetic on bytes. It covers the powers of two in a Latin square of any order below it."""


def has_no_integer_solution(equations: NDArray[np.integer]) -> bool:
    """Whether linear equations, with their right sides in the last column, contradict each other modulo 256.

    Elimination takes the pivots with the fewest factors of two first. Once all coefficients that are left are multiples
    of some power of two, a right side that is no such multiple is a contradiction.
    """
    rows, power = (equations % MODULUS).astype(np.uint8), 1
    while power < MODULUS:
        while (pivots := (rows[:, :-1] & power).any(axis=1)).any():
            pivot = rows[pivots.argmax()].copy()
            column = (pivot[:-1] & power).argmax()
            inverse = np.uint8(pow(int(pivot[column]) // power, -1, MODULUS))
            rows -= np.outer(rows[:, column] // power * inverse, pivot)  # this clears the pivot's own row too
        if (rows[:, -1] & power).any():
            return True
        power *= 2
    return False


def exact_cover_fails(cover: GroupedCover) -> bool:
    """If the largest sets only just have room for the elements, a cover holds each once. Those are linear equations."""
    if sum(max(map(len, group), default=0) for group in cover.groups) != cover.elements:
        return False
    t = cover_tables(cover)
    left_sides = np.vstack([t.holds.T, np.arange(cover.k)[:, None] == t.group_of]).astype(np.int64)
    return has_no_integer_solution(np.column_stack([left_sides, np.ones(len(left_sides), dtype=np.int64)]))


def winding_fails(graph: nx.Graph) -> bool:
    """Along an edge, a colouring with three colours steps by 1 or −1 modulo 3. Around four edges the steps add up to 0.

    With a step written as 2z − 1, those are linear equations in whole numbers z. They contradict each other if the
    cycles of four generate a multiple of an odd cycle, as in Youngs, *4-chromatic projective graphs* (1996).
    """
    edges = list(graph.edges)
    steps = {(u, v): (column, 1) for column, (u, v) in enumerate(edges)}
    steps |= {(v, u): (column, -1) for column, (u, v) in enumerate(edges)}
    squares = [cycle for cycle in nx.simple_cycles(graph, length_bound=4) if len(cycle) == 4]
    equations = np.zeros((len(squares), len(edges) + 1), dtype=np.int64)
    for equation, square in zip(equations, squares, strict=True):
        for step in nx.utils.pairwise(square, cyclic=True):
            column, sign = steps[step]
            equation[column] = 2 * sign
            equation[-1] += sign
    return has_no_integer_solution(equations)


def colors_needed(graph: nx.Graph) -> int:
    """A lower bound, from undoing Mycielski's steps.

    Suppose that each vertex v that is not joined to an apex has a *copy*: a neighbour of the apex that is joined to all
    of v's neighbours among those vertices. If v has the apex's colour, it can take its copy's. So those vertices need
    one colour less than the graph. If there are none, the apex's neighbours do.
    """
    neighbours, left, apexes = {v: set(graph[v]) for v in graph}, set(graph), 0
    while left:
        rests = []
        for apex in left:
            rest, copies = left - neighbours[apex] - {apex}, left & neighbours[apex] - {apex}
            if all(any(neighbours[v] & rest <= neighbours[copy] for copy in copies) for v in rest):
                rests.append(rest or copies)
        left, apexes = max(rests, key=len, default=set()), apexes + 1
    return apexes


def coloring_fails(source: Coloring | QColoring) -> bool:
    colors = colors_of(source)
    return colors_needed(source.graph) > colors or (colors <= 3 and winding_fails(source.graph))


def pigeons_outnumber_holes(tiling: GridTiling) -> bool:
    """If the candidates fall into *holes*, within which those of different levels clash, each level needs its own."""
    candidates, clashes = Candidates(tiling), nx.Graph()
    clashes.add_nodes_from((i, s) for i in range(tiling.k) for s in range(candidates.sizes[i]))
    for i, j in combinations(range(tiling.k), 2):
        clashes.add_edges_from(((i, s), (j, t)) for s, t in np.argwhere(candidates.clashes(i, j)).tolist())
    holes = list(nx.connected_components(clashes))
    pairs = (pair for hole in holes for pair in combinations(hole, 2))
    return len(holes) < tiling.k and all(a[0] == b[0] or clashes.has_edge(a, b) for a, b in pairs)
