"""What `rulec words` and `rulec classes` share: the options that say what is counted, and CSV output."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

import click

from rulec.cli import options
from rulec.cli.bars import Bars
from rulec.cli.record_options import record_options
from rulec.cli.terminal import write_output
from rulec.files.cells import csv_row
from rulec.formats.inputs import Inputs
from rulec.reports.linked import POS_NAMES

CONTEXT = 20

against = click.option(
    "--against",
    multiple=True,
    type=click.Path(allow_dash=True),
    metavar="FILE",
    callback=options.not_the_output,
    help="Compare with this corpus. Repeat it for several files.",
)
context = click.option(
    "--context", type=click.IntRange(min=0), metavar="N", help=f"Characters around each.  [default: {CONTEXT}]"
)
reading = options.together(options.document_format, record_options, options.encoding)


def pos(default: str) -> Callable[[options.F], options.F]:
    return click.option(
        "--pos",
        multiple=True,
        type=click.Choice(POS_NAMES, case_sensitive=False),
        metavar="POS",
        help=f"Count only noun, verb, adjective, name, number, grammar and so on. Repeatable.  [default: {default}]",
    )


def open_corpora(
    files: Sequence[str], others: Sequence[str], arguments: dict[str, Any]
) -> tuple[list[Inputs], list[Inputs]]:
    """A source for each file of the two corpora. It takes the options of `reading` out of `arguments`."""
    if "-" in files and "-" in others:
        raise click.UsageError("Standard input can be only one of the two corpora.")
    how = {name: arguments.pop(name) for name in ("field", "column", "sheet", "encoding", "whole")}
    how |= {"format": arguments.pop("input_format"), "progress": Bars()}
    return Inputs(files, **how).by_file(), Inputs(others, **how).by_file()


def texts(sources: Iterable[Inputs]) -> Iterator[str]:
    return chain.from_iterable(source.texts() for source in sources)


def print_csv(rows: Iterable[Iterable[object]], bom: bool | None) -> None:
    write_output((csv_row(row).encode(errors="backslashreplace") for row in rows), csv=True, bom=bom)
