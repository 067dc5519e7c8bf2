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
@corpora.number("--min-count", "Only the words that occur at least N times.")
@corpora.number("--max-rank", "Only those among the N commonest words of Japanese.")
@corpora.number("--limit", "Only the first N words.")
@corpora.pos("all but names, numbers and grammar")
@click.option("--unlinked", is_flag=True, help="Add the words and names that have no entry.")
@click.option("--format", "style", type=click.Choice(["csv", "anki"]), default="csv", show_default=True)
@corpora.against
@corpora.grouping
@click.option("--html", type=click.Path(), help="With --by, also draw a heat map on a page.")
@click.option("--per", type=click.Choice(["file", "line"]), help="Count the words of each file, or each line or row.")
@click.option("--word", "sought", metavar="WORD_OR_ID", help="List every occurrence of this word instead.")
@corpora.concordance
@options.bom
@corpora.reading
@options.whole("up to a novel's size")
@options.linking
@caches_spared()
def command(
    table: str,
    files: Sequence[str],
    known: Sequence[str],
    min_count: int | None,
    max_rank: int | None,
    limit: int | None,
    pos: Sequence[str],
    unlinked: bool,
    style: str,
    against: Sequence[str],
    group: Sequence[str],
    html: str | None,
    per: str | None,
    sought: str | None,
    context: int | None,
    sort: str | None,
    bom: bool | None,
    **arguments: Any,
) -> None:
    """List a text's vocabulary, its key words, or the words of each group or row.

    Each word has its usual spelling, reading, count, the sense that the text uses most, an example, and its rank
    among the words of Japanese.
    """
    import rulec
    from rulec.reports import rows
    from rulec.reports.concordance import WordConcordance

    by, page_title = arguments["by"], options.title(files, arguments["column"] or arguments["field"])
    if sought is not None and (known or min_count or max_rank or limit):
        raise click.UsageError("--known, --min-count, --max-rank and --limit are for the list, and not for --word.")
    corpora.at_most_one({"--word": sought, "--by": by, "--per": per, "--against": against or None})
    corpora.at_most_one({"--word": sought, "--by": by, "--per": per, "--format anki": style == "anki" or None})
    corpora.only_with("--word", sought, {"--context": context, "--sort": sort})
    corpora.only_with("--by", by, {"--group": group or None, "--html": html})
    corpora.check_page(html, [table, *files, *known], arguments)
    sources, others = corpora.open_corpora(files, against, arguments)
    linker = rulec.load(table, **arguments)
    chosen: dict[str, Any] = {"known": map(Path, known), "pos": pos, "unlinked": unlinked}
    chosen |= {"min_count": min_count or 1, "max_rank": max_rank, "limit": limit}
    other = corpora.documents(others) if against else None
    if sought is not None:
        concordance = WordConcordance(linker, sought, corpora.CONTEXT if context is None else context, pos)
        corpora.print_csv(rows.occurrence_rows(concordance, sources, sort), bom)
    elif by is not None:
        comparison = rulec.words_by_group(linker, *corpora.grouped(sources), only=group, **chosen)
        if html:
            rulec.heat_map_page(comparison, html, title=page_title, by=by)
        corpora.print_csv(rows.group_rows(comparison), bom)
    elif per:
        count = partial(rulec.words_per_document, linker, **chosen)
        corpora.print_csv(rows.document_word_rows(count, sources, per == "line"), bom)
    elif style == "anki":
        # The other corpus's key words get no note, so they must not use up the limit.
        chosen["limit"] = None if against else limit
        words = rulec.count_words(linker, corpora.documents(sources), against=other, **chosen)
        notes = rulec.anki_notes([word for word in words if (word.log_ratio or 0) >= 0 and word.count][:limit])
        write_output([notes.encode(errors="replace")], csv=False, bom=bom)
    else:
        words = rulec.count_words(linker, corpora.documents(sources), against=other, **chosen)
        corpora.print_csv(rows.word_rows(words, compared=bool(against)), bom)
