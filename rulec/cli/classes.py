from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import click

from rulec.cli import corpora, options
from rulec.cli.collector import caches_spared


@click.command("classes")
@options.table
@options.files_or_stdin
@click.option("--depth", type=click.IntRange(min=1), metavar="N", help="Count at this level; 1 is the top.")
@click.option(
    "--per",
    type=click.Choice(["file", "line"]),
    help="What a document is.  [default: file; line with --field or --column]",
)
@corpora.pos("all")
@corpora.against
@click.option("--html", type=click.Path(), help="Also chart the classes on a page, with their words in context.")
@click.option("--class", "sought", metavar="ID_OR_NAME", help="List every occurrence of this class instead.")
@corpora.context
@options.bom
@corpora.reading
@options.whole()
@options.linking
@caches_spared()
def command(
    table: str,
    files: Sequence[str],
    depth: int | None,
    per: str | None,
    pos: Sequence[str],
    against: Sequence[str],
    html: str | None,
    sought: str | None,
    context: int | None,
    bom: bool | None,
    **arguments: Any,
) -> None:
    """Count semantic classes, or find the key ones.

    It prints CSV: the classes of each document, those of two corpora compared, or one class in context.
    """
    from rulec import classes_page, compare_classes, count_classes, find_class, load
    from rulec.files.atomic import check_writable
    from rulec.reports.rows import corpus_rows, count_rows, occurrence_rows

    if (context is not None) if sought is None else (depth or per or against or html):
        raise click.UsageError("--depth, --per, --against and --html are for counting, and --context is for --class.")
    if per and (against or html):
        raise click.UsageError("--against and --html take the files as one corpus, so leave out --per.")
    if html:
        check_writable(html, [table, *files, *against, arguments["overrides"], arguments["reference"]], kind="html")
    per_line = per == "line" if per else bool(arguments["field"] or arguments["column"])
    sources, others = corpora.open_corpora(files, against, arguments)
    linker = load(table, **arguments)
    ours, theirs = corpora.texts(sources), corpora.texts(others)
    if sought is not None:
        width = corpora.CONTEXT if context is None else context
        rows = occurrence_rows(partial(find_class, linker, name=sought, context=width, pos=pos), sources)
    elif html:
        titles = options.title(files), options.title(against) if against else ""
        other = theirs if against else None
        classes = classes_page(linker, ours, html, against=other, depth=depth, pos=pos, titles=titles)
        rows = corpus_rows(classes, compared=bool(against))
    elif against:
        rows = corpus_rows(compare_classes(linker, ours, theirs, depth=depth, pos=pos), compared=True)
    else:
        rows = count_rows(partial(count_classes, linker, depth=depth, pos=pos), sources, per_line)
    corpora.print_csv(rows, bom)
