"""Arguments and options that several commands share."""

from __future__ import annotations

import click

table = click.argument("table", type=click.Path())
files_or_stdin = click.argument(
    "files", nargs=-1, type=click.Path(allow_dash=True), metavar="[FILE]...", callback=lambda _c, _p, v: v or ("-",)
)
encoding = click.option("--encoding", metavar="NAME", help="Encoding of the input files.  [default: detected]")
analyzer = click.option(
    "--analyzer",
    default="ipadic",
    show_default=True,
    metavar="NAME_OR_PATH",
    help="ipadic, jumandic, unidic, sudachi, juman, chasen, or a dictionary folder.",
)
method = click.option(
    "--method",
    type=click.Choice(["paper", "full"]),
    default="full",
    show_default=True,
    help="paper: the published method alone.",
)
