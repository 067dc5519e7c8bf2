"""The options that take the text from one part of each record."""

from __future__ import annotations

import click

from rulec.cli.options import F


def record_options(command: F) -> F:
    """Give a command the parameters `field` and `column`."""
    field = click.option("--field", metavar="NAME", help="The input is JSON Lines, with the text in this field.")
    column = click.option(
        "--column", metavar="NAME", help="The input is CSV, TSV or .xlsx, with the text in this column."
    )
    return field(column(command))
