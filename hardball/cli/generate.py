"""``hardball generate``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from hardball.cli import options
from hardball.cli.output import CHECK_FAILED, JsonFlag, note, print_json
from hardball.cli.sources import protect
from hardball.cli.summary import summarize
from hardball.core.errors import InputError

if TYPE_CHECKING:
    from hardball.instances import Instance
    from hardball.verify import Certificate


def command(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="A family, or an entry of the library; see `list`.")],
    output: options.Output = "-",
    seed: Annotated[
        int | None, typer.Option(min=0, help="The same seed gives the same result.  [default: 0; with --key, a secret]")
    ] = None,
    answer: Annotated[str | None, typer.Option(metavar="yes|no", help="The answer to have.  [default: yes]")] = None,
    k: Annotated[int | None, typer.Option("--k", help="Rows, groups or colours; otherwise for the reduction.")] = None,
    n: Annotated[int | None, typer.Option("--n", help="A tiling's values, or the vertices or variables.")] = None,
    candidates: Annotated[int | None, typer.Option(help="Pairs in each diagonal cell, or sets in each group.")] = None,
    margin: Annotated[
        int | None, typer.Option(metavar="BITS", help="Add constraints until chance leaves 2^-BITS solutions.")
    ] = None,
    graph: Annotated[str | None, typer.Option(metavar="FILE", help="The graph, for the family graph.")] = None,
    reduce: Annotated[str | None, typer.Option(metavar="NAME[,NAME…]", help="Go on to this target, shuffled.")] = None,
    alpha: options.Alpha = None,
    variant: options.Variant = None,
    key: options.WriteKey = None,
    secret: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Draw from this secret, such as the one in a key.")
    ] = None,
    time_limit: Annotated[float, typer.Option(min=0, help="Seconds allowed for proving an answer.")] = 300,
    certify: Annotated[bool, typer.Option("--certify", help="Write the instance only if it passes `certify`.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Generate an instance whose answer is known."""
    from hardball.formats import read_graph
    from hardball.instances import generate, library, new_secret, save
    from hardball.instances.generation import reduction_for

    protect([graph], [output, key])
    entry = next((entry for entry in library() if entry.name == family.removeprefix("library:")), None)
    if entry is not None:
        if seed or any(
            value is not None for value in (secret, answer, k, n, candidates, margin, graph, reduce, alpha, variant)
        ):
            raise InputError(
                f"{entry.name} is a fixed entry of the library; for other settings, generate {entry.family}"
            )
        instance = entry.build()
    else:
        if reduce is None and (alpha is not None or variant is not None):
            raise InputError("--alpha and --variant belong to a reduction; add --reduce")
        reduction, family_k = reduction_for(family, reduce, k, alpha=alpha, variant=variant)
        if key is not None and seed is None and secret is None:
            secret = new_secret()
        instance = generate(
            family,
            seed=seed or 0,
            secret=secret,
            answer=answer,
            reduction=reduction,
            time_limit=time_limit,
            k=family_k,
            n=n,
            candidates=candidates,
            margin=margin,
            graph=graph and read_graph(graph),
        )
    certificate = _certified(instance, as_json and "-" not in (output, key)) if certify else None
    save(instance, output, key=key)
    summarize(instance, output, key, as_json, certificate)


def _certified(instance: Instance, as_json: bool) -> Certificate:
    from hardball.verify import certify

    certificate = certify(instance)
    if certificate.ok:
        return certificate
    if as_json:
        print_json({"certificate": certificate.to_json()})
    note(f"{certificate}\nnothing was written")
    raise typer.Exit(CHECK_FAILED)
