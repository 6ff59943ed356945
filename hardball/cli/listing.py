"""``hardball list``."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hardball.cli.output import JsonFlag, print_json, print_table

if TYPE_CHECKING:
    from hardball.instances import Entry
    from hardball.reductions import Consequences


def command(
    library: Annotated[bool, typer.Option("--library", help="List the graded benchmark library instead.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """List the reductions and the instance families."""
    if library:
        return _library(as_json)
    from hardball.instances import families
    from hardball.reductions import catalogue
    from hardball.reductions.consequences import ETH_NOTE

    reductions: list[dict[str, Any]] = [
        {
            "name": step.name,
            "variant": step.options.get("variant"),
            "source": step.source.problem,
            "target": step.target.problem,
            **(asdict(step.statement) if step.statement else {}),
            "sound": not step.unsound,
            "eth": step.bound and step.bound.value,
            "consequences": step.consequences.to_json(),
        }
        for step in catalogue()
    ]
    kinds = [
        {
            "name": f.name,
            "summary": f.summary,
            "parameters": f.parameters,
            "yes": f.yes,
            "no": f.no,
            "reduction": f.reduction,
        }
        for f in families()
    ]
    if as_json:
        return print_json({"reductions": reductions, "families": kinds})
    print("Reductions")
    for step, row in zip(catalogue(), reductions, strict=True):
        variant = f" --variant {row['variant']}" if row["variant"] else ""
        print(f"\n  {row['name']}{variant}: {row['summary']}")
        facts = [f"{key}: {row[key]}" for key in ("size", "parameter", "gap", "dimension") if row[key]]
        print(f"      {'; '.join(facts)}")
        if row["sound"]:
            _print_consequences(step.consequences)
        else:
            print("      proves nothing: see `hardball errata`")
    print("\n  Each bound is for the worst case among all targets that the default options build.")
    print(f"  {ETH_NOTE}.")
    print("\nFamilies\n")
    rows = [(f.name, " ".join(f"--{p}" for p in f.parameters), f.yes, f.no, f.reduction, f.summary) for f in families()]
    print_table(("name", "dials", "YES is", "NO is", "usual --reduce", ""), rows, indent=2)


def _print_consequences(found: Consequences) -> None:
    bounds = [f"under {hypothesis.value}: no {bound.value}" for hypothesis, bound in found.ruled_out.items()]
    print(f"      {found.transfer}")
    print(f"      {'; '.join(bounds)} algorithm")
    if found.over_every_k is not None:
        print(f"      over every --k together, under ETH: no {found.over_every_k.value} algorithm")


def _library(as_json: bool) -> None:
    from hardball.instances import library
    from hardball.instances.graded import OPEN_YEARS
    from hardball.instances.known import SAFE_MARGIN, kind_of

    entries = library()
    if as_json:
        return print_json({"library": [asdict(entry) for entry in entries]})
    rows = [(e.name, e.grade, e.points, e.answer.upper(), kind_of(e.basis), *_best(e)) for e in entries]
    print_table(("name", "grade", "points", "answer", "basis", "fastest", "seconds"), rows)
    print(f"\nA probable NO is not proved: the chance that such a draw has a solution is at most 2^-{SAFE_MARGIN}.")
    print("The grade is set by the fastest solver or adversary. --json has the time or the limit of each.")
    print("A shortcut is hard for SAT and MIP solvers, and easy for one who knows the argument.")
    print(f"An open entry extrapolates to over {OPEN_YEARS} years. Anyone can generate its solution, so for a contest")
    print("draw new instances with `hardball set open --fresh --answer random -o FOLDER`.")
    print("Build an entry with `hardball generate NAME -o FILE`, or a whole grade with `hardball set GRADE -o FOLDER`.")


def _best(entry: Entry) -> tuple[str, str]:
    if entry.fastest is None:
        return "none", f"over {max(entry.limits.values(), default=0):g}"
    return entry.fastest, f"{entry.seconds[entry.fastest]:.3f}"
