from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from rulec.cli import corpora, options
from rulec.cli.collector import caches_spared
from rulec.cli.terminal import write_output


@click.command("words")
@options.table
@options.files_or_stdin
@click.option("--known", multiple=True, type=click.Path(), metavar="FILE", help="Leave out the words in this list.")
@corpora.pos("all but names, numbers and grammar")
@click.option("--format", "style", type=click.Choice(["csv", "anki"]), default="csv", show_default=True)
@corpora.against
@click.option("--word", "sought", metavar="WORD_OR_ID", help="List every occurrence of this word instead.")
@corpora.context
@options.bom
@corpora.reading
@options.whole("up to a novel's size")
@options.linking
@caches_spared()
def command(
    table: str,
    files: Sequence[str],
    known: Sequence[str],
    pos: Sequence[str],
    style: str,
    against: Sequence[str],
    sought: str | None,
    context: int | None,
    bom: bool | None,
    **arguments: Any,
) -> None:
    """List a text's vocabulary, or its key words.

    Each word has its usual spelling, reading, count, the sense that the text uses most, and an example.
    """
    from rulec import anki_notes, count_words, find_word, load
    from rulec.reports.rows import occurrence_rows, word_rows

    if (context is not None) if sought is None else (known or against or style != "csv"):
        raise click.UsageError("--known, --against and --format are for the list, and --context is for --word.")
    sources, others = corpora.open_corpora(files, against, arguments)
    linker = load(table, **arguments)
    if sought is not None:
        find = partial(find_word, linker, word=sought, context=corpora.CONTEXT if context is None else context, pos=pos)
        corpora.print_csv(occurrence_rows(find, sources), bom)
        return
    other = corpora.texts(others) if against else None
    words = count_words(linker, corpora.texts(sources), against=other, known=map(Path, known), pos=pos)
    if style == "anki":
        notes = anki_notes(word for word in words if (word.log_ratio or 0) >= 0 and word.count)
        write_output([notes.encode(errors="replace")], csv=False, bom=bom)
    else:
        corpora.print_csv(word_rows(words, compared=bool(against)), bom)
