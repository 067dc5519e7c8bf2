"""The options that take the text from some parts of each record."""

from __future__ import annotations

from collections.abc import Callable

import click

from rulec.cli.options import F, together


def _names(option: str, help: str) -> Callable[[F], F]:
    """Its value is None if it is not given."""
    return click.option(
        option, multiple=True, metavar="NAME", callback=lambda _, __, names: names or None, help=f"{help} Repeatable."
    )


record_options = together(
    _names("--field", "The input is JSON Lines, with the text in this field."),
    _names("--column", "The input is CSV, TSV or .xlsx, with the text in this column."),
    click.option("--sheet", metavar="NAME", help="The sheet of an .xlsx.  [default: the one with the column]"),
)
