"""What a set of benchmark instances is made of: a family over seeds and sizes, a grade, or a recipe file."""

from __future__ import annotations

import json
import secrets
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from importlib.resources import files
from itertools import product
from pathlib import Path
from typing import Literal, NamedTuple

from hardball.core import json_fields
from hardball.core.errors import InputError
from hardball.core.json_fields import Document, Json
from hardball.core.numbers import whole
from hardball.formats import documents
from hardball.formats.compressing import COMPRESSIONS
from hardball.formats.files import read_json
from hardball.instances.export_formats import FORMATS, SUFFIXES
from hardball.instances.generation import families, family_named, generate, new_secret
from hardball.instances.graded import GRADES, Entry, library
from hardball.instances.instance import Instance
from hardball.reductions import get

__all__ = ["Member", "SetRecipe", "set_recipe"]

SHIPPED = ("sat-competition",)
KIND = "set-recipe"
MOST_MEMBERS = 10_000
_ANSWERS = {"yes": ("yes",), "no": ("no",), "both": ("yes", "no"), "random": ("random",)}


class Output(NamedTuple):
    """A format, and the ending of its files."""

    format: str
    ending: str


@dataclass(frozen=True)
class Member:
    """One instance of a set, as a recipe.

    Attributes
    ----------
    family, parameters, seed, answer
        The arguments of ``generate`` that make its source.
    reduction, options
        The arguments of ``get`` that make the reduction to a clustering.
    secret
        As for ``generate``. A set never shows it, nor the seed that goes with it.

    References
    ----------
    docs/sets.md
    """

    family: str
    parameters: dict[str, int]
    seed: int
    answer: str
    reduction: str
    options: dict[str, Json] = field(default_factory=dict)
    secret: str | None = None

    def generate(self, time_limit: float | None = None) -> Instance:
        """Make the instance.

        Parameters
        ----------
        time_limit
            Seconds for proving its answer, where that is needed. None is no limit.

        Returns
        -------
        Instance
            The clustering, with its answer.
        """
        reduction = get(self.reduction, **self.options)
        return generate(
            self.family,
            seed=self.seed,
            secret=self.secret,
            answer=self.answer,
            reduction=reduction,
            time_limit=time_limit,
            **self.parameters,
        )


@dataclass(frozen=True)
class SetRecipe:
    """Everything that ``write_set`` needs.

    Attributes
    ----------
    members
        The instances.
    formats
        Those to write unless others are asked for, such as "json" or "mps.gz".
    description
        A paragraph for the set's readers. It must not give the answers away.
    when_blind
        What a blind set draws its members from: what they have ("keep"), their seeds taken as secrets ("seeds"), or
        new secrets ("fresh"). ``set_recipe`` chooses one of the last two for a family.

    References
    ----------
    docs/sets.md
    """

    members: Sequence[Member]
    formats: Sequence[str] = ("json",)
    description: str = ""
    when_blind: Literal["keep", "seeds", "fresh"] = field(default="keep", compare=False)

    def fresh(self) -> SetRecipe:
        """The same settings and answers, with a new secret from the operating system for each member."""
        return replace(self, members=[replace(m, secret=new_secret()) for m in self.members], when_blind="keep")

    def blinded(self) -> SetRecipe:
        """The recipe that a blind set is made from, as ``when_blind`` says."""
        if self.when_blind == "seeds":
            return replace(self, members=[replace(m, secret=str(m.seed)) for m in self.members], when_blind="keep")
        return self.fresh() if self.when_blind == "fresh" else self

    def to_json(self) -> Document:
        """The recipe as plain data, which ``set_recipe`` reads from a file."""
        members = [{key: value for key, value in asdict(m).items() if value is not None} for m in self.members]
        return {"problem": KIND, "description": self.description, "formats": list(self.formats), "members": members}


def set_recipe(
    selection: str | Path,
    *,
    seeds: Iterable[int] | None = None,
    answer: str | None = None,
    reduction: str | None = None,
    alpha: str | None = None,
    variant: str | None = None,
    **dials: Sequence[int] | None,
) -> SetRecipe:
    """List the instances of a set. Nothing is generated.

    Parameters
    ----------
    selection
        A family; a grade or an entry of the library; "sat-competition"; or a recipe file. The other arguments go with
        a family only, but for ``answer``.
    seeds
        By default there is one, 0, and a blind set gets secrets from the operating system.
    answer
        "yes", "no" or "both", which is the default. "random" tosses a coin for each member.
    reduction, alpha, variant
        As for ``get``. By default it is the family's usual reduction.
    **dials
        For each of the family's size dials, the values to take. Every combination is made. None means unset.

    Returns
    -------
    SetRecipe
        The members, in order.

    Raises
    ------
    InputError
        If the selection is unknown, a recipe file is malformed, or an argument does not go with the selection.

    References
    ----------
    docs/sets.md

    Examples
    --------
    >>> len(set_recipe("grouped-cover", seeds=range(5), k=[12, 14]).members)
    20
    """
    if answer not in (None, *_ANSWERS):
        raise InputError(f"the answer must be yes, no, both or random, not {answer!r:.40}")
    answers, given = _ANSWERS[answer or "both"], {name: list(values) for name, values in dials.items() if values}
    if selection in [family.name for family in families()]:
        options = {"alpha": alpha, "variant": variant}
        members = _of_family(str(selection), [0] if seeds is None else list(seeds), answers, reduction, options, given)
        return SetRecipe(members, when_blind="fresh" if seeds is None else "seeds")
    recipe = _fixed(str(selection))
    if given or any(value is not None for value in (seeds, reduction, alpha, variant)):
        raise InputError(f"{selection} is a fixed list of instances; seeds, sizes and reductions go with a family")
    if answer == "random":
        return replace(recipe, members=list(map(_with_random_answer, recipe.members)))
    return replace(recipe, members=[member for member in recipe.members if member.answer in answers])


def outputs_for(formats: Sequence[str]) -> list[Output]:
    """What names such as "mps.gz" stand for."""
    outputs, suffixes = [], {"json": "json", **SUFFIXES}
    for given in dict.fromkeys([formats] if isinstance(formats, str) else formats):
        name, dot, compression = given.partition(".")
        if name not in suffixes or (dot and compression not in COMPRESSIONS):
            raise InputError(
                f"a format is json or one of {', '.join(FORMATS)}, perhaps with .gz, .bz2 or .xz; not {given!r:.40}"
            )
        outputs.append(Output(name, f".{suffixes[name]}{dot}{compression}"))
    if not outputs:
        raise InputError("a set needs at least one format")
    if len({output.ending for output in outputs}) < len(outputs):
        raise InputError("cnf and compact-cnf would have the same file names; choose one")
    return outputs


def _with_random_answer(member: Member) -> Member:
    if member.parameters.get("margin", 0) < 0:
        raise InputError(f"{member.family} has no NO at the margin {member.parameters['margin']}, so no random answer")
    return replace(member, answer=secrets.choice(_ANSWERS["both"]))


def _member_of(entry: Entry) -> Member:
    """A library entry's recipe."""
    return Member(
        entry.family, entry.parameters, entry.seed, entry.answer, entry.reduction, entry.options, entry.secret
    )


def _of_family(
    family: str,
    seeds: list[int],
    answers: Sequence[str],
    reduction: str | None,
    options: dict[str, Json],
    dials: dict[str, list[int]],
) -> list[Member]:
    chosen = family_named(family)
    if "graph" in chosen.parameters:
        raise InputError("a set needs a family that draws its own instances; for one graph, use `generate`")
    names, members = reduction or chosen.reduction, []
    for values, seed, answer in product(product(*dials.values()), seeds, answers):
        parameters = dict(zip(dials, values, strict=True))
        given = {name: value for name, value in options.items() if value is not None}
        if "k" in parameters and "k" not in chosen.parameters:  # then it is the reduction's, as in `generate`
            given["k"] = parameters.pop("k")
        member = Member(family, parameters, seed, answer, names, given)
        members.append(_with_random_answer(member) if answer == "random" else member)
        if len(members) > MOST_MEMBERS:
            raise InputError(f"a set has at most {MOST_MEMBERS:,} instances")
    return members


def _fixed(selection: str) -> SetRecipe:
    if selection in SHIPPED:
        return _parse(json.loads(files("hardball.instances").joinpath(f"{selection}.json").read_text(encoding="utf-8")))
    name = selection.removeprefix("library:")
    if name != selection or name in ("all", *GRADES, *(entry.name for entry in library())):
        return SetRecipe([_member_of(entry) for entry in library(name)])
    if selection != "-" and not Path(selection).exists():
        raise InputError(
            f"{selection!r:.60} is no family, grade, entry or recipe file; `hardball list` shows the names"
        )
    document = read_json(selection)
    with documents.reading(selection, document):
        return _parse(document)


def _parse(document: Document) -> SetRecipe:
    if document.get("problem") != KIND:
        raise InputError(f'this is not the recipe of a set, which has "problem": "{KIND}"')
    _refuse_other_keys(document, {"format_version", "problem", "description", "formats", "members"})
    document = {"description": "", "formats": ["json"]} | document
    members = []
    for number, item in enumerate(json_fields.field(document, "members", list)):
        try:
            members.append(_parse_member(item))
        except InputError as error:
            raise InputError(error.cause, place=".".join(filter(None, [f"members[{number}]", error.place]))) from None
    formats = [str(name) for name in json_fields.field(document, "formats", list)]
    try:
        outputs_for(formats)
    except InputError as error:
        raise InputError(error.cause, place="formats") from None
    return SetRecipe(members, formats, json_fields.field(document, "description", str))


def _parse_member(item: Json) -> Member:
    family = family_named(json_fields.field(item, "family", str))
    defaults = {"parameters": {}, "seed": 0, "reduction": family.reduction, "options": {}}
    _refuse_other_keys(item, {"family", "answer", "secret", *defaults})
    item = defaults | item
    parameters, options = (json_fields.field(item, key, dict) for key in ("parameters", "options"))
    _refuse_other_keys(parameters, family.parameters.keys() - {"graph"})
    for name, value in parameters.items():
        if not json_fields.is_integer(value):
            raise InputError(f"expected a whole number, found {value!r:.40}", place=f"parameters.{name}")
    if (answer := json_fields.field(item, "answer", str)) not in ("yes", "no"):
        raise InputError(f'expected "yes" or "no", found {answer!r:.40}', place="answer")
    reduction = json_fields.field(item, "reduction", str)
    get(reduction, **options)
    secret = item.get("secret")
    if "secret" in item and not (isinstance(secret, str) and secret):
        raise InputError("expected some text", place="secret")
    return Member(family.name, parameters, whole(item["seed"], "the seed"), answer, reduction, options, secret)


def _refuse_other_keys(document: Document, known: set[str]) -> None:
    """Most keys are optional, so a misspelt one would quietly give another set."""
    if unknown := sorted(document.keys() - known):
        raise InputError(f"the key {unknown[0]!r:.40} is none of {', '.join(sorted(known))}")
