"""Instance files and key files."""

from __future__ import annotations

import difflib
import hashlib
import json
import os
import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import numpy as np

from hardball.core.errors import InputError, TooLargeError
from hardball.core.json_fields import Document, field
from hardball.core.metric import Metric
from hardball.core.problems import BUILT_IN, Problem
from hardball.core.problems.clustering import Clustering
from hardball.core.problems.inheritance import named_by
from hardball.core.version import VERSION
from hardball.formats import documents
from hardball.formats.files import atomic_write, read_json
from hardball.instances.instance import Instance
from hardball.instances.secrecy import warn_if_guessable
from hardball.instances.unchecked import unchecked_metric
from hardball.reductions import Chain, Reduced, get
from hardball.reductions.registry import factory_of, is_built_in

__all__ = ["checksum", "load", "save"]

MATRIX_UP_TO = 300
"""Larger spaces are stored as their recipe, where they have one."""
BLIND_MATRIX_UP_TO = 3000
_HASHED_WHOLE_UP_TO = 3000
_HASHED_ROWS = 16
_SHUFFLE_STEP = "shuffle"
"""In a file, the shuffle of the target is listed after the reductions, under this name."""
_CLUSTERING_KEYS = {"objective", "points", "k", "alpha", "outliers", "threshold", "quotas", "constraint", "metric"}
_OTHER_KEYS = {"format_version", "problem", "provenance", "checksum", "recipe"}
_ANSWER_KEYS = {"answer", "basis", "witness", "solution", "gadgets"}


def save(instance: Instance | Problem, path: str | Path, *, key: str | Path | None = None) -> None:
    """Write an instance, or a bare problem, atomically.

    Parameters
    ----------
    instance
        What to write. The problem may be your own.
    path
        The file, or "-" for standard output.
    key
        A second file, which takes the answer, witness, gadget labels and provenance. The instance is then *blind*.
        There is a warning if it was generated without a long secret.

    Raises
    ------
    InputError
        If a file cannot be written.
    TooLargeError
        If a space that no built-in reduction made has more than 3,000 points and no coordinates.
    UnsupportedError
        If the problem holds something that has no JSON form, such as a constraint of your own.

    References
    ----------
    docs/files.md describes the format.

    Examples
    --------
    >>> from hardball import Formula
    >>> save(Formula(1, [[1]]), "one.json")
    >>> load("one.json").problem
    Formula(variables=1, clauses=((1,),))
    """
    instance = instance if isinstance(instance, Instance) else Instance(instance)
    write_instance(instance, path, key)
    if key is not None and "family" in instance.provenance:
        remedy = "Use `generate FAMILY --reduce NAME --key FILE` with no seed, or in Python secret=new_secret()"
        warn_if_guessable([instance.provenance.get("secret")], remedy)


def write_instance(instance: Instance, path: str | Path, key: str | Path | None) -> None:
    """As ``save``, for a caller that answers for the secrecy itself."""
    if key is not None and os.path.realpath(key) == os.path.realpath(path):
        raise InputError("the key needs a file of its own", key)
    public, secret = split_documents(instance, blind=key is not None)
    contents = [(path, public | secret)] if key is None else [(key, {"problem": "key"} | secret), (path, public)]
    with ExitStack() as stack:  # an old key cannot be made again, so it is replaced last
        for target, document in contents:
            file = stack.enter_context(atomic_write(target, binary=True))
            file.write(documents.document_bytes(document))
            file.flush()


def load(path: str | Path, *, key: str | Path | None = None, problems: Sequence[type[Problem]] = ()) -> Instance:
    """Read a file that ``save`` wrote or that was typed by hand. No code is ever run that the file names.

    Parameters
    ----------
    path
        The file, or "-" for standard input.
    key
        The key file of a blind instance.
    problems
        Your own classes, one of which the file may hold. A file with a built-in problem is read as your subclass of it.

    Returns
    -------
    Instance
        The problem, with what the file knows about it.

    Raises
    ------
    InputError
        If the file is malformed, holds a problem whose class was not given, or does not belong with the key.

    References
    ----------
    docs/files.md describes the format.
    """
    document = read_json(path)
    with documents.reading(path, document):
        problem, origin, distances = _read_problem(document, path, problems)
        if key is None:
            if "checksum" in document and document["checksum"] != _checksum(problem, distances):
                warnings.warn(
                    f"{path} was edited after it was saved, so its answer and origin are ignored", stacklevel=2
                )
                return Instance(problem)
            return _with_knowledge(problem, origin, document, distances)
    secret = read_json(key)
    with documents.reading(key, secret):
        if field(secret, "checksum") != _checksum(problem, distances):
            raise InputError(f"this is not the key of {path}")
        return _with_knowledge(problem, origin, secret, distances)


def load_as_found(path: str | Path, *, key: str | Path | None = None) -> Instance:
    """As ``load``, for certifying. An edited file loses its answer but keeps its origin, and its table is unchecked.

    So ``problem`` is what the file holds, and may differ from the origin's target.
    """
    document = read_json(path)
    with documents.reading(path, document):
        problem, origin, distances = _read_problem(document, path, (), unchecked_metric(document))
        actual = _checksum(problem, distances)
    secret = document if key is None else read_json(key)
    with documents.reading(path if key is None else key, secret):
        saved = secret.get("checksum", actual) if key is None else field(secret, "checksum")
        is_as_built = True
        if origin is None and "recipe" in secret:
            origin = _rebuild(secret)
            is_as_built = checksum(origin.target) == actual
        if saved == actual and is_as_built:
            return _with_knowledge(problem, origin, secret, distances)
    cause = "was edited after it was saved" if key is None else f"was edited, or {key} is not its key"
    warnings.warn(f"{path} {cause}, so its answer is ignored", stacklevel=2)
    return Instance(problem, origin=origin)


def _read_problem(
    document: Document, path: str | Path, problems: Sequence[type[Problem]], table: Metric | None = None
) -> tuple[Problem, Reduced | None, str | None]:
    """The problem, its origin if the distances come from that, and their checksum. ``table`` replaces the file's."""
    if document.get("problem") == "key":
        raise InputError("this is a key file; give the instance, and this file as its key")
    stored = document.get("metric")
    origin = _rebuild(document) if isinstance(stored, dict) and stored.get("kind") == "recipe" else None
    if origin is not None and not isinstance(origin.target, Clustering):
        raise InputError("the steps do not end at a clustering", place="recipe")
    if table is not None:
        problem: Problem = Clustering.from_json(document, table)
    elif origin is None:
        problem = documents.parse_problem(document, problems)
    else:
        problem = Clustering.from_json(document, origin.target.metric)
    if isinstance(problem, Clustering):
        _warn_of_unknown_keys(document, path)
    distances = _metric_checksum(problem)
    if origin is not None and document["metric"].get("checksum") != distances:
        raise InputError("the recipe does not give the distances that were saved", place="metric")
    return problem, origin, distances


def checksum(problem: Problem) -> str:
    """SHA-256 of a problem's content. It does not depend on how the problem is stored, or on the release.

    Parameters
    ----------
    problem
        An instance of any problem.

    Returns
    -------
    str
        64 hexadecimal digits.

    Raises
    ------
    UnsupportedError
        If the problem has no JSON form.

    References
    ----------
    docs/files.md, on answers and keys.
    """
    return _checksum(problem, _metric_checksum(problem))


def _checksum(problem: Problem, distances: str | None) -> str:
    """``distances`` is the problem's ``_metric_checksum``, which is the slow part."""
    if isinstance(problem, Clustering):
        document = _with_stand_in(problem, {"checksum": distances})
    else:
        document = documents.problem_document(problem)
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()


def _with_stand_in(problem: Clustering, metric: Document) -> Document:
    """A clustering's document, with something else in the place of its distances."""
    return {"problem": problem.problem} | problem.settings_to_json() | {"metric": metric}


def split_documents(instance: Instance, blind: bool) -> tuple[Document, Document]:
    """The problem, and what is known about it."""
    problem, recipe = instance.problem, _recipe(instance.origin)
    points = problem.metric.n if isinstance(problem, Clustering) else 0
    by_recipe = recipe is not None and points > (BLIND_MATRIX_UP_TO if blind else MATRIX_UP_TO)
    if not by_recipe and points > BLIND_MATRIX_UP_TO and not hasattr(problem.metric, "points"):
        raise TooLargeError(
            f"without a built-in recipe, a file holds at most {BLIND_MATRIX_UP_TO:,} points, not {points:,}"
        )
    distances = _metric_checksum(problem)
    if by_recipe:
        public = _with_stand_in(problem, {"kind": "recipe", "checksum": distances})
    else:
        public = documents.problem_document(problem)
    public["provenance"] = {"hardball": VERSION}
    secret: Document = {
        "provenance": {**instance.provenance, "hardball": VERSION},
        "checksum": _checksum(problem, distances),
    }
    if instance.answer is not None:
        secret |= {"answer": instance.answer, "basis": instance.basis}
    if recipe is not None:
        (public if by_recipe else secret)["recipe"] = recipe
    if by_recipe and blind:
        warnings.warn(
            "an instance this large is stored as its recipe, which shows the source but not the answer", stacklevel=4
        )
    if instance.witness is not None and (recipe is not None or instance.origin is None):
        secret["witness"] = documents.witness_document(instance.source, instance.witness)
    if instance.origin is not None and (blind or not by_recipe):
        if (solution := instance.solution) is not None:
            secret["solution"] = documents.witness_document(problem, solution)
        if gadgets := instance.gadgets():
            secret["gadgets"] = gadgets
    return public, secret


def _with_knowledge(problem: Problem, origin: Reduced | None, document: Document, distances: str | None) -> Instance:
    if origin is None and "recipe" in document:
        origin = _rebuild(document)
        if checksum(origin.target) != _checksum(problem, distances):
            raise InputError("the recipe does not give this instance", place="recipe")
    answer, provenance = document.get("answer"), field(document, "provenance", dict) if "provenance" in document else {}
    if answer not in (None, "yes", "no"):
        raise InputError(f'expected "yes" or "no", found {answer!r:.40}', place="answer")
    instance = Instance(problem, origin=origin, answer=answer, basis=document.get("basis"), provenance=provenance)
    if document.get("witness") is None:
        return instance
    witness = documents.parse_witness(instance.source, document["witness"])
    if not isinstance(instance.source, Clustering) and not instance.source.accepts(witness):
        raise InputError("the witness does not solve the source", place="witness")
    return replace(instance, witness=witness)


def _warn_of_unknown_keys(document: Document, path: str | Path) -> None:
    """Most of a clustering's keys are optional, so a misspelt one would quietly change the question."""
    for key in sorted(document.keys() - _CLUSTERING_KEYS - _OTHER_KEYS - _ANSWER_KEYS):
        for meant in difflib.get_close_matches(key, _CLUSTERING_KEYS - document.keys(), 1):
            warnings.warn(f'{path}: the key {key!r:.40} is ignored; did you mean "{meant}"?', stacklevel=3)


def _recipe(origin: Reduced | None) -> Document | None:
    """Only built-in steps are stored, so that opening a file never runs anyone's code."""
    if origin is None or not all(map(is_built_in, origin.steps)):
        return None
    if named_by(type(origin.source)) not in BUILT_IN.values():
        return None
    steps = [{"name": step.name, "options": dict(step.options)} for step in origin.steps]
    steps += [{"name": _SHUFFLE_STEP, "options": {"seed": shuffle.seed}} for shuffle in origin.shuffles.values()]
    return {"steps": steps, "source": documents.problem_document(origin.source)}


def _rebuild(document: Document) -> Reduced:
    recipe = field(document, "recipe", dict)
    steps = [(field(step, "name", str), field(step, "options", dict)) for step in field(recipe, "steps", list)]
    seed = field(steps.pop()[1], "seed") if steps and steps[-1][0] == _SHUFFLE_STEP else None
    for name, _ in steps:
        factory_of(name)  # a name with commas would pass for a chain
    chain = Chain(*(get(name, **options) for name, options in steps))
    reduced = chain.reduce(documents.parse_problem(field(recipe, "source", dict)))
    return reduced if seed is None else reduced.shuffled(seed)


def _metric_checksum(problem: Problem) -> str | None:
    """Every value of a small space, and evenly spread rows of a large one. None for a source problem."""
    if not isinstance(problem, Clustering):
        return None
    metric, digest = problem.metric, hashlib.sha256(str(problem.metric.exponent).encode())
    whole = metric.n <= _HASHED_WHOLE_UP_TO
    for _, values in metric.blocks(None if whole else np.arange(_HASHED_ROWS) * (metric.n // _HASHED_ROWS)):
        digest.update(values.astype("<i8" if metric.integral else "<f8").tobytes())
    return digest.hexdigest()
