"""The families by name, and the step from a family to a finished instance."""

from __future__ import annotations

import inspect
import secrets
from collections.abc import Callable
from dataclasses import dataclass, replace

from hardball.core.errors import InputError
from hardball.core.json_fields import Document, is_integer
from hardball.core.numbers import whole
from hardball.core.outcomes import Deadline
from hardball.core.problems import Coloring
from hardball.core.seeded import Keyed, Seeded
from hardball.instances import colorings, covers, formulas, graphs, tilings
from hardball.instances.instance import Instance
from hardball.instances.storage import checksum
from hardball.reductions import Chain, Reduction, get
from hardball.reductions.registry import is_proven

__all__ = ["Family", "families", "generate", "new_secret"]

_SHUFFLE_SEEDS = 2**48
_SECRET_BYTES = 32


@dataclass(frozen=True)
class Family:
    """A generator of instances whose answers are known.

    Attributes
    ----------
    name
        What ``generate`` calls it.
    summary
        What its instances are, in a few words.
    yes, no
        How each answer is known: "planted", "constructed", "proved" or "probable".
    reduction
        The name of the usual reduction on to a clustering.
    hides_answer
        Whether its YES and NO forms have the same sizes, and look the same to the statistics that were tried.

    References
    ----------
    docs/benchmarks.md describes the families.
    """

    name: str
    summary: str
    yes: str
    no: str
    reduction: str
    _draw: Callable[..., Instance]
    hides_answer: bool = False

    @property
    def parameters(self) -> dict[str, int | None]:
        """The size dials, with their defaults."""
        parameters = inspect.signature(self._draw).parameters.values()
        return {dial.name: dial.default for dial in parameters if dial.default is not dial.empty}


_FAMILIES = (
    Family(
        "grid-tiling", "Grid Tiling at its phase transition", "planted", "proved", "tiling-msr", tilings.grid_tiling
    ),
    Family(
        "tiling-twins", "YES and NO tilings one pair apart", "planted", "proved", "tiling-msr", tilings.tiling_twins
    ),
    Family(
        "pigeonhole-tiling",
        "k pigeons in k − 1 holes",
        "constructed",
        "constructed",
        "tiling-msr",
        tilings.pigeonhole_tiling,
    ),
    Family("coloring", "3-Coloring at its threshold", "planted", "proved", "coloring-alpha-msd", graphs.coloring),
    Family(
        "critical-coloring",
        "4-critical graphs; YES lacks one edge",
        "constructed",
        "constructed",
        "coloring-alpha-msd",
        graphs.critical_coloring,
    ),
    Family("random-3sat", "3-SAT at its threshold", "planted", "proved", "sat-alpha-msd", formulas.random_3sat),
    Family(
        "cubic-vertex-cover",
        "k at, or 1 below, the least cover",
        "proved",
        "proved",
        "vertex-cover-msd",
        graphs.cubic_vertex_cover,
    ),
    Family("graph", "3-Coloring of your own graph", "proved", "proved", "coloring-alpha-msd", graphs.any_graph),
    Family(
        "grouped-cover",
        "Grouped Cover with a quiet plant",
        "planted",
        "probable",
        "cover-msr",
        covers.grouped_cover,
        hides_answer=True,
    ),
    Family(
        "transversal-cover",
        "a Latin square without a transversal",
        "constructed",
        "constructed",
        "cover-msr",
        covers.transversal_cover,
    ),
    Family(
        "q-coloring",
        "k colours with a quiet plant",
        "planted",
        "probable",
        "q-coloring-alpha-msd",
        colorings.q_coloring,
        hides_answer=True,
    ),
    Family(
        "mycielski",
        "no triangle, and k + 1 colours needed",
        "constructed",
        "constructed",
        "q-coloring-alpha-msd",
        colorings.mycielski,
    ),
)


def families() -> tuple[Family, ...]:
    """Every family that ``generate`` can draw from.

    Returns
    -------
    tuple of Family
        In the order in which ``hardball list`` shows them.

    References
    ----------
    docs/benchmarks.md describes the families.

    Examples
    --------
    >>> families()[0].name
    'grid-tiling'
    """
    return _FAMILIES


def family_named(name: str) -> Family:
    """One family."""
    for family in _FAMILIES:
        if family.name == name:
            return family
    raise InputError(f"there is no family {name!r:.60}; choose from {', '.join(f.name for f in _FAMILIES)}")


def reduction_for(
    family: str, names: str | None, k: int | None, **options: object
) -> tuple[Reduction | Chain | None, int | None]:
    """The named reduction, and k if it is the family's. For a family that has no k, it goes to the reduction."""
    if names is None:
        return None, k
    if "k" in family_named(family).parameters:
        return get(names, **options), k
    return get(names, k=k, **options), None


def new_secret() -> str:
    """A secret of 256 bits from the operating system, for ``generate``.

    Returns
    -------
    str
        64 hexadecimal digits.

    References
    ----------
    docs/secrets.md

    Examples
    --------
    >>> new_secret() == new_secret()
    False
    """
    return secrets.token_hex(_SECRET_BYTES)


def generate(
    family: str,
    *,
    seed: int = 0,
    secret: str | None = None,
    answer: str | None = None,
    reduction: str | Reduction | Chain | None = None,
    time_limit: float | None = 300,
    **parameters: object,
) -> Instance:
    """An instance with a known answer. The same arguments give the same instance.

    Parameters
    ----------
    family
        The name of one of ``families()``.
    seed
        A whole number of at least 0.
    secret
        Text such as ``new_secret`` gives, for an instance that is to be blind. The instance then shares no randomness
        with any other, and the secret goes into its provenance. Without one, instances of one seed resemble each other.
    answer
        "yes" or "no". By default it is "yes", and for the family "graph" whichever answer the graph has.
    reduction
        A built-in reduction or chain that carries the instance on to its target. A clustering's points are shuffled.
    time_limit
        Seconds for the SAT solver, where an answer has to be proved. None is no limit.
    **parameters
        The family's size dials, which ``Family.parameters`` lists. None means unset.

    Returns
    -------
    Instance
        The problem, its answer, how that is known, and a solution if there is one.

    Raises
    ------
    InputError
        If the family or a dial is unknown, the reduction is not proven, or a given graph has the other answer.
    UndecidedError
        If the answer could not be proved in time.

    References
    ----------
    docs/benchmarks.md describes the families.

    Examples
    --------
    >>> instance = generate("grid-tiling", k=3, n=3, answer="no", reduction="tiling-msr")
    >>> print(instance.problem, "|", instance.basis)
    MSR on 63 points, k = 3, threshold 378 | proved: CaDiCaL refuted the source
    """
    chosen = family_named(family)
    given = {key: value for key, value in parameters.items() if value is not None}
    if unknown := [key for key in given if key not in chosen.parameters]:
        raise InputError(f"{family} takes {' and '.join(chosen.parameters)}, not {unknown[0]}")
    if answer not in (None, "yes", "no"):
        raise InputError(f"the answer must be yes or no, not {answer!r:.40}")
    steps = get(reduction) if isinstance(reduction, str) else reduction
    if steps is not None and not is_proven(steps):
        raise InputError(f"{steps.name} is not proven sound, so its output would have no known answer")
    dials = {key: int(value) for key, value in (chosen.parameters | given).items() if is_integer(value)}
    provenance: Document = {"family": family, "seed": whole(seed, "the seed"), "parameters": dials}
    if secret is None:
        rng, shuffle_seed = Seeded(family, seed), Seeded("shuffle", family, seed).below(_SHUFFLE_SEEDS)
    else:
        rng = _own_stream(secret, provenance, given.get("graph"), answer or "yes", steps)
        provenance["secret"], shuffle_seed = secret, rng.wide_seed()
    instance = chosen._draw(rng, answer != "no", Deadline(time_limit), **given)
    if answer not in (None, instance.answer):
        raise InputError(f"the answer for this graph is {instance.answer}, not {answer}")
    instance = replace(instance, provenance=provenance)
    return instance if steps is None else instance.reduce(steps, shuffle_seed=shuffle_seed)


def _own_stream(secret: str, settings: Document, graph: object, answer: str, steps: Reduction | Chain | None) -> Keyed:
    """The stream of one instance. Its name holds everything that tells two instances apart."""
    if not isinstance(secret, str) or not secret:
        raise InputError("the secret must be some text")
    reductions = [] if steps is None else [[step.name, dict(step.options)] for step in steps.steps]
    return Keyed(secret, settings, None if graph is None else checksum(Coloring(graph)), answer, reductions)
