"""Measures how the adversaries' times grow with the size of each hard family, into benchmarks/ladders.json.

    python benchmarks/adversaries/ladders.py [LADDER ...] [--outside NAME=COMMAND ...]

On each rung, every adversary gets the same instances and the same limit. It drops out when it falls far behind.
"""

import argparse
import json
from dataclasses import dataclass, field
from functools import cache
from math import inf
from pathlib import Path
from statistics import median

from roster import Adversary, adversaries, attack, outsider

from hardball import Problem
from hardball.core.json_fields import Document
from hardball.instances import generate

RESULTS = Path(__file__).resolve().parents[1] / "ladders.json"
SECRET = "ladders"
RUNS = {"yes": 31, "no": 9}
"""A refutation walks a whole tree, so its time varies far less."""
RUNG_SECONDS, LEAST_RUNS = 480, 5
"""An adversary that has spent this long on a rung starts no further run, once it has made so many."""
FIRST_LIMIT, LONGEST_LIMIT = 1.0, 120.0
REACH = 30
"""A rung's limit is this many times the best time on the rung below."""
FAR_BEHIND = 4


@dataclass(frozen=True)
class Ladder:
    """A family with one dial that rises."""

    family: str
    answer: str
    dial: str
    values: range
    fixed: dict[str, int] = field(default_factory=dict)


LADDERS = {
    "grouped-yes": Ladder("grouped-cover", "yes", "k", range(14, 21)),
    "grouped-no": Ladder("grouped-cover", "no", "k", range(9, 14)),
    "colors-yes": Ladder("q-coloring", "yes", "n", range(260, 351, 15), {"k": 10}),
    "colors-no": Ladder("q-coloring", "no", "n", range(88, 105, 4), {"k": 10}),
}


@cache
def source(name: str, value: int, seed: int) -> Problem:
    ladder = LADDERS[name]
    dials = ladder.fixed | {ladder.dial: value}
    return generate(ladder.family, secret=SECRET, seed=seed, answer=ladder.answer, **dials).problem


def median_time(seconds: list[float | None]) -> float:
    """None is a run without an answer. Unless most runs have one, the result is infinite."""
    return median(inf if found is None else found for found in seconds)


def runs(name: str, value: int, adversary: Adversary, limit: float) -> list[float | None]:
    answer, seconds, spent = LADDERS[name].answer, list[float | None](), 0.0
    for seed in range(RUNS[answer]):
        outcome = attack(adversary, source(name, value, seed), limit, seed=seed)
        if outcome.answer not in (None, answer):
            raise SystemExit(f"{adversary.name} contradicts the answer of {name} at {value}, seed {seed}")
        seconds.append(None if outcome.answer is None else round(outcome.seconds, 4))
        spent += outcome.seconds
        if 2 * seconds.count(None) > RUNS[answer] or (spent > RUNG_SECONDS and len(seconds) >= LEAST_RUNS):
            break
    print(name, value, adversary.name, f"{len(seconds)} runs, median {median_time(seconds):.3g} s", flush=True)
    return seconds


def climb(name: str, outsiders: list[Adversary]) -> list[Document]:
    ladder, rungs, limit = LADDERS[name], [], FIRST_LIMIT
    climbing = [*adversaries(source(name, ladder.values[0], 0), ladder.answer), *outsiders]
    for value in ladder.values:
        seconds = {adversary.name: runs(name, value, adversary, limit) for adversary in climbing}
        rungs.append({"value": value, "limit": limit, "seconds": seconds})
        if (best := min(map(median_time, seconds.values()))) == inf:
            break
        climbing = [adversary for adversary in climbing if median_time(seconds[adversary.name]) <= FAR_BEHIND * best]
        limit = min(max(FIRST_LIMIT, round(REACH * best, 1)), LONGEST_LIMIT)
    return rungs


def measured() -> dict[str, list[Document]]:
    """The stored rungs of each ladder."""
    return json.loads(RESULTS.read_text())["ladders"] if RESULTS.exists() else {}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ladders", nargs="*", default=list(LADDERS))
    parser.add_argument("--outside", action="append", type=outsider, default=[], metavar="NAME=COMMAND")
    arguments = parser.parse_args()
    for name in arguments.ladders:
        rungs = climb(name, arguments.outside)
        lines = [
            f"{json.dumps(key)}: [\n" + ",\n".join(map(json.dumps, value)) + "\n]"
            for key, value in sorted((measured() | {name: rungs}).items())
        ]
        RESULTS.write_text('{"format_version": 1, "ladders": {\n' + ",\n".join(lines) + "\n}}\n")


if __name__ == "__main__":
    main()
