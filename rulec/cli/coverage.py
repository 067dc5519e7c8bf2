from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

import click

from rulec.cli import options
from rulec.cli.bars import Bars
from rulec.cli.collector import caches_spared
from rulec.cli.parallel_options import parallel_options
from rulec.cli.record_options import record_options


@click.command("coverage")
@options.table
@options.files_or_stdin
@options.text_or_json
@click.option("--misses", type=click.IntRange(min=0), default=20, show_default=True, help="Length of the lists.")
@click.option("--html", type=click.Path(), help="Also write the report as a page.")
@click.option("--compare", multiple=True, type=click.Path(), metavar="TABLE", help="Another table to show beside it.")
@click.option("--segmenter", type=click.Path(), metavar="MODEL", help="Add the new words that it finds to the page.")
@options.document_format
@options.whole()
@record_options
@options.linking
@options.encoding
@parallel_options
@caches_spared()
def command(
    table: str,
    files: Sequence[str],
    style: str,
    misses: int,
    html: str | None,
    compare: Sequence[str],
    segmenter: str | None,
    **arguments: Any,
) -> None:
    """Report how many of a text's words link, and by which kind of rule."""
    from rulec import coverage_page, load
    from rulec.files.atomic import check_writable
    from rulec.formats.inputs import Inputs
    from rulec.reports.coverage import coverage_text, measure

    if segmenter and not html:
        raise click.UsageError("--segmenter adds to the page, so it needs --html.")
    if html:
        inputs = [table, *files, *compare, segmenter, arguments["overrides"], arguments["reference"]]
        check_writable(html, inputs, kind="html")
    spread = {name: arguments.pop(name) for name in ("workers", "scheduler")}
    reading = {name: arguments.pop(name) for name in ("field", "column", "sheet", "encoding", "whole")}
    lines = Inputs(files, format=arguments.pop("input_format"), progress=Bars(), **reading).texts()
    shared = {name: arguments[name] for name in ("informal", "min_confidence", "ignore_spaces")}
    linkers = [load(table, **arguments), *(load(other, **shared) for other in compare)]
    if html:
        from rulec import segment

        model = segment.load(segmenter) if segmenter else None
        title = options.title(files)
        results = coverage_page(linkers, lines, html, title=title, listed=misses, segmenter=model, **spread)
    else:
        results = measure(linkers, lines, **spread)
    first, *others = records = [result.to_dict(misses=misses) for result in results]
    if style == "json":
        compared = [{"table": path, **record} for path, record in zip(compare, others, strict=True)]
        click.echo(json.dumps(first | {"compared": compared} if compare else first, ensure_ascii=False))
    else:
        headings = [f"== {path}\n" if compare else "" for path in (table, *compare)]
        click.echo("\n\n".join(heading + coverage_text(each) for heading, each in zip(headings, records, strict=True)))
