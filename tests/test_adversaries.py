"""The grades rest on benchmarks/adversaries, so each adversary must be able to win, and only rightly."""

import shlex
import shutil
import sys
from contextlib import suppress
from functools import partial
from itertools import product
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from problems import solvable

from hardball import GridTiling, GroupedCover, QColoring
from hardball.core.problems.graphs import numbered_graph
from hardball.instances import generate
from hardball.solvers import decide_source

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("adversaries"),
    pytest.mark.skipif(sys.platform != "linux" or not shutil.which("gcc"), reason="they fork, and some are in C"),
]


@pytest.fixture
def roster(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "benchmarks" / "adversaries")
    import roster

    return roster


def named(roster, name, source):
    return next(adversary for adversary in roster.adversaries(source, "no") if adversary.name == name)


@pytest.mark.parametrize(
    ("family", "dials"), [("q-coloring", {"k": 5, "n": 50}), ("grouped-cover", {"k": 8, "candidates": 3})]
)
def test_every_adversary_finds_a_small_plant(roster, family, dials):
    source = generate(family, **dials).problem
    answers = {one.name: roster.attack(one, source, limit=30).answer for one in roster.adversaries(source, "yes")}
    assert answers == dict.fromkeys(answers, "yes")


@pytest.mark.parametrize("kind", [GroupedCover, QColoring, GridTiling])
def test_backtracking_agrees_with_enumeration(roster, kind):
    sources = [kind.random(Random(seed), 1 + seed % 5) for seed in range(150)]
    if kind is QColoring:
        sources = [s for s in sources if len(s.graph) in range(1, 7) and not s.oddities()]
    if kind is GridTiling:
        sources = [s for s in sources if s.n**s.k < 100]
    backtracking = named(roster, "backtracking", sources[0])
    witnesses = [backtracking.prepare(source, *backtracking.settings[0])() for source in sources]
    assert [witness is not None for witness in witnesses] == list(map(solvable, sources))
    assert all(source.accepts(w) for source, w in zip(sources, witnesses, strict=True) if w is not None)
    assert {witness is None for witness in witnesses} == {True, False}


def test_a_time_out_is_no_answer(roster):
    source = generate("transversal-cover", k=24, answer="no").problem
    assert roster.attack(roster.KISSAT, source, limit=0.05).answer is None


@st.composite
def tight_covers(draw):
    """With about as many elements as can be covered, so that the bound has work to do."""
    rng, k, elements = draw(st.randoms(use_true_random=True)), draw(st.integers(3, 5)), draw(st.integers(8, 70))
    size = round(elements * (1 - (0.2 + 3 * rng.random()) ** (1 / k) * elements ** (-1 / k)))
    return GroupedCover(elements, [[rng.sample(range(1, elements + 1), size) for _ in range(4)] for _ in range(k)])


@settings(max_examples=400)
@given(tight_covers())
def test_the_lagrangian_bound_cuts_off_no_cover(roster, cover):
    backtracking = named(roster, "backtracking", cover)
    picks = backtracking.prepare(cover, *backtracking.settings[0])()
    assert cover.accepts(picks) if picks else not any(map(cover.accepts, product(range(4), repeat=cover.k)))


def test_the_lagrangian_bound_keeps_a_plant_deep_in_its_tree(roster):
    for seed in range(20):
        source = generate("grouped-cover", k=9, seed=seed).problem
        assert roster.attack(named(roster, "backtracking", source), source, limit=30).answer == "yes"


CONSTRUCTED = [
    *(("transversal-cover", {"k": k}) for k in (2, 6, 16, 24, 32)),
    *(("mycielski", {"k": k}) for k in (2, 4, 7)),
    *(("critical-coloring", {"n": n}) for n in (4, 30, 400)),
    *(("pigeonhole-tiling", {"k": k}) for k in (2, 12)),
]


@pytest.mark.parametrize(("family", "dials"), CONSTRUCTED)
def test_an_argument_refutes_the_no_form_and_not_the_yes_form(roster, family, dials):
    no, yes = (generate(family, answer=answer, **dials).problem for answer in ("no", "yes"))
    argument = named(roster, "argument", no)
    assert [roster.attack(argument, source, limit=30).answer for source in (no, yes)] == ["no", None]


def random_exact_cover(rng):
    k, size = rng.randint(2, 4), rng.randint(1, 3)
    sets = [rng.sample(range(1, k * size + 1), size) for _ in range(6 * k)]
    return GroupedCover(k * size, [sets[g::k][: rng.randint(1, 6)] for g in range(k)])


def random_coloring(rng):
    n, density = rng.randint(1, 11), rng.random()
    edges = [(u, v) for v in range(n) for u in range(v) if rng.random() < density]
    edges += [(0, 0)] * (rng.random() < 0.05)
    return QColoring(numbered_graph(n, edges), rng.randint(2, 4))


@pytest.mark.parametrize(
    "draw",
    [random_exact_cover, random_coloring, *(partial(kind.random, size=3) for kind in (GroupedCover, GridTiling))],
)
def test_an_argument_never_refutes_a_yes(roster, draw):
    refuted = []
    for source in (draw(Random(seed)) for seed in range(600)):
        with suppress(roster.GaveUp):
            named(roster, "argument", source).prepare(source)()
            refuted.append(decide_source(source).answer)
    assert set(refuted) == {"no"}


@given(st.lists(st.lists(st.integers(-8, 8), min_size=3, max_size=3), min_size=1, max_size=4))
def test_elimination_agrees_with_trying_every_pair_of_values(roster, rows):
    equations, values = np.array(rows), np.indices((256, 256)).reshape(2, -1)
    is_solvable = ((equations[:, :2] @ values - equations[:, 2:]) % 256 == 0).all(axis=0).any()
    assert roster.arguments.has_no_integer_solution(equations) == (not is_solvable)


OUTSIDER = """
import itertools, sys
(k, d, m, size), *sets = (list(map(int, line.split())) for line in open(sys.argv[1]))
for picks in itertools.product(range(d), repeat=k):
    if {e for g, s in enumerate(picks) for e in sets[g * d + s]} == set(range(m)):
        sys.exit(print("PICKS", *picks))
print("NO cover")
"""


def test_an_outside_program_is_timed_and_checked(roster):
    def attack(code, answer, limit=30):
        adversary = roster.outsider(f"mine={shlex.join([sys.executable, '-c', code])} {{source}}")
        return roster.attack(adversary, generate("grouped-cover", k=4, answer=answer).problem, limit)

    assert [attack(OUTSIDER, answer).answer for answer in ("yes", "no")] == ["yes", "no"]
    assert attack("while True: pass", "yes", limit=0.3) == (None, 0.3)
    assert attack("import time\nwhile time.process_time() < 0.3: pass\nprint('NO')", "no").seconds >= 0.3
    assert attack("print('I do not know')", "yes").answer is None
    with pytest.raises(AssertionError, match="no solution"):
        attack("print('PICKS 0 0 0 0')", "no")
    with pytest.raises(RuntimeError, match="crashed"):
        attack("raise SystemExit(1)", "no")
