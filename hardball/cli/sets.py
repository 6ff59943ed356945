"""``hardball set``."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Annotated

import typer

from hardball.cli import options
from hardball.cli.output import JsonFlag, print_fields, print_json, progress_bar
from hardball.core.display import counted
from hardball.core.errors import InputError

if TYPE_CHECKING:
    from hardball.instances import SetRecipe

_NUMBERS = re.compile(r"(-?\d{1,100})(?:(?:\.\.|-)(-?\d{1,100}))?")
_LONGEST_LIST = 10_000


def command(
    selection: Annotated[
        str, typer.Argument(metavar="WHAT", help="A family, a grade of the library, sat-competition, or a recipe file.")
    ],
    output: Annotated[str, typer.Option("--output", "-o", metavar="FOLDER", help="A new or empty folder.")],
    format: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME[,NAME…]", help="json or an export's format, as in cnf.xz,mps.gz.  [default: json]"),
    ] = None,
    seeds: Annotated[str | None, typer.Option(metavar="LIST", help="Such as 1..10 or 3,5.  [default: 0]")] = None,
    answer: Annotated[
        str | None, typer.Option(metavar="yes|no|both|random", help="The answers.  [default: both]")
    ] = None,
    k: Annotated[str | None, typer.Option("--k", metavar="LIST", help="Rows, groups or colours.")] = None,
    n: Annotated[str | None, typer.Option("--n", metavar="LIST", help="Values, vertices or variables.")] = None,
    candidates: Annotated[str | None, typer.Option(metavar="LIST", help="Pairs in a cell, or sets in a group.")] = None,
    margin: Annotated[str | None, typer.Option(metavar="LIST", help="As for `generate`.")] = None,
    reduce: Annotated[
        str | None, typer.Option(metavar="NAME[,NAME…]", help="The reduction.  [default: the family's usual one]")
    ] = None,
    alpha: options.Alpha = None,
    variant: options.Variant = None,
    blind: Annotated[
        bool, typer.Option("--blind", help="Draw each of a family's instances from a secret, kept with the answers.")
    ] = False,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Be blind, with new secrets even where there are seeds or a recipe.")
    ] = False,
    time_limit: Annotated[float, typer.Option(min=0, help="Seconds allowed for proving each answer.")] = 300,
    force: Annotated[bool, typer.Option("--force", help="Write files even if they pass 1 GB.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Write a set of benchmark instances, with the answers apart.

    The folder gets the instances, a manifest with their sizes and checksums, and a description. For a family, there is
    an instance for every combination of the sizes, the seeds and the answers.
    """
    from hardball.instances import set_recipe, write_set

    if output == "-":
        raise InputError("a set is a folder of files, so it cannot go to standard output")
    texts = {"k": k, "n": n, "candidates": candidates, "margin": margin}
    dials = {name: _numbers(name, text) for name, text in texts.items()}
    recipe = set_recipe(
        selection,
        seeds=_numbers("seeds", seeds),
        answer=answer,
        reduction=reduce,
        alpha=alpha,
        variant=variant,
        **dials,
    )
    if fresh:
        recipe = recipe.fresh()
    formats = [name.strip() for given in format for name in given.split(",")] if format else None
    with progress_bar("set") as progress:
        manifest = write_set(
            recipe, output, formats=formats, blind=blind, time_limit=time_limit, force=force, progress=progress
        )
    if as_json:
        return print_json({"folder": output, **manifest})
    sizes = [file["bytes"] for instance in manifest["instances"] for file in instance["files"]]
    instances = f"{len(manifest['instances']):,}, in {counted(len(sizes), 'file')} of {sum(sizes):,} bytes together"
    rows = [("instances", instances), ("wrote", f"{output}; hand it out without its folder answers")]
    print_fields([*rows, *(("note", text) for text in _cautions(recipe, blind))])


def _cautions(recipe: SetRecipe, blind: bool) -> list[str]:
    """What an organiser should know that ``write_set`` has not warned of."""
    from hardball.instances.generation import family_named
    from hardball.instances.secrecy import is_guessable

    if not blind and any(is_guessable(member.secret) for member in recipe.members):
        return ["anyone can make these answers again; for a contest, add --fresh"]
    telling = sorted({member.family for member in recipe.members if not family_named(member.family).hides_answer})
    return [f"in {', '.join(telling)}, a size or the construction can show the answer"] if telling else []


def _numbers(option: str, text: str | None) -> list[int] | None:
    """From numbers and ranges with commas between them."""
    if text is None:
        return None
    numbers: list[int] = []
    for part in text.split(","):
        match = _NUMBERS.fullmatch(part.strip())
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (1, 0)
        if first > last:
            raise InputError(f"--{option} takes whole numbers and rising ranges, as in 3,5,10..20; not {text!r:.60}")
        if len(numbers) + last - first >= _LONGEST_LIST:
            raise InputError(f"--{option} takes at most {_LONGEST_LIST:,} numbers")
        numbers += range(first, last + 1)
    return list(dict.fromkeys(numbers))
