from __future__ import annotations

import json

import click

from rulec.cli import options


@click.command("info")
@options.table
@options.text_or_json
def command(table: str, style: str) -> None:
    """Say what a table was built from, and under which licences."""
    from rulec.reports.info import description
    from rulec.table.file import Table

    info = Table(table).info()
    click.echo(json.dumps(info, ensure_ascii=False, indent=2) if style == "json" else description(info))
