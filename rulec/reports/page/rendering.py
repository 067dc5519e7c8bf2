"""Filling in a page's template. Whatever comes from the user's text is escaped."""

from __future__ import annotations

from collections.abc import Sequence

from rulec.files.cells import visible
from rulec.link.linker import Linker, engine_of
from rulec.reports.page import figures
from rulec.reports.wording import counted, percent
from rulec.version import __version__


def render(template: str, linkers: Sequence[Linker], **values: object) -> str:
    """The page credits the sources of the linkers' tables."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"n": "{:,.0f}".format, "percent": percent, "counted": counted}
    fitting = figures.text_width, figures.fitted, figures.fitted_words, figures.wrapped
    for each in (pos_name, figures.svg_address, *fitting):
        environment.filters[each.__name__] = each
    notices = dict.fromkeys(notice for linker in linkers for notice in linker.info["notices"])
    html = environment.get_template(template).render(version=__version__, notices=notices, **values)
    return "\n".join(map(visible, html.split("\n"))) + "\n"


def table_note(linker: Linker) -> str:
    """For a caption: the table, and the options that change which links are counted."""
    info, settings = linker.info, engine_of(linker).settings
    name = f"{info['analyzer']['name']} × {info['thesaurus']['name']}, {info['options']['method']} method."
    least = settings.selection.min_confidence
    notes = {
        f"Links with a confidence below {least:g} are dropped.": least,
        "Overrides were applied.": settings.overrides,
        "Informal spellings were not repaired.": not settings.informal,
    }
    return " ".join([name, *(note for note, applies in notes.items() if applies)])


def counting_note(is_shared: bool) -> str:
    """How words count for classes. `is_shared` says that some word was left with several."""
    if is_shared:
        return "Where the table chooses no class, a word is shared equally among all of its classes."
    return "Each word counts for one class: the one that the linker takes it to mean where it stands."


def pos_name(pos: Sequence[str], default: str = "all") -> str:
    """What a caption calls a filter of parts of speech."""
    names = dict.fromkeys(pos or [default])
    return ", ".join("content (no grammar, affixes or numbers)" if name == "content" else name for name in names)
