"""Benchmark instances with known answers: families, the graded library, files and exports."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardball.core.lazy import lazy_names

if TYPE_CHECKING:
    from hardball.instances.exporting import export
    from hardball.instances.generation import Family, families, generate, new_secret
    from hardball.instances.graded import Entry, library
    from hardball.instances.instance import Instance
    from hardball.instances.set_recipes import Member, SetRecipe, set_recipe
    from hardball.instances.sets import write_set
    from hardball.instances.sources import read_source
    from hardball.instances.storage import checksum, load, save

__all__ = [
    "Entry",
    "Family",
    "Instance",
    "Member",
    "SetRecipe",
    "checksum",
    "export",
    "families",
    "generate",
    "library",
    "load",
    "new_secret",
    "read_source",
    "save",
    "set_recipe",
    "write_set",
]

if not TYPE_CHECKING:  # a type checker that saw this would accept any name
    __getattr__ = lazy_names(
        __name__,
        {
            "exporting": ("export",),
            "generation": ("Family", "families", "generate", "new_secret"),
            "graded": ("Entry", "library"),
            "instance": ("Instance",),
            "set_recipes": ("Member", "SetRecipe", "set_recipe"),
            "sets": ("write_set",),
            "sources": ("read_source",),
            "storage": ("checksum", "load", "read_source", "save"),
        },
    )
