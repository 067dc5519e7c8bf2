from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import click

from rulec.cli import options
from rulec.cli.bars import Bars

_SHOWN = 20


@click.command("train")
@options.table
@click.argument("gold", nargs=-1, required=True, type=click.Path(allow_dash=True), metavar="GOLD.jsonl...")
@click.option("-o", "--output", required=True, type=click.Path(), metavar="NEW_TABLE", help="The table to write.")
@click.option("--all-unfitted", is_flag=True, help=f"List every label that fits nothing, and not only {_SHOWN}.")
@options.moved_analyzer
@options.encoding
def command(table: str, gold: Sequence[str], output: str, all_unfitted: bool, **arguments: Any) -> None:
    """Fit a table to your own labelled sentences."""
    from rulec import train
    from rulec.files.cells import visible

    sentences, labels, unfitted = train(table, gold, output, progress=Bars(), **arguments)
    click.echo(f"Wrote {output}, from {labels:,} labels in {sentences:,} sentences")
    if unfitted:
        click.echo(f"{len(unfitted):,} of the labels fit no word or entry:")
    for file, line, word, problem in unfitted if all_unfitted else unfitted[:_SHOWN]:
        click.echo(visible(f"  {file}:{line}: {word}: {problem}"))
    if len(unfitted) > _SHOWN and not all_unfitted:
        click.echo(f"  and {len(unfitted) - _SHOWN:,} more, which --all-unfitted lists")
