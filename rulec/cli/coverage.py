from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

import click

from rulec.cli import options
from rulec.cli.parallel_options import parallel_options


@click.command("coverage")
@options.table
@options.files_or_stdin
@options.text_or_json
@click.option("--misses", type=click.IntRange(min=0), default=20, show_default=True, help="Commonest misses to list.")
@options.linking
@options.encoding
@parallel_options
def command(
    table: str,
    files: Sequence[str],
    style: str,
    misses: int,
    encoding: str | None,
    workers: int,
    scheduler: str | None,
    **linking: Any,
) -> None:
    """Report how many of a text's words link, and by which kind of rule."""
    from rulec import load
    from rulec.reports.coverage import coverage, coverage_text
    from rulec.text.files import read_lines

    lines = (line for path in files for line in read_lines(path, encoding))
    record = coverage(load(table, **linking), lines, workers=workers, scheduler=scheduler).to_dict(misses=misses)
    click.echo(json.dumps(record, ensure_ascii=False) if style == "json" else coverage_text(record))
