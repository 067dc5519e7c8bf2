"""The options that take the text from one part of each record."""

from __future__ import annotations

import click

from rulec.cli.options import together

record_options = together(
    click.option("--field", metavar="NAME", help="The input is JSON Lines, with the text in this field."),
    click.option("--column", metavar="NAME", help="The input is CSV, TSV or .xlsx, with the text in this column."),
    click.option("--sheet", metavar="NAME", help="The sheet of an .xlsx.  [default: the one with the column]"),
)
