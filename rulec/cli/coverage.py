from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from rulec.cli import corpora, options
from rulec.cli.collector import caches_spared
from rulec.cli.parallel_options import parallel_options
from rulec.cli.record_options import record_options


@click.command("coverage")
@options.table
@options.files_or_stdin
@click.option(
    "--known", multiple=True, type=click.Path(), metavar="FILE", help="Say how much of the text this list covers."
)
@options.text_or_json
@click.option("--misses", type=click.IntRange(min=0), default=20, show_default=True, help="Length of the lists.")
@click.option("--html", type=click.Path(), help="Also write the report as a page.")
@click.option("--compare", multiple=True, type=click.Path(), metavar="TABLE", help="Another table to show beside it.")
@click.option("--segmenter", type=click.Path(), metavar="MODEL", help="Add the new words that it finds to the page.")
@options.document_format
@options.whole("off, but with --known up to a novel's size")
@record_options
@options.linking
@options.encoding
@parallel_options
@caches_spared()
def command(
    table: str,
    files: Sequence[str],
    known: Sequence[str],
    style: str,
    misses: int,
    html: str | None,
    compare: Sequence[str],
    segmenter: str | None,
    **arguments: Any,
) -> None:
    """Report how many of a text's words link, and by which kind of rule.

    With --known, say instead what share of them you know, and how many more words would bring it to 95% and 98%.
    """
    from rulec import coverage_page, load
    from rulec.files.atomic import check_writable
    from rulec.files.text import file_name
    from rulec.reports.coverage import coverage_text, measure, named_lines

    if segmenter and not html:
        raise click.UsageError("--segmenter adds to the page, so it needs --html.")
    if html:
        inputs = [table, *files, *known, *compare, segmenter, arguments["overrides"], arguments["reference"]]
        check_writable(html, inputs, kind="html")
    counting = {name: arguments.pop(name) for name in ("workers", "scheduler")}
    counting["known"] = list(map(Path, known)) or None
    if not known:  # With it, the text is read as `rulec words` reads it, so that the two agree.
        arguments["whole"] = bool(arguments["whole"])
    title = options.title(files, arguments["column"] or arguments["field"])
    sources = defaultdict(list)  # A file may be given twice.
    for source in corpora.open_corpora(files, (), arguments)[0]:
        sources[file_name(source.files[0])].append(source)
    lines = {name: corpora.texts(own) for name, own in sources.items()}
    shared = {name: arguments[name] for name in ("informal", "min_confidence", "ignore_spaces")}
    linkers = [load(table, **arguments), *(load(other, **shared) for other in compare)]
    if html:
        from rulec import segment

        model = segment.load(segmenter) if segmenter else None
        results = coverage_page(linkers, lines, html, title=title, listed=misses, segmenter=model, **counting)
    else:
        results = measure(linkers, named_lines(lines), **counting)
    first, *others = records = [result.to_dict(misses=misses) for result in results]
    if style == "json":
        compared = [{"table": path, **record} for path, record in zip(compare, others, strict=True)]
        click.echo(json.dumps(first | {"compared": compared} if compare else first, ensure_ascii=False))
    else:
        headings = [f"== {path}\n" if compare else "" for path in (table, *compare)]
        click.echo("\n\n".join(heading + coverage_text(each) for heading, each in zip(headings, records, strict=True)))
