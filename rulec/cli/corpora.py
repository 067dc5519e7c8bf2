"""What the commands that count share: the options that say what is counted, and CSV output."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, tee
from typing import Any

import click

from rulec.cli import options
from rulec.cli.bars import Bars
from rulec.cli.record_options import record_options
from rulec.cli.terminal import write_output
from rulec.files.atomic import check_writable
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
concordance = options.together(
    click.option(
        "--context", type=click.IntRange(min=0), metavar="N", help=f"Characters around each.  [default: {CONTEXT}]"
    ),
    click.option("--sort", type=click.Choice(["left", "right"]), help="Sort them by the text on this side."),
)
reading = options.together(options.document_format, record_options, options.encoding)


def _only_one(_context: click.Context, _parameter: click.Parameter, columns: Sequence[str]) -> str | None:
    if len(set(columns)) > 1:
        raise click.UsageError("--by takes one column. To cross two, join them in a new column.")
    return columns[0] if columns else None


grouping = options.together(
    click.option(
        "--by",
        multiple=True,
        callback=_only_one,
        metavar="COLUMN",
        help="Compare the groups of rows that this column or field makes.",
    ),
    click.option("--group", multiple=True, metavar="VALUE", help="Compare only these, in this order. Repeatable."),
)


def number(option: str, help: str) -> Callable[[options.F], options.F]:
    return click.option(option, type=click.IntRange(min=1), metavar="N", help=help)


def pos(default: str) -> Callable[[options.F], options.F]:
    return click.option(
        "--pos",
        multiple=True,
        type=click.Choice(POS_NAMES, case_sensitive=False),
        metavar="POS",
        help="Count only noun, verb, adjective, name, number, grammar and so on, or content: all but grammar, affixes "
        f"and numbers. Repeatable.  [default: {default}]",
    )


def at_most_one(given: Mapping[str, object]) -> None:
    """By option, its value or None."""
    if len(names := [name for name, value in given.items() if value is not None]) > 1:
        raise click.UsageError(f"{' and '.join(names)} give different tables. Use one at a time.")


def only_with(option: str, value: object, dependent: Mapping[str, object]) -> None:
    for name, own in dependent.items():
        if own is not None and value is None:
            raise click.UsageError(f"{name} is for {option}, so it needs that too.")


def check_page(html: str | None, inputs: Sequence[str], arguments: Mapping[str, Any]) -> None:
    if html:
        check_writable(html, [*inputs, arguments["overrides"], arguments["reference"]], kind="html")


def open_corpora(
    files: Sequence[str], others: Sequence[str], arguments: dict[str, Any]
) -> tuple[list[Inputs], list[Inputs]]:
    """A source for each file of the two corpora. It takes the options of `reading` out of `arguments`."""
    if "-" in files and "-" in others:
        raise click.UsageError("Standard input can be only one of the two corpora.")
    how = {name: arguments.pop(name) for name in ("field", "column", "sheet", "encoding", "whole")}
    how |= {"format": arguments.pop("input_format"), "by": arguments.pop("by", None), "progress": Bars()}
    return Inputs(files, **how).by_file(), Inputs(others, **how).by_file()


def texts(sources: Iterable[Inputs]) -> Iterator[str]:
    return chain.from_iterable(source.texts() for source in sources)


def documents(sources: Iterable[Inputs]) -> Iterator[Iterable[str]]:
    """The texts of each file, or with --column or --field those of each record."""
    return chain.from_iterable(source.documents() for source in sources)


def grouped(sources: Iterable[Inputs]) -> tuple[Iterator[list[str]], Iterator[str]]:
    """The texts of each record, and the group of each."""
    records, copies = tee(chain.from_iterable(source.records() for source in sources))
    return ([line.text for line in lines] for lines in records), (lines[0].group for lines in copies)


def print_csv(rows: Iterable[Iterable[object]], bom: bool | None) -> None:
    write_output((csv_row(row).encode(errors="backslashreplace") for row in rows), csv=True, bom=bom)
