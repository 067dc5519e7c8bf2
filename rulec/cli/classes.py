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
@corpora.number("--depth", "Count at this level; 1 is the top.")
@click.option(
    "--per",
    type=click.Choice(["file", "line"]),
    help="What a document is.  [default: file; line with --field or --column]",
)
@corpora.number("--min-count", "Only the classes that occur at least N times in all.")
@corpora.number("--limit", "With --by, only the first N classes.")
@corpora.pos("all")
@corpora.against
@corpora.grouping
@click.option("--html", type=click.Path(), help="Also chart the classes on a page, with their words in context.")
@click.option("--class", "sought", metavar="ID_OR_NAME", help="List every occurrence of this class instead.")
@corpora.concordance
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
    min_count: int | None,
    limit: int | None,
    pos: Sequence[str],
    against: Sequence[str],
    group: Sequence[str],
    html: str | None,
    sought: str | None,
    context: int | None,
    sort: str | None,
    bom: bool | None,
    **arguments: Any,
) -> None:
    """Count semantic classes, or find the key ones.

    It prints CSV: the classes of each document or group, those of two corpora compared, or one class in context.
    """
    import rulec
    from rulec.reports import rows
    from rulec.reports.concordance import ClassConcordance

    by, columns = arguments["by"], arguments["column"] or arguments["field"]
    if sought is not None and (depth or min_count or html):
        raise click.UsageError("--depth, --min-count and --html are for counting, and not for --class.")
    if per and (against or html) and by is None:
        raise click.UsageError("--against and --html take the files as one corpus, so leave out --per.")
    corpora.at_most_one({"--class": sought, "--by": by, "--per": per, "--against": against or None})
    corpora.only_with("--class", sought, {"--context": context, "--sort": sort})
    corpora.only_with("--by", by, {"--group": group or None, "--limit": limit})
    corpora.check_page(html, [table, *files, *against], arguments)
    sources, others = corpora.open_corpora(files, against, arguments)
    linker = rulec.load(table, **arguments)
    ours, theirs = corpora.documents(sources), corpora.documents(others)
    chosen: dict[str, Any] = {"depth": depth, "pos": pos, "min_count": min_count or 1}
    if sought is not None:
        concordance = ClassConcordance(linker, sought, corpora.CONTEXT if context is None else context, pos)
        printed = rows.occurrence_rows(concordance, sources, sort)
    elif by is not None:
        comparison = rulec.classes_by_group(linker, *corpora.grouped(sources), only=group, limit=limit, **chosen)
        if html:
            rulec.heat_map_page(comparison, html, title=options.title(files, columns), by=by)
        printed = rows.group_rows(comparison)
    elif html:
        titles, other = options.titles(files, against, columns), theirs if against else None
        classes = rulec.classes_page(linker, ours, html, against=other, titles=titles, **chosen)
        printed = rows.corpus_rows(classes, compared=bool(against))
    elif against:
        printed = rows.corpus_rows(rulec.compare_classes(linker, ours, theirs, **chosen), compared=True)
    else:
        per_line = per == "line" if per else bool(columns)
        printed = rows.document_class_rows(partial(rulec.count_classes, linker, **chosen), sources, per_line)
    corpora.print_csv(printed, bom)
