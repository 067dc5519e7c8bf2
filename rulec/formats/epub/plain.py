"""A plain EPUB 3 of texts that are no book yet: each file under its title, and a page for each chapter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from hashlib import sha256
from importlib.resources import files
from itertools import count, groupby
from operator import attrgetter
from typing import NamedTuple
from uuid import UUID

import jinja2

from rulec.errors import InputError
from rulec.files.cells import fit_for_xml, visible
from rulec.formats.epub import Member
from rulec.formats.page.heading import titled
from rulec.formats.page.paragraphs import chapters, paragraphs, xhtml
from rulec.formats.style import Linked
from rulec.parallel import batched

_PAGE = 30_000  # characters; an e-reader is slow to open more at once


class _BookPage(NamedTuple):
    name: str
    chapter: str  # the title of the chapter that starts with it, if one does
    body: str


class _BookPart(NamedTuple):
    """What one file gives."""

    title: str
    byline: str
    pages: list[_BookPage]
    shows_title: bool  # whether its own text starts with the title


def plain_book(linked: Iterable[Linked], input_format: str | None) -> Iterator[Member]:
    names = (f"page-{number}" for number in count(1))
    by_file = groupby(linked, lambda each: each.line.number - each.line.file_line)
    parts = [part for _, own in by_file if (part := _part(list(own), names, input_format))]
    if not parts:
        raise InputError("there is no text to make a book of", "Check the input")
    digest = sha256("".join(page.body for part in parts for page in part.pages).encode()).digest()
    loader = jinja2.FunctionLoader(lambda name: (files(__package__) / "templates" / name).read_text("utf-8"))
    environment = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    environment.globals.update(
        parts=parts,
        title=parts[0].title + " ほか" * (len(parts) > 1),
        identifier=UUID(bytes=digest[:16], version=4).urn,
    )

    def rendered(template: str, **values: object) -> bytes:
        return fit_for_xml(environment.get_template(template).render(values)).encode()

    yield "META-INF/container.xml", rendered("container.xml")
    yield from ((f"book/{name}", rendered(name)) for name in ("package.opf", "nav.xhtml", "style.css"))
    for part in parts:
        yield from ((f"book/{page.name}.xhtml", rendered("page.xhtml", part=part, page=page)) for page in part.pages)


def _part(lines: Sequence[Linked], names: Iterator[str], input_format: str | None) -> _BookPart | None:
    text = titled([each.line for each in lines], list(paragraphs(lines)), input_format)
    pages = [
        _BookPage(next(names), visible(own[0].chapter), xhtml(own))
        for chapter in chapters(text.paragraphs)
        for own in batched(chapter, attrgetter("characters"), _PAGE)
    ]
    return _BookPart(text.title.strip() or "無題", text.byline.strip(), pages, text.shows_title) if pages else None
