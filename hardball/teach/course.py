"""The whole course as a static site: its lessons, the pages that they link to, figures, and practice sheets."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable
from pathlib import Path

from hardball.core.errors import InputError
from hardball.core.scratch import scratch_folder
from hardball.reductions import Chain, Reduction, get
from hardball.reductions.registry import FACTORIES, VARIANTS
from hardball.teach.exercises.questions import PRINTABLE_FILE, Sheet
from hardball.teach.lessons import DEFAULT_SECONDS, Surroundings, make_lesson
from hardball.teach.manual import manual_folder, read_page
from hardball.teach.pictures import pictures
from hardball.teach.rendering import render
from hardball.teach.sheets import solutions_page, write_handout
from hardball.teach.terms import picture_inserts
from hardball.teach.typesetting import Relink, markdown

__all__ = ["build_course"]

_HOME = "course/README.md"
_REFERENCE = ("terms.md", "hypotheses.md", "reductions.md", "errata.md")
_CHAINS = (
    "coloring-clique,clique-tiling",
    "tiling-cover,cover-msr",
    "sat-coloring,coloring-clique,clique-tiling,tiling-msr",
)
_MENU = (
    ("Course", "index.html"),
    ("Terms", "terms.html"),
    ("Hypotheses", "hypotheses.html"),
    ("Pages, figures and sheets", "materials.html"),
)
_PRACTICE_SHEETS, _PRACTICE_SEED = ("practice-1", "practice-2", "practice-3"), 0
_FIGURE_FORMATS = ("svg", "tex")
_FILE_COMMENT = re.compile(r"^<!-- file: (\S+) -->$", re.MULTILINE)


def build_course(folder: str | Path, *, progress: Callable[[int, int], None] | None = None) -> Path:
    """Write the course as a site that needs no server and no network, and holds no secret.

    It has the lessons, a page for every built-in reduction, their figures as SVG and TikZ, and practice sheets with
    solutions. Every page can be printed.

    Parameters
    ----------
    folder
        Where to write. It must be new or empty.
    progress
        Called with how many of the reductions' pages are done, and how many there are.

    Returns
    -------
    Path
        The page to open first.

    Raises
    ------
    InputError
        If the folder holds something already. Nothing is written then, nor if the work is interrupted.

    References
    ----------
    docs/course/README.md describes the course.

    Examples
    --------
    >>> build_course("site").name  # doctest: +SKIP
    'index.html'
    >>> build_course(Path(__file__).parent)
    Traceback (most recent call last):
    hardball.core.errors.InputError: ...: this exists and is not an empty folder; remove it or choose another
    """
    site = Path(folder)
    if site.exists() and (not site.is_dir() or any(site.iterdir())):
        raise InputError("this exists and is not an empty folder; remove it or choose another", folder)
    site.parent.mkdir(parents=True, exist_ok=True)
    with scratch_folder(site if site.exists() else site.parent) as staging:
        draft = staging / "site"
        draft.mkdir()
        _write_site(draft, staging, progress)
        site.mkdir(exist_ok=True)
        for path in list(draft.iterdir()):
            path.rename(site / path.name)
    return site / "index.html"


def _write_site(site: Path, scratch: Path, progress: Callable[[int, int], None] | None) -> None:
    reductions = _reductions()
    stems = {name: name.replace(" --variant ", "-").replace(",", "_") for name in reductions}
    code_links = {name: f"{stem}.html" for name, stem in stems.items()}
    lessons = sorted(f"course/{path.name}" for path in (manual_folder() / "course").glob("[0-9]*.md"))
    addresses = {_HOME: "index.html"} | {page: f"{Path(page).stem}.html" for page in (*lessons, *_REFERENCE)}

    following = dict(zip([_HOME, *lessons], lessons, strict=False))
    for page, address in addresses.items():
        menu = [*_MENU, ("Next lesson", addresses[following[page]])] if page in following else list(_MENU)
        _write(site / address, _manual_page(page, menu, _relink(page, addresses), code_links))

    figures = {"terms": pictures()}
    surroundings = Surroundings(_MENU, _relink("terms.md", addresses))
    for done, (name, reduction) in enumerate(reductions.items(), 1):
        lesson = make_lesson(reduction, None, DEFAULT_SECONDS, surroundings)
        _write(site / code_links[name], lesson.html)
        figures[stems[name]] = lesson.figures
        if progress is not None:
            progress(done, len(reductions))
    for stem, scenes in figures.items():
        for name, scene in scenes.items():
            _write(site / "figures" / stem / f"{name}.svg", scene.svg())
            _write(site / "figures" / stem / f"{name}.tex", scene.tikz())

    sheets = {name: _write_practice_sheet(name, site / name, scratch) for name in _PRACTICE_SHEETS}
    materials = render(
        "materials.html",
        title="Pages, figures and sheets",
        navigation=_MENU,
        stems=stems,
        figures=figures,
        formats=_FIGURE_FORMATS,
        sheets=sheets,
    )
    _write(site / "materials.html", materials)


def _reductions() -> dict[str, Reduction | Chain]:
    """Each reduction that gets a page, by the arguments that ``hardball explain`` takes for it."""
    found = {}
    for name in (*FACTORIES, *_CHAINS):
        found[name] = get(name)
        for variant in VARIANTS.get(name, ())[1:]:
            found[f"{name} --variant {variant}"] = get(name, variant=variant)
    return found


def _relink(page: str, addresses: dict[str, str]) -> Relink:
    """For links that were written in a page of the manual. One to a page that the site lacks becomes text."""

    def relink(address: str) -> str | None:
        path, hash_sign, anchor = address.partition("#")
        if not path or "://" in path:
            return address
        target = addresses.get(posixpath.normpath(posixpath.join(posixpath.dirname(page), path)))
        return None if target is None else target + hash_sign + anchor

    return relink


def _manual_page(page: str, menu: list[tuple[str, str]], relink: Relink, code_links: dict[str, str]) -> str:
    text = _FILE_COMMENT.sub(r"In the file `\1`:\n", read_page(page))
    inserts = picture_inserts(posixpath.relpath("pictures", posixpath.dirname(page) or "."))
    body = markdown(text, inserts=inserts, relink=relink, code_links=code_links, anchors=True)
    return render("base.html", title=text.partition("\n")[0].removeprefix("# "), navigation=menu, body=body)


def _write_practice_sheet(name: str, folder: Path, scratch: Path) -> list[str]:
    """Returns the names of the files that go with the sheet. The model program is left out, as it is much like all."""
    sheet, menu = Sheet.of(name, _PRACTICE_SEED), [(text, f"../{address}") for text, address in _MENU]
    folder.mkdir()
    write_handout(sheet, folder, scratch, menu)
    files = sorted(path.name for path in folder.iterdir() if path.name != PRINTABLE_FILE)
    _write(folder / "solutions.html", solutions_page(sheet, menu))
    return files


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")
