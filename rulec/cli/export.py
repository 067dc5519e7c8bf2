from __future__ import annotations

from typing import Any

import click

from rulec.cli import options


@click.command("export")
@options.table
@click.option(
    "--format",
    type=click.Choice(["tsv", "jsonl", "mecab", "sudachi", "solr"]),
    default="tsv",
    show_default=True,
    help="mecab and sudachi are user dictionaries; solr is a synonyms file.",
)
@click.option(
    "-o",
    "--output",
    type=click.Path(allow_dash=True),
    default="-",
    help="The file to write. A user dictionary is built if this ends in .dic.  [default: standard output]",
)
@options.overrides
@options.min_confidence
@options.moved_analyzer
def command(table: str, format: str, output: str, **linking: Any) -> None:
    """Write a table's rules for other tools."""
    from rulec import export_rules, load

    rows = export_rules(load(table, **linking), output, format=format)
    if output != "-":
        click.echo(f"Wrote {rows:,} rows to {output}", err=True)
