from __future__ import annotations

from functools import partial
from typing import Any

import click

from rulec.cli import options
from rulec.cli.bars import Bars
from rulec.cli.parallel_options import parallel_options
from rulec.cli.thesaurus_options import thesaurus_options

_DESCRIBING = ("profile", "columns", "pos", "delimiter", "sheet")


@click.command("compile")
@options.analyzer
@click.option("--thesaurus", default="jmdict", show_default=True, metavar="NAME_OR_PATH", help="jmdict, or a file.")
@click.option("-o", "--output", required=True, type=click.Path(), metavar="TABLE", help="The table to write.")
@options.method
@click.option(
    "--corpus",
    multiple=True,
    type=click.Path(),
    help="Your own text, from which to learn the contexts of classes and the cuts of words.",
)
@click.option(
    "--user-dictionary", "user_dictionaries", multiple=True, type=click.Path(), help="The analyzer's user dictionary."
)
@options.overrides
@click.option(
    "--variants", type=click.Path(), metavar="PAIRS.tsv", help="Pairs from `rulec mine`, for informal repair."
)
@options.min_confidence
@click.option("--evidence/--no-evidence", default=True, help="Let JMdict confirm and veto rules.  [default: on]")
@click.option(
    "--jmdict", type=click.Path(), metavar="FILE", help="A current JMdict, in place of the embedded one of 2021."
)
@options.encoding
@thesaurus_options
@partial(parallel_options, default=None)
def command(output: str, thesaurus: str, **arguments: Any) -> None:
    """Compile the rules between an analyzer and a thesaurus into a table."""
    from rulec import compile, open_thesaurus
    from rulec.reports.info import summary

    description = {name: arguments.pop(name) for name in _DESCRIBING}
    opened = (
        open_thesaurus(thesaurus, encoding=arguments["encoding"], **description) if any(description.values()) else None
    )
    info = compile(output, thesaurus=opened or thesaurus, progress=Bars(), **arguments)
    click.echo(f"Wrote {output}\n{summary(info)}")
