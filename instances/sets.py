"""Writing a set of benchmark instances into a folder, with the answers apart. docs/sets.md describes the files."""

from __future__ import annotations

import hashlib
import os
import re
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from hardball.core.checker import check_solution
from hardball.core.display import counted
from hardball.core.errors import InputError
from hardball.core.json_fields import Document
from hardball.core.numbers import show
from hardball.core.problems import Clustering
from hardball.core.scratch import scratch_folder
from hardball.core.seeded import Seeded
from hardball.core.version import VERSION
from hardball.formats.documents import write_document
from hardball.formats.files import atomic_write
from hardball.instances.export_formats import PROGRAMS
from hardball.instances.exporting import export
from hardball.instances.generation import family_named
from hardball.instances.graded import library
from hardball.instances.instance import Instance
from hardball.instances.known import SAFE_MARGIN, is_probable
from hardball.instances.secrecy import warn_if_guessable
from hardball.instances.set_recipes import Member, Output, SetRecipe, outputs_for
from hardball.instances.storage import checksum, write_instance

__all__ = ["write_set"]

INSTANCES, ANSWERS, MANIFEST, KEY_ENDING = "instances", "answers", "manifest.json", ".key.json"
_CHECKSUM_DIGITS = 8
"""In a name. They keep the YES and the NO form of one seed apart, without saying which is which."""


def write_set(
    recipe: SetRecipe,
    folder: str | Path,
    *,
    formats: Sequence[str] | None = None,
    blind: bool = False,
    time_limit: float | None = 300,
    force: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Document:
    """Generate a set's instances, and write them with a manifest, a description and, apart, their answers.

    Parameters
    ----------
    recipe
        What ``set_recipe`` returned.
    folder
        A new or empty one. It appears only when the set is complete.
    formats
        "json", or those of ``export``, each perhaps with ".gz", ".bz2" or ".xz". By default they are the recipe's.
    blind
        Whether to draw from ``recipe.blinded()``, and keep the seeds with the answers. There is a warning unless each
        member then has a long secret.
    time_limit
        Seconds for proving each answer, where that is needed. None is no limit.
    force
        Whether to write files that would pass 1 GB.
    progress
        Called after each instance with the number done and the total.

    Returns
    -------
    dict
        The manifest.

    Raises
    ------
    InputError
        If the folder holds files or cannot be written, a format is unknown, or a member is not a clustering.
    UndecidedError
        If an answer could not be proved in time.

    References
    ----------
    docs/sets.md

    Examples
    --------
    >>> from hardball.instances import set_recipe
    >>> manifest = write_set(set_recipe("mycielski", k=[3]), "small-set", formats=["cnf.gz"])
    >>> [instance["points"] for instance in manifest["instances"]]
    [11, 11]
    """
    outputs = outputs_for(recipe.formats if formats is None else formats)
    if not recipe.members:
        raise InputError("the set has no instance")
    if blind:
        recipe = recipe.blinded()
    entries = {entry.checksum: entry.name for entry in library()}
    public, secret = {}, {}
    with _new_folder(Path(folder)) as draft:
        # In a mixed order, so that the order in which the files lie on the disk does not show the answers.
        for done, member in enumerate(Seeded(recipe.members).shuffled(recipe.members), 1):
            instance, is_blind = member.generate(time_limit), blind or member.secret is not None
            facts = _facts(member, instance, is_blind)
            name = facts["name"]
            public[name] = facts | {"files": _write_files(instance, name, outputs, draft, is_blind, force)}
            secret[name] = _answer(name, member, instance, entries.get(facts["checksum"]))
            if progress is not None:
                progress(done, len(recipe.members))
        _level_times(draft / INSTANCES)
        manifest = {"hardball": VERSION, "instances": [public[name] for name in sorted(public)]}
        write_document(manifest, draft / MANIFEST)
        _write_answers([secret[name] for name in sorted(secret)], draft / ANSWERS)
        write_document(replace(recipe, formats=formats or recipe.formats).to_json(), draft / ANSWERS / "recipe.json")
        _describe(recipe, manifest, [output.format for output in outputs], draft / "README.md")
    if lost := len(recipe.members) - len(public):
        warnings.warn(f"left out {counted(lost, 'member')} with the name and checksum of another", stacklevel=2)
    if blind:
        remedy = "For new secrets add --fresh, or in Python write recipe.fresh()"
        warn_if_guessable([member.secret for member in recipe.members], remedy)
    return manifest


@contextmanager
def _new_folder(folder: Path) -> Iterator[Path]:
    """A draft beside the folder, which takes its place if the block ends without an error."""
    target = Path(os.path.realpath(folder))
    try:
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise InputError("this exists already; a set needs a new or empty folder", folder)
        if not target.parent.is_dir():
            raise InputError("cannot write: the folder above it does not exist", folder)
        with scratch_folder(target.parent) as scratch:
            draft = scratch / "set"
            for part in (INSTANCES, ANSWERS):
                (draft / part).mkdir(parents=True)
            yield draft
            if target.exists():  # it may be the working folder, which must not be replaced
                for item in sorted(draft.iterdir()):
                    item.rename(target / item.name)
            else:
                draft.rename(target)
    except OSError as error:
        raise InputError(f"cannot write: {str(error.strerror).lower()}", folder) from None


def _facts(member: Member, instance: Instance, blind: bool) -> Document:
    """What the manifest says of an instance. Nothing here depends on the answer but the checksum and the size."""
    problem = instance.problem
    if not isinstance(problem, Clustering) or problem.threshold is None:
        raise InputError(f"a set holds clusterings, and {member.reduction} ends at {problem.title}")
    parameters, digest = instance.provenance["parameters"], checksum(problem)
    words = [member.family, *(f"{name}{value}" for name, value in parameters.items())]
    if member.reduction != family_named(member.family).reduction:
        words.append(member.reduction)
    words += [str(value) if name == "variant" else f"{name}{value}" for name, value in member.options.items()]
    seed = {} if blind else {"seed": member.seed}
    words += [f"{name}{value}" for name, value in seed.items()]
    name = re.sub(r"[^A-Za-z0-9_-]", "_", "_".join([*words, digest[:_CHECKSUM_DIGITS]]))
    how = {"family": member.family, "parameters": parameters, **seed, "reduction": member.reduction}
    settings = {
        "objective": problem.objective,
        "points": problem.metric.n,
        "k": problem.k,
        "alpha": show(problem.alpha),
    }
    exact = {"outliers": problem.outliers, "threshold": problem.threshold.number, "checksum": digest}
    return {"name": name, **how, "options": member.options, **settings, **exact}


def _write_files(
    instance: Instance, name: str, outputs: list[Output], folder: Path, blind: bool, force: bool
) -> list[Document]:
    written = []
    for format, ending in outputs:
        path = folder / INSTANCES / f"{name}{ending}"
        if format == "json":
            write_instance(instance, path, folder / ANSWERS / f"{name}{KEY_ENDING}")
        else:
            shown = replace(instance, provenance={}) if blind else instance
            export(shown, format, path, force=force, with_threshold=format in PROGRAMS)
        with open(path, "rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        written.append(
            {"path": f"{INSTANCES}/{path.name}", "format": format, "bytes": path.stat().st_size, "sha256": digest}
        )
    return written


def _level_times(folder: Path) -> None:
    """One answer may take longer to generate than the other, which the gaps between the files' times would show."""
    now = time.time()
    for path in sorted(folder.iterdir()):
        os.utime(path, (now, now))


def _answer(name: str, member: Member, instance: Instance, entry: str | None) -> Document:
    """What is kept apart from an instance. ``entry`` is its name in the library, if it has one."""
    solution = instance.solution
    cost = None if solution is None else check_solution(instance.problem, solution).cost
    known = {"answer": instance.answer, "basis": instance.basis, "cost": None if cost is None else cost.number}
    return {"name": name, **known, "seed": member.seed, "library": entry}


def _write_answers(answers: list[Document], folder: Path) -> None:
    write_document({"answers": answers}, folder / "answers.json")
    with atomic_write(folder / "answers.solu") as file:
        for known in answers:
            if known["answer"] == "yes":  # the planted solution need not be optimal
                file.write(f"=best=  {known['name']}  {known['cost']}\n")
            elif is_probable(known["basis"]):
                file.write(f"=inf=  {known['name']}  # {known['basis']}\n")
            else:
                file.write(f"=inf=  {known['name']}\n")


def _describe(recipe: SetRecipe, manifest: Document, formats: list[str], path: Path) -> None:
    from jinja2 import StrictUndefined, Template

    text = files("hardball.instances").joinpath("set-description.md").read_text(encoding="utf-8")
    template = Template(text, undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True)
    used = [family_named(name) for name in sorted({member.family for member in recipe.members})]
    with atomic_write(path) as file:
        file.write(
            template.render(
                **manifest, description=recipe.description, formats=formats, families=used, bits=SAFE_MARGIN
            )
        )
