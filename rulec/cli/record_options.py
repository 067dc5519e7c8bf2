"""The options that take the text from one part of each record."""

from __future__ import annotations

import click

from rulec.cli.options import F


def record_options(command: F) -> F:
    """Give a command the parameters `field`, `column` and `sheet`."""
    field = click.option("--field", metavar="NAME", help="The input is JSON Lines, with the text in this field.")
    column = click.option(
        "--column", metavar="NAME", help="The input is CSV, TSV or .xlsx, with the text in this column."
    )
    sheet = click.option("--sheet", metavar="NAME", help="The sheet of an .xlsx.  [default: the one with the column]")
    return field(column(sheet(command)))
