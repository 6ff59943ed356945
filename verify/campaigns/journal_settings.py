"""What a campaign's journal records of the reduction, so that it serves only the same run."""

from __future__ import annotations

import hashlib
from pathlib import Path

from hardball.core.json_fields import Json
from hardball.core.problems.inheritance import is_built_in as is_built_in_class
from hardball.reductions import Reduction
from hardball.reductions.registry import MAPS, is_built_in

_BUILT_IN = "built-in"
"""A built-in construction never changes under its name, so its name and options identify it."""
_FIRST_RELEASE = {
    "tiling-msr": "9424493176b67733",
    "tiling-alpha-msr": "9424493176b67733",
    "tiling-msr-printed": "9424493176b67733",
    "tiling-alpha-msd-printed": "9424493176b67733",
    "coloring-alpha-msd": "beb7140e9d5190b5",
    "sat-alpha-msd": "16dee1d3aa6cc5c2",
    "vertex-cover-msd": "ebf10088657f4609",
    "clique-msd-outliers": "a72a37eb52b56e6b",
    "coloring-clique": "7846184c1bb1b4bf",
    "clique-tiling": "9d0270492b4cd1cd",
    "coloring-sat": "32a16fb388576315",
    "tiling-sat": "0df216b95d6efb86",
}
"""Journals of the first release identify a built-in step by these hashes of its file."""


def identity(step: Reduction) -> list[Json]:
    """A step's name and options, and a hash of the files that hold its code, so that a journal notices an edit."""
    return [step.name, str(dict(step.options)), _BUILT_IN if _is_untouched(step) else _hash(_files(step))]


def first_release_identity(step: Reduction) -> list[Json]:
    """The same, as the first release wrote it."""
    if _is_untouched(step) and step.name in _FIRST_RELEASE:
        return [step.name, str(dict(step.options)), _FIRST_RELEASE[step.name]]
    return identity(step)


def _is_untouched(step: Reduction) -> bool:
    return is_built_in(step) and step.requires is None


def _files(step: Reduction) -> set[str]:
    functions = [getattr(step, name) for name in (*MAPS, "requires")]
    functions += [kind.accepts for kind in (step.source, step.target) if not is_built_in_class(kind)]
    return {function.__code__.co_filename for function in functions if hasattr(function, "__code__")}


def _hash(files: set[str]) -> str:
    content = b"".join(Path(file).read_bytes() for file in sorted(files) if Path(file).is_file())
    return hashlib.sha256(content).hexdigest()[:16]
