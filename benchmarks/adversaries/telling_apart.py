"""Can degrees or eigenvalues tell a family's YES form from its NO form, without solving either?

    python benchmarks/adversaries/telling_apart.py

For each statistic it prints the chance that a YES instance has a larger value than a NO instance. At 0.5 the statistic
says nothing. The control is a plant without disguise, on which some statistic should be far from 0.5.
"""

import argparse
from collections.abc import Callable
from itertools import combinations

import numpy as np
import spectral
from coloring_search import graph_tables
from cover_tables import cover_tables
from scipy.stats import mannwhitneyu

from hardball import GroupedCover, Problem, QColoring
from hardball.core.problems.graphs import numbered_graph
from hardball.core.seeded import Seeded
from hardball.instances import generate

Statistics = dict[str, float]

CYCLES = range(3, 10)
COLORING, COVER = {"k": 10, "n": 300}, {"k": 20, "candidates": 29}


def of_coloring(problem: QColoring) -> Statistics:
    matrix = spectral.adjacency(graph_tables(problem))
    n, degrees = len(matrix), matrix.sum(axis=1)
    density = degrees.mean() / (n - 1)
    values = np.linalg.eigvalsh(matrix - density * (1 - np.eye(n))) / np.sqrt((n - 2) * density * (1 - density))
    cycles = {length: np.polynomial.Chebyshev.basis(length)(values / 2).sum() for length in CYCLES}
    # The plant shifts the count of each length by the power of this. The sum is the best test that eigenvalues allow.
    signal = -np.sqrt(degrees.mean() / (1 - density)) / (problem.k - 1)
    return {
        "spread of degrees": degrees.var(),
        "triangles": np.trace(matrix @ matrix @ matrix),
        "cycles of four": cycles[4],
        "least eigenvalue": values[0],
        "all cycles together": sum(signal**length * count / length for length, count in cycles.items()),
    }


def of_cover(problem: GroupedCover) -> Statistics:
    tables = cover_tables(problem)
    degrees, overlaps = tables.holds.sum(axis=0), spectral.overlaps(tables)
    values = np.linalg.eigvalsh(overlaps)
    return {
        "least degree": degrees.min(),
        "spread of degrees": degrees.var(),
        "skew of degrees": ((degrees - degrees.mean()) ** 3).mean(),
        "spread of overlaps": (values**2).sum(),
        "skew of overlaps": (values**3).sum(),
        "least eigenvalue": values[0],
    }


def plain_coloring(like: QColoring, seed: int) -> QColoring:
    allowed = [(u, v) for u, v in combinations(like.graph, 2) if (u - v) % like.k]
    return QColoring(numbered_graph(len(like.graph), Seeded(seed).sample(allowed, len(like.graph.edges))), like.k)


def plain_cover(like: GroupedCover, seed: int) -> GroupedCover:
    """Each element that the first sets miss is added to one of them."""
    rng, groups = Seeded(seed), [[list(members) for members in group] for group in like.groups]
    for element in set(range(1, like.elements + 1)).difference(*(group[0] for group in groups)):
        rng.choice(groups)[0].append(element)
    return GroupedCover(like.elements, groups)


def compare(
    family: str, dials: dict[str, int], seeds: int, measure: Callable[..., Statistics], plain: Callable[..., Problem]
) -> None:
    def draw(answer: str, first: int) -> list[Problem]:
        return [generate(family, seed=first + seed, answer=answer, **dials).problem for seed in range(seeds)]

    yes, no = list(map(measure, draw("yes", 0))), list(map(measure, draw("no", 0)))
    control = [measure(plain(like, seed)) for seed, like in enumerate(draw("no", seeds))]
    print(f"{family} {dials}, {seeds} of each; one standard error is {(6 * seeds) ** -0.5:.2f}")
    for name in no[0]:
        chances = [
            mannwhitneyu([s[name] for s in form], [s[name] for s in no]).statistic / seeds**2 for form in (yes, control)
        ]
        print(f"  {name:22} {chances[0]:.2f}   control {chances[1]:.2f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=50)
    seeds = parser.parse_args().seeds
    compare("q-coloring", COLORING, seeds, of_coloring, plain_coloring)
    compare("grouped-cover", COVER, seeds, of_cover, plain_cover)


if __name__ == "__main__":
    main()
