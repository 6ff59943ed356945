"""The graded library: recipes with checksums and measured times, from classroom size to unsolved."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from importlib.resources import files

from hardball.core.errors import HardballError, InputError
from hardball.instances.generation import generate
from hardball.instances.instance import Instance
from hardball.instances.storage import checksum
from hardball.reductions import get

__all__ = ["Entry", "library"]

GRADES = ("classroom", "easy", "medium", "hard", "shortcut", "open")
CLASSROOM_POINTS = 30
EASY_SECONDS, MEDIUM_SECONDS = 1, 30
OPEN_YEARS = 100
ARGUMENT = "argument"
"""The adversary that checks the proof of a constructed NO."""
GENERAL_SOLVERS = ("auto", "sat", "cadical", "highs", "cp-sat", "kissat", "source")
"""These know nothing of the families."""


@dataclass(frozen=True)
class Entry:
    """One instance of the graded library, as a recipe.

    Attributes
    ----------
    name
        What ``library`` selects it by.
    grade
        "classroom", "easy", "medium", "hard", "shortcut" or "open".
    family, parameters, seed, secret, answer
        The arguments of ``generate`` that make its source. A secret here is public, and only separates the streams.
    reduction, options
        The arguments of ``get`` that make the reduction to a clustering.
    points
        How many the clustering has.
    checksum
        That of the clustering that was measured.
    seconds
        The time of each solver and adversary that was tried, or None where it did not finish.
    limits
        The seconds that each of those had, where it did not finish.
    fastest
        The one that took least, which sets the grade. None if none finished.
    basis
        How the answer is known, as in ``Instance.basis``.
    years
        For an entry on a ladder that nothing has decided: a cautious extrapolation of the fastest adversary's time,
        for whichever answer is the easier at its size.

    References
    ----------
    docs/benchmarks.md has the grades, and how the times were measured.
    """

    name: str
    grade: str
    family: str
    parameters: dict[str, int]
    seed: int
    answer: str
    reduction: str
    options: dict[str, object]
    points: int
    checksum: str
    seconds: dict[str, float | None]
    limits: dict[str, float] = field(default_factory=dict)
    fastest: str | None = None
    basis: str | None = None
    secret: str | None = None
    years: float | None = None

    def build(self) -> Instance:
        """Generate the instance, and confirm that it is the one that was measured.

        Returns
        -------
        Instance
            The clustering, with its answer.

        Raises
        ------
        HardballError
            If its checksum differs.
        """
        instance = self.generate()
        if checksum(instance.problem) != self.checksum:
            raise HardballError(f"{self.name} came out differently on this machine; please report this")
        return instance

    def generate(self) -> Instance:
        """Generate the instance without comparing its checksum.

        Returns
        -------
        Instance
            The clustering, with its answer.
        """
        return generate(
            self.family,
            seed=self.seed,
            secret=self.secret,
            answer=self.answer,
            reduction=get(self.reduction, **self.options),
            time_limit=None,
            **self.parameters,
        )


def grade_for(entry: Entry) -> str:
    """The grade that an entry's times and its extrapolation give."""
    finished = {solver: seconds for solver, seconds in entry.seconds.items() if seconds is not None}
    if not finished:
        return "open" if entry.years is not None and entry.years >= OPEN_YEARS else "hard"
    spent = entry.limits | finished
    if ARGUMENT in finished and all(spent.get(solver, 0) >= MEDIUM_SECONDS for solver in GENERAL_SOLVERS):
        return "shortcut"
    if min(finished.values()) < EASY_SECONDS:
        return "classroom" if entry.points < CLASSROOM_POINTS else "easy"
    return "medium" if min(finished.values()) < MEDIUM_SECONDS else "hard"


def library(selection: str = "all") -> list[Entry]:
    """The graded library: instances with known answers and measured times, from classroom size to unsolved.

    Parameters
    ----------
    selection
        "all", a grade, or an entry's name.

    Returns
    -------
    list of Entry
        The recipes. Nothing is generated until ``build`` is called on one.

    Raises
    ------
    InputError
        If no entry has this grade or name.

    References
    ----------
    docs/benchmarks.md has the grades, and how the times were measured.

    Examples
    --------
    >>> {entry.answer for entry in library("classroom")} == {"yes", "no"}
    True
    """
    text = files("hardball.instances").joinpath("library.json").read_text(encoding="utf-8")
    entries = [Entry(**entry) for entry in json.loads(text)["entries"]]
    chosen = [entry for entry in entries if selection in ("all", entry.grade, entry.name)]
    if not chosen and selection != "all":
        raise InputError(f"the library has no grade or entry {selection!r:.60}; `hardball list --library` shows them")
    return chosen
