from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import click

from rulec.cli import options
from rulec.cli.bars import Bars
from rulec.cli.record_options import record_options
from rulec.cli.terminal import write_output


@click.command("classes")
@options.table
@options.files_or_stdin
@click.option("--depth", type=click.IntRange(min=1), metavar="N", help="Count at this level; 1 is the top.")
@click.option(
    "--per",
    type=click.Choice(["file", "line"]),
    help="What a document is.  [default: file; line with --field or --column]",
)
@click.option("--class", "sought", metavar="ID_OR_NAME", help="List every occurrence of this class instead.")
@click.option("--context", type=click.IntRange(min=0), metavar="N", help="Characters around each.  [default: 20]")
@options.document_format
@record_options
@options.bom
@options.linking
@options.encoding
def command(
    table: str,
    files: Sequence[str],
    depth: int | None,
    per: str | None,
    sought: str | None,
    context: int | None,
    input_format: str | None,
    field: str | None,
    column: str | None,
    sheet: str | None,
    bom: bool | None,
    encoding: str | None,
    **linking: Any,
) -> None:
    """Count the semantic classes of each document, or show one class in context, as CSV."""
    from rulec import load
    from rulec.files.cells import csv_row
    from rulec.formats.inputs import Inputs
    from rulec.reports.class_rows import count_rows, occurrence_rows

    if (context is not None) if sought is None else (depth or per):
        raise click.UsageError("--depth and --per are for counting, and --context is for --class.")
    linker = load(table, **linking)
    sources = [
        Inputs(path, format=input_format, field=field, column=column, sheet=sheet, encoding=encoding, progress=Bars())
        for path in files
    ]
    if sought is None:
        rows = count_rows(linker, sources, depth, per == "line" if per else bool(field or column))
    else:
        rows = occurrence_rows(linker, sources, sought, 20 if context is None else context)
    write_output((csv_row(row).encode(errors="backslashreplace") for row in rows), csv=True, bom=bom)
