from collections import Counter

import networkx as nx
import pytest
from problems import solvable

from hardball import Coloring, InputError, UndecidedError
from hardball.instances import checksum, families, generate
from hardball.instances.known import kind_of
from hardball.reductions.candidates import Candidates
from hardball.solvers.sources import decide_source
from hardball.verify import check_solution

SMALL = {
    "grid-tiling": [{"k": 1, "n": 1}, {"k": 2, "n": 1}, {"k": 2, "n": 3}, {"k": 3, "n": 3, "candidates": 2}],
    "tiling-twins": [{"k": 2, "n": 1}, {"k": 3, "n": 3}],
    "pigeonhole-tiling": [{"k": 2}, {"k": 3}, {"k": 4}],
    "coloring": [{"n": 4}, {"n": 8}],
    "critical-coloring": [{"n": 4}, {"n": 8}],
    "random-3sat": [{"n": 3}, {"n": 8}],
    "cubic-vertex-cover": [{"n": 4}, {"n": 10}],
    "grouped-cover": [{"k": 4, "candidates": 2}, {"k": 5, "candidates": 4}, {"k": 4, "candidates": 3, "margin": 45}],
    "transversal-cover": [{"k": 2}, {"k": 4}, {"k": 6}],
    "q-coloring": [{"k": 3, "n": 6}, {"k": 3, "n": 8}],
    "mycielski": [{"k": 2}],
}


@pytest.mark.parametrize("family", [family for family in families() if family.name != "graph"], ids=lambda f: f.name)
@pytest.mark.parametrize("answer", ["yes", "no"])
def test_the_recorded_answer_is_true(family, answer):
    for seed in range(3):
        for dials in SMALL[family.name]:
            instance = generate(family.name, seed=seed, answer=answer, reduction=family.reduction, **dials)
            assert instance.answer == answer == ("yes" if solvable(instance.source) else "no")
            assert answer == "no" or check_solution(instance.problem, instance.solution).within_threshold
    expected = getattr(family, answer)
    assert kind_of(instance.basis) == ("proved" if expected == "probable" else expected)  # these are small enough


def test_seeds_differ_and_repeat():
    sums = [checksum(generate("grid-tiling", seed=seed, reduction="tiling-msr").problem) for seed in (0, 1, 0)]
    assert sums[0] == sums[2] != sums[1]


def test_twins_are_one_pair_apart():
    for seed in range(5):
        yes, no = (generate("tiling-twins", k=5, n=5, seed=seed, answer=answer).problem for answer in ("yes", "no"))
        pairs = [
            {(i, j, p) for i, row in enumerate(t.cells) for j, cell in enumerate(row) for p in cell} for t in (yes, no)
        ]
        assert pairs[1] < pairs[0]
        assert len(pairs[0] - pairs[1]) == 1


def test_a_planted_candidate_has_as_many_partners_as_any_other():
    candidates = Candidates(generate("grid-tiling", k=7, n=9).problem)
    for i, j in candidates.level_pairs:
        table = candidates.clashes(i, j)
        assert len({*table.sum(axis=0), *table.sum(axis=1)}) == 1
        assert table.any()


def test_a_planted_assignment_does_not_show_in_the_signs():
    instance = generate("random-3sat", n=2000)
    agree = Counter(instance.witness[abs(x) - 1] == (x > 0) for clause in instance.problem.clauses for x in clause)
    assert agree[True] / agree.total() == pytest.approx(0.5, abs=0.01)  # plain planting gives 4/7


@pytest.mark.parametrize("n", [11, 22, 40])
def test_critical_graphs_are_critical(n):
    graph = generate("critical-coloring", n=n, answer="no").problem.graph
    assert decide_source(Coloring(graph)).answer == "no"
    assert all(decide_source(Coloring(nx.restricted_view(graph, [], [edge]))).answer == "yes" for edge in graph.edges)


def test_any_graph_gets_its_own_answer():
    assert generate("graph", graph=nx.chvatal_graph(), reduction="coloring-alpha-msd").answer == "no"
    with pytest.raises(InputError, match="is no, not yes"):
        generate("graph", graph=nx.chvatal_graph(), answer="yes")


def test_an_answer_is_never_assumed():
    with pytest.raises(UndecidedError):
        generate("random-3sat", n=50, answer="no", time_limit=0)
    with pytest.raises(InputError, match="not proven sound"):
        generate("grid-tiling", reduction="tiling-msr-printed")
