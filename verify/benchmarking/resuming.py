"""What a benchmark's journal holds for each run, and which of those rows a resumed benchmark may reuse."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, fields

from hardball.core.display import counted
from hardball.verify.benchmarking.one_run import Run
from hardball.verify.benchmarking.programs import Solver
from hardball.verify.running.journal import Journal

_UNSURE_WITHOUT_FINGERPRINT = ("error", "wrong", "unknown")
"""The first release wrote no fingerprints. It also gave these statuses for faults of its own, and to honest solvers."""


@dataclass(frozen=True)
class Row:
    """A run, the fingerprint of the program that made it, and whether it failed through no fault of that program."""

    run: Run
    fingerprint: dict[str, str] | None
    retry: bool

    def to_json(self) -> dict[str, object]:
        """The journal's entry."""
        return {**asdict(self.run), "fingerprint": self.fingerprint, "retry": self.retry}

    @classmethod
    def from_json(cls, entry: object) -> Row:
        """The inverse of ``to_json``. Anything else raises ValueError."""
        names = [field.name for field in fields(Run)]
        if not isinstance(entry, dict) or not all(name in entry for name in names):
            raise ValueError("this is not the row of a run")
        run = Run(**{name: entry[name] for name in names})
        if isinstance(entry.get("fingerprint"), dict):
            return cls(run, entry["fingerprint"], bool(entry.get("retry")))
        return cls(run, None, run.status in _UNSURE_WITHOUT_FINGERPRINT)


def drop_stale_rows(journal: Journal, solvers: Sequence[Solver], notify: Callable[[str], None]) -> None:
    """Forget the rows that must be run again, and say what is kept. Task i is run by ``solvers[i]``."""
    if not journal.results:
        return
    outdated: Counter[tuple[str, str]] = Counter()
    kept, retried = {}, 0
    for number, solver in enumerate(solvers):
        if number not in journal.results:
            continue
        try:
            row = Row.from_json(journal.results[number])
        except ValueError:
            retried += 1
            continue
        if changed := _changed_files(row, solver):
            outdated[solver.name, ", ".join(changed)] += 1
        elif row.retry:
            retried += 1
        else:
            kept[number] = row
    journal.results = {number: journal.results[number] for number in kept}

    notify(f"resuming: reused {len(kept):,} of {counted(len(solvers), 'row')} from the journal")
    for (name, files), count in outdated.items():
        notify(f"the solver {name} has changed ({files}); running its {counted(count, 'row')} again")
    if retried:
        notify(f"retrying {counted(retried, 'run')} whose failure may not have been the solver's")
    if unchecked := sum(row.fingerprint is None for row in kept.values()):
        notify(f"for {counted(unchecked, 'reused row')} the journal does not show whether the solver has changed")


def _changed_files(row: Row, solver: Solver) -> list[str]:
    if row.fingerprint is None:
        return []
    return [name for name, digest in row.fingerprint.items() if solver.fingerprint.get(name) != digest]
