"""The ways in which a generated instance comes to have a known answer."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import count

from hardball.core.errors import InputError, UndecidedError
from hardball.core.json_fields import is_integer
from hardball.core.outcomes import Deadline, Decision
from hardball.core.problems.problem import Problem, Witness
from hardball.core.seeded import Keyed, Seeded
from hardball.instances.instance import Instance
from hardball.solvers.sources import decide_source

SAFE_MARGIN, _WIDEST_MARGIN = 40, 200
MOST_CHANCE = Fraction(1, 2**SAFE_MARGIN)
"""A NO that is not proved is wrong with at most this chance."""
PROBABLE = "probable"
_STREAMS = 2**53


def expected_solutions(margin: int | None, is_provable: bool, yes: bool) -> Fraction:
    """A family adds constraints until chance leaves only 2^-margin solutions. By default that is what a NO needs."""
    if margin is None:
        return Fraction(1) if is_provable else MOST_CHANCE
    if not is_integer(margin) or abs(margin) > _WIDEST_MARGIN:
        raise InputError(
            f"the margin must be a whole number from -{_WIDEST_MARGIN} to {_WIDEST_MARGIN}, not {margin!r:.40}"
        )
    if margin < 0 and not yes:
        raise InputError(f"at the margin {margin} most draws may have a solution; a NO needs a margin of at least 0")
    return Fraction(2) ** -int(margin)


def own_stream(rng: Seeded, yes: bool) -> Seeded:
    """Other random numbers for each answer. Otherwise comparing the two forms of one seed would show the plant.

    A keyed stream depends on the answer already, and must not be narrowed to a seed.
    """
    return rng if isinstance(rng, Keyed) else Seeded(rng.below(_STREAMS), yes)


def planted(problem: Problem, witness: Witness, how: str = "planted: built around a hidden solution") -> Instance:
    """A YES instance. The witness is checked, never assumed."""
    if not problem.accepts(witness):
        raise AssertionError(f"the generator's witness does not solve {problem}")
    return Instance(problem, answer="yes", basis=how, witness=witness)


def constructed_no(problem: Problem, reason: str) -> Instance:
    """A NO instance by a theorem."""
    return Instance(problem, answer="no", basis=f"constructed: {reason}")


def probable_no(problem: Problem, chance: Fraction) -> Instance:
    """An instance from a distribution in which a solution exists with at most this chance."""
    if not 0 < chance <= MOST_CHANCE:
        raise AssertionError(f"a chance of {float(chance)} is no basis for a NO")
    bits = (chance.denominator // chance.numerator).bit_length() - 1
    basis = f"{PROBABLE}: not proved; such a random draw has a solution with a chance of at most 2^-{bits}"
    return Instance(problem, answer="no", basis=basis)


def kind_of(basis: object) -> str:
    """The word that a basis starts with, before the colon and the details."""
    return str(basis).partition(":")[0]


def is_probable(basis: object) -> bool:
    """Whether an answer with this basis could be wrong."""
    return kind_of(basis) == PROBABLE


def proved(problem: Problem, deadline: Deadline) -> Instance:
    """An instance with whichever answer the SAT solver finds."""
    decision = decided(problem, deadline)
    if decision.answer == "yes":
        return planted(problem, decision.witness, "proved: CaDiCaL found a solution of the source")
    return Instance(problem, answer="no", basis="proved: CaDiCaL refuted the source")


def first_no(draw: Callable[[int], Problem], deadline: Deadline) -> Instance:
    """The first of ``draw(0)``, ``draw(1)``, ... that is proved NO. A draw that times out is never skipped."""
    return next(instance for attempt in count() if (instance := proved(draw(attempt), deadline)).answer == "no")


def decided(problem: Problem, deadline: Deadline) -> Decision:
    """A decision that is not "unknown"."""
    decision = decide_source(problem, time_limit=deadline.remaining)
    if decision.answer == "unknown":
        raise UndecidedError(
            f"no answer was proved in time for {problem}; raise the time limit, lower the size, "
            "or take a family whose answers are constructed"
        )
    return decision
