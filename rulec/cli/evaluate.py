from __future__ import annotations

import json
from typing import Any

import click

from rulec.cli import options


@click.command("evaluate")
@options.table
@click.argument("gold", type=click.Path(allow_dash=True), metavar="GOLD.jsonl")
@click.option("--errors", is_flag=True, help="List the wrong and the missed words first.")
@click.option("--entries", is_flag=True, help="Judge entries and classes, but not senses.")
@options.text_or_json
@options.linking
@options.encoding
def command(
    table: str, gold: str, errors: bool, entries: bool, style: str, encoding: str | None, **linking: Any
) -> None:
    """Score a table's links against labelled sentences."""
    from rulec import evaluate, load

    result = evaluate(load(table, top=1, **linking), gold, entries=entries, encoding=encoding)
    words, precision, recall, f1, mistakes = result
    rows = []
    for mistake in mistakes if errors else ():
        verdict, kind, word, match, text = mistake
        link = f"{match.surface}>{match.entries[0].headword}{mistake.sense or ''}" if match else "-"
        rows.append((verdict, kind, word, link, text[:80]))
    if style == "json":
        record = {"words": words, "precision": precision, "recall": recall, "f1": f1, "longer": result.longer}
        click.echo(json.dumps({**record, "errors": rows} if errors else record, ensure_ascii=False))
        return
    for row in rows:
        click.echo("\t".join(row))
    longer = f" longer {result.longer}" if result.longer else ""
    click.echo(f"words {words} precision {precision:.3f} recall {recall:.3f} f1 {f1:.3f}{longer}")
