"""The library's entries are the ones that were measured, and their grades follow from the measurements."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from hardball.core.checker import check_solution
from hardball.instances import checksum, library
from hardball.instances.graded import GENERAL_SOLVERS, GRADES, grade_for


@pytest.fixture
def growth(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks" / "adversaries")
    pytest.importorskip("resource")  # Windows has none, and the adversaries need it
    import growth

    return growth


def test_every_grade_but_shortcut_has_both_answers():
    expected = {(grade, answer) for grade in GRADES for answer in ("yes", "no")} - {("shortcut", "yes")}
    assert {(entry.grade, entry.answer) for entry in library()} == expected


def test_the_open_entries_are_twins_of_both_objectives_from_keyed_streams():
    twins = {}
    for entry in library("open"):
        twins.setdefault((entry.reduction, entry.points), set()).add(entry.answer)
        assert entry.secret is not None
    assert {reduction for reduction, _ in twins} == {"cover-msr", "q-coloring-alpha-msd"}
    assert all(answers == {"yes", "no"} for answers in twins.values())


@pytest.mark.parametrize("entry", library(), ids=lambda entry: entry.name)
def test_a_grade_follows_from_the_times(entry):
    least = min((seconds for seconds in entry.seconds.values() if seconds is not None), default=None)
    assert (entry.grade, entry.seconds.get(entry.fastest)) == (grade_for(entry), least)
    assert entry.limits.keys() == {solver for solver, seconds in entry.seconds.items() if seconds is None}
    assert {"auto", "kissat"} <= entry.seconds.keys()
    if entry.grade == "hard" and least is None:
        assert entry.limits["annealing" if entry.answer == "yes" else "backtracking"] >= 30
    if entry.grade == "open":
        assert entry.limits["annealing" if entry.answer == "yes" else "backtracking"] >= 300
    if entry.answer == "no" and entry.basis.startswith("constructed"):
        assert entry.seconds["argument"] is not None


STUMPED = dict.fromkeys(GENERAL_SOLVERS, 30)


@pytest.mark.parametrize(
    ("finished", "limits", "years", "grade"),
    [
        ({}, STUMPED, 100, "open"),
        ({}, STUMPED, 90, "hard"),
        ({}, STUMPED, None, "hard"),
        ({"annealing": 4000}, STUMPED, 10**6, "hard"),
        ({"argument": 0.1}, STUMPED, None, "shortcut"),
        ({"argument": 0.1, "kissat": 29}, STUMPED, None, "easy"),
        ({"argument": 0.1}, STUMPED | {"highs": 5}, None, "easy"),
        ({"argument": 0.1}, {}, None, "easy"),
        ({"backtracking": 2}, STUMPED, None, "medium"),
    ],
)
def test_the_rule_for_grades(finished, limits, years, grade):
    seconds = dict.fromkeys(limits) | finished
    assert grade_for(replace(library()[0], points=100, seconds=seconds, limits=limits, years=years)) == grade


@pytest.mark.slow
def test_the_years_follow_from_the_ladders(growth):
    assert [entry.years for entry in library()] == list(map(growth.years_for, library()))


@pytest.mark.slow
def test_an_extrapolation_is_cautious(growth):
    def of(**times):
        rungs = zip(*times.values(), strict=True)
        runs = [{name: [time] * 3 for name, time in zip(times, rung, strict=True)} for rung in rungs]
        return growth.Growth.of([{"value": value, "seconds": seconds} for value, seconds in enumerate(runs, 1)])

    tenfold = [10.0**value for value in range(1, 6)]
    assert (of(a=tenfold).cautious(9), of(a=tenfold).first_open()) == (pytest.approx(1e9), 10)
    # The slope is still ln 10, and the residuals have the variance 4/3.
    noisy = tenfold * np.exp([1, -1, 0, -1, 1])
    assert of(a=noisy).cautious(9) == pytest.approx(1e9 * np.exp(-((4 / 3 * (1 / 5 + 3.6)) ** 0.5)))
    assert of(a=tenfold, slow_but_flat=[2.0**20 * 2**value for value in range(5)]).cautious(10) == pytest.approx(2**29)
    with pytest.raises(ValueError, match="needs 5 measured rungs"):
        of(a=[*tenfold[:4], None])


@pytest.mark.parametrize(
    "entry",
    [pytest.param(entry, marks=pytest.mark.slow if entry.points > 250 else (), id=entry.name) for entry in library()],
)
def test_library_entries_match_their_checksums(entry):
    instance = entry.generate()
    assert (checksum(instance.problem), instance.problem.metric.n) == (entry.checksum, entry.points)
    assert instance.basis == entry.basis
    assert entry.answer == "no" or check_solution(instance.problem, instance.solution).within_threshold
