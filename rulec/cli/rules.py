from __future__ import annotations

from typing import Any

import click

from rulec.cli import options


@click.command("rules")
@options.table
@click.argument("word", required=False)
@click.option(
    "--kind", "kinds", multiple=True, type=click.Choice(["spelling", "split", "merge", "override"]), help="Only these."
)
@options.overrides
@options.min_confidence
def command(table: str, word: str | None, kinds: tuple[str, ...], **linking: Any) -> None:
    """List a table's rules, or explain why WORD links as it does."""
    from rulec import list_rules, load
    from rulec.reports.explanation import explain, rule_line

    linker = load(table, **linking)
    if word is None:
        lines = (rule_line(rule) for rule in list_rules(linker) if not kinds or rule.kind in kinds)
    else:
        lines = (line for line in explain(linker, word, kinds))
    for line in lines:
        print(line)
