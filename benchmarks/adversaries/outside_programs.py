"""Running anyone's program as an adversary. docs/hardness.md describes what it reads and prints."""

import re
import shlex
import signal
import subprocess
import tempfile
from functools import partial

import networkx as nx
import numpy as np
from arrays import GaveUp, Search

from hardball import GroupedCover, QColoring
from hardball.core.problems.problem import Witness

_SOLUTION = re.compile(r"^[A-Za-z]+((?: \d+)+) *$", re.MULTILINE)
_REFUTATION = re.compile(r"^NO\b", re.MULTILINE)


def as_text(source: GroupedCover | QColoring) -> str:
    if isinstance(source, QColoring):
        edges = list(nx.convert_node_labels_to_integers(source.graph).edges)
        rows = [(len(source.graph), len(edges), source.k), *edges]
    else:
        sets = [[element - 1 for element in members] for group in source.groups for members in group]
        if len(set(map(len, sets))) > 1 or len(set(map(len, source.groups))) > 1:
            raise ValueError("an outside adversary takes only groups of one size, with sets of one size")
        rows = [(source.k, len(source.groups[0]), source.elements, len(sets[0])), *sets]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def program(command: str, source: GroupedCover | QColoring) -> Search:
    """The program gets what is left of the caller's limit on processor time, and ends the caller if it passes that."""
    text = as_text(source)

    def search() -> Witness:
        with tempfile.NamedTemporaryFile("w", suffix=".txt") as file:
            print(text, end="", file=file, flush=True)
            seed = str(np.random.randint(2**31))
            words = [word.replace("{source}", file.name).replace("{seed}", seed) for word in shlex.split(command)]
            limit = partial(signal.setitimer, signal.ITIMER_PROF, signal.getitimer(signal.ITIMER_PROF)[0])
            done = subprocess.run(words, capture_output=True, text=True, preexec_fn=limit, check=False)
        if done.returncode == -signal.SIGPROF:
            signal.raise_signal(signal.SIGPROF)
        done.check_returncode()
        if _REFUTATION.search(done.stdout):
            return None
        if not (found := _SOLUTION.search(done.stdout)):
            raise GaveUp
        numbers = list(map(int, found[1].split()))
        return dict(zip(source.graph, numbers, strict=True)) if isinstance(source, QColoring) else numbers

    return search
