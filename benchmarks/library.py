"""Measures entries of the graded library, and records their checksums, times and grades in instances/library.json.

    python benchmarks/library.py medium --solvers adversaries,auto --limit 60

To add an entry, write its recipe in that file and run this on its name. A solver keeps its best time, or its
longest time-out. After changing one, delete its old figures from the file.
"""

import argparse
import fcntl
import json
import shlex
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

sys.path.append(str(Path(__file__).with_name("adversaries")))

from growth import years_for
from roster import Adversary, adversaries, attack, outsider

from hardball.core.json_fields import Document
from hardball.instances import Entry, Instance, checksum, library
from hardball.instances.graded import GRADES, grade_for
from hardball.solvers import decide_source
from hardball.verify import bench

HERE = Path(__file__).resolve().parent
LIBRARY = HERE.parent / "instances" / "library.json"
DEFAULT_SECONDS = 300
LOADING_SECONDS = 90
"""Outside solvers get this much more to read a large export, and start their own clocks afterwards."""
MEMORY_MEGABYTES = 8_000
OURS = ("auto", "sat")


@contextmanager
def edited_library() -> Iterator[list[Document]]:
    """The entries, under a lock, so that several measurements can run at once."""
    with open(__file__) as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        entries = json.loads(LIBRARY.read_text())["entries"]
        yield entries
        for entry in entries:
            regrade(entry)
        entries.sort(key=lambda entry: GRADES.index(entry["grade"]))
        LIBRARY.write_text('{"format_version": 1, "entries": [\n' + ",\n".join(map(json.dumps, entries)) + "\n]}\n")


def regrade(entry: Document) -> None:
    finished = {solver: seconds for solver, seconds in entry["seconds"].items() if seconds is not None}
    entry["fastest"] = min(finished, key=finished.get, default=None)
    entry["years"] = years_for(Entry(**entry))
    entry["grade"] = grade_for(Entry(**entry))


def complete(recipe: Document) -> None:
    """Add what follows from a new recipe."""
    if "basis" in recipe:
        return
    unmeasured = {"grade": "hard", "points": 0, "checksum": "", "seconds": {}, "limits": {}}
    instance = Entry(**unmeasured | recipe).generate()
    facts = {"points": instance.problem.metric.n, "checksum": checksum(instance.problem), "basis": instance.basis}
    recipe.update(unmeasured | facts | recipe)


def record(name: str, solver: str, seconds: float | None, limit: float) -> None:
    print(name, solver, f"no answer in {limit:g} s" if seconds is None else f"{seconds:.3f} s", flush=True)
    with edited_library() as entries:
        entry = next(entry for entry in entries if entry["name"] == name)
        times = [found for found in (seconds, entry["seconds"].get(solver)) if found is not None]
        longest = max(limit, entry["limits"].pop(solver, 0))
        entry["seconds"][solver] = round(min(times), 3) if times else None
        if not times:
            entry["limits"][solver] = longest


def run_adversary(entry: Entry, instance: Instance, adversary: Adversary, limit: float) -> None:
    answer, seconds = attack(adversary, instance.source, limit)
    if answer not in (None, entry.answer):
        raise SystemExit(f"{adversary.name} answers {answer} on {entry.name}")
    record(entry.name, adversary.name, None if answer is None else seconds, round(seconds, 3))


def run_on_source(entry: Entry, instance: Instance, limit: float) -> None:
    """CaDiCaL, as ``generate`` uses it to prove an answer."""
    start = time.perf_counter()
    answer = decide_source(instance.source, time_limit=limit).answer
    record(entry.name, "source", None if answer == "unknown" else time.perf_counter() - start, limit)


def run_solvers(entry: Entry, names: list[str], limit: float, peers: str) -> None:
    """These see only the clustering."""
    ours, theirs = (shlex.join([python, str(HERE / "outside_solver.py")]) for python in (sys.executable, peers))
    commands = {
        **{method: method for method in OURS},
        "cadical": f"cadical={ours} cadical {{cnf}} {limit}",
        "highs": f"highs={ours} highs {{mps}} {{threshold}} {limit}",
        "cp-sat": f"cp-sat={theirs} cp-sat {{mps}} {{threshold}} {limit}",
    }
    for name in (name for name in commands if name in names):
        allowed = limit if name in OURS else limit + LOADING_SECONDS
        (run,) = bench([f"library:{entry.name}"], [commands[name]], time_limit=allowed, memory_limit=MEMORY_MEGABYTES)
        if run.status in ("wrong", "error"):
            raise SystemExit(f"{name} on {entry.name}: {run.status}: {run.detail}")
        record(entry.name, name, run.seconds if run.status == "correct" else None, limit)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("selection", nargs="*", default=["all"], help="grades or names")
    parser.add_argument(
        "--solvers", default="adversaries,auto,sat", help="also single adversaries, source, cadical, highs, cp-sat"
    )
    parser.add_argument("--limit", type=float, default=DEFAULT_SECONDS, help="seconds for each run")
    parser.add_argument("--peers", default=sys.executable, help="a Python with OR-Tools")
    parser.add_argument("--outside", action="append", type=outsider, default=[], metavar="NAME=COMMAND")
    arguments = parser.parse_args()
    with edited_library() as recipes:
        for recipe in recipes:
            complete(recipe)
    names = arguments.solvers.split(",")
    for entry in [entry for selection in arguments.selection for entry in library(selection)]:
        instance = entry.build()
        ours = [one for one in adversaries(instance.source, entry.answer) if {one.name, "adversaries"} & set(names)]
        for adversary in [*ours, *arguments.outside]:
            run_adversary(entry, instance, adversary, arguments.limit)
        if "source" in names:
            run_on_source(entry, instance, arguments.limit)
        run_solvers(entry, names, arguments.limit, arguments.peers)


if __name__ == "__main__":
    main()
