"""Handing an instance to other solvers."""

from __future__ import annotations

import json
import warnings
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from hardball.core.errors import InputError, TooLargeError, UnsupportedError
from hardball.core.metric import checked
from hardball.core.numbers import show
from hardball.core.problems import Problem
from hardball.core.problems.clustering import Clustering
from hardball.core.version import VERSION
from hardball.formats.export import linear as export_linear
from hardball.formats.export import tables as export_tables
from hardball.formats.export.clauses import clause_lines, write_cnf
from hardball.formats.files import atomic_write
from hardball.instances.export_cautions import cautions_for, fairness_of
from hardball.instances.export_formats import DECISIONS, FORMATS, PROGRAMS, TABLES, estimated_bytes, format_for
from hardball.instances.instance import Instance
from hardball.instances.programs import program
from hardball.solvers.linear import require_built_in
from hardball.solvers.sat.compact import compact_clauses
from hardball.solvers.sat.complete import Weighted, decision_clauses, weights_of
from hardball.solvers.sources import encode_source

__all__ = ["export"]

MAX_BYTES = 10**9


def export(
    instance: Instance | Problem,
    format: str | None,
    path: str | Path,
    *,
    force: bool = False,
    with_threshold: bool = False,
) -> None:
    """Write an instance for another solver.

    A warning says when the format drops part of the problem, or when its usual readers cannot hold the numbers or
    see the gap between YES and NO.

    Parameters
    ----------
    instance
        An instance, or a bare problem.
    format
        ``matrix``, ``npy`` or ``tsplib`` for the distances alone; ``cnf`` or ``compact-cnf`` for the question whether
        the threshold can be met; ``wcnf``, ``lp`` or ``mps`` for the optimum. A source problem can be written as a
        CNF only. With None, the file's name gives the format.
    path
        The file, which is replaced only when it is complete. "-" is standard output. A name that ends in .gz, .bz2
        or .xz is compressed.
    force
        Whether to write a file that would pass 1 GB.
    with_threshold
        Whether ``lp`` and ``mps`` hold the threshold as a constraint, so that a NO instance is infeasible.

    Raises
    ------
    InputError
        If there is no such format, a threshold is needed and missing, or the file cannot be written.
    UnsupportedError
        If the format cannot hold the problem, such as one with your own constraint function.
    TooLargeError
        If the file or its numbers would be too large.

    References
    ----------
    docs/exports.md

    Examples
    --------
    >>> from hardball import MatrixMetric
    >>> export(Clustering(MatrixMetric([[0, 2], [2, 0]]), k=1), "matrix", "-")
    0 2
    2 0
    """
    instance = instance if isinstance(instance, Instance) else Instance(instance)
    problem = instance.problem
    if format is None:
        format = format_for(problem, path)
    if format not in FORMATS:
        raise InputError(f"the format must be one of {', '.join(FORMATS)}, not {format!r:.40}")
    if with_threshold and format not in PROGRAMS + DECISIONS:
        raise InputError(f"{format} cannot hold the threshold as a constraint; use lp, mps or cnf")
    if not isinstance(problem, Clustering):
        if format not in DECISIONS:
            raise UnsupportedError(
                f"a {problem.problem} instance has no distances; reduce it first, or export it as cnf"
            )
        cnf, _ = encode_source(problem)
        with atomic_write(path) as file:
            write_cnf([cnf.clauses], file, _header(instance), cnf.variables)
        return
    problem = replace(problem, metric=checked(problem.metric))
    if format not in TABLES:
        require_built_in(problem.constraint)
    if not force and (size := estimated_bytes(problem, format)) > MAX_BYTES:
        raise TooLargeError(
            f"the {format} export of {problem.metric.n:,} points would take about {size / 1e9:,.1f} GB, "
            f"past the limit of {MAX_BYTES / 1e9:g} GB; --force writes it all the same"
        )
    for caution in cautions_for(instance, format):
        warnings.warn(caution, stacklevel=2)
    with atomic_write(path, binary=format == "npy") as file:
        try:
            _write(problem, format, file, _header(instance), with_threshold)
        except OverflowError:
            raise TooLargeError(f"the costs pass the range of a double, which {format} files cannot hold") from None


def _header(instance: Instance) -> str:
    """What the problem is and where it came from, on one line. A blind instance does not know the latter."""
    problem = instance.problem
    parts = [_settings(problem) if isinstance(problem, Clustering) else str(problem)]
    provenance = instance.provenance
    if "family" in provenance:
        shown = ("family", "parameters") if "secret" in provenance else ("family", "parameters", "seed")
        parts += [f"{key} {json.dumps(provenance[key])}" for key in shown if key in provenance]
        for step in instance.origin.steps if instance.origin else ():
            parts.append(f"reduction {json.dumps(step.name)} {json.dumps(dict(step.options), default=str)}")
    return f"hardball {VERSION}: {'; '.join(parts)}"


def _settings(problem: Clustering) -> str:
    threshold = "" if problem.threshold is None else f", threshold {problem.threshold}"
    return (
        f"{problem.objective}, {problem.metric.n} points, k = {problem.k}, alpha = {show(problem.alpha)}, "
        f"outliers = {problem.outliers}{threshold}"
    )


def _write(problem: Clustering, format: str, file: IO[Any], comment: str, with_threshold: bool) -> None:
    if format not in TABLES and (fairness := fairness_of(problem)):
        comment += f", with {fairness}"
    if format == "matrix":
        export_tables.write_matrix(problem.metric, file)
    elif format == "npy":
        export_tables.write_npy(problem.metric, file)
    elif format == "tsplib":
        export_tables.write_tsplib(problem.metric, file, comment)
    elif format == "cnf":
        write_cnf(decision_clauses(problem), file, comment)
    elif format == "compact-cnf":
        write_cnf(compact_clauses(problem), file, f"{comment}; compact encoding")
    elif format == "wcnf":
        _write_wcnf(problem, file, comment)
    elif format == "lp":
        export_linear.write_lp(program(problem, with_threshold), file, comment)
    else:
        export_linear.write_mps(program(problem, with_threshold), file, comment)


def _write_wcnf(problem: Clustering, file: IO[str], comment: str) -> None:
    clauses, weights = Weighted(problem), weights_of(problem)
    file.write(f"c {comment}\n")
    file.writelines(clause_lines(batch, "h ") for batch in clauses.hard())
    file.writelines(f"{weight} {literal} 0\n" for weight, literal in clauses.soft(weights))
    file.write(f"c penalty = cost * {float(weights.scale) if weights.error else weights.scale}\n")
    if weights.error:
        warnings.warn("WCNF weights are whole numbers, so these costs were rounded to 48 bits", stacklevel=4)
