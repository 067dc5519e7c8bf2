from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

import click

from rulec.cli import corpora, options
from rulec.cli.collector import caches_spared
from rulec.errors import InputError
from rulec.formats.inputs import Inputs

_NUMBER = click.IntRange(min=1)
_FOR_THE_SEARCH = ("word", "class_", "unit", "window", "depth", "pos", "unlinked", "min_count", "sort", "limit")


@click.command("collocations")
@options.table
@options.files_or_stdin
@click.option("--word", metavar="WORD_OR_ID", help="Only the pairs of this word, in any spelling or form.")
@click.option(
    "--unit",
    type=click.Choice(["window", "sentence", "line", "row"]),
    help="What a pair must share.  [default: sentence; row with --field or --column]",
)
@click.option("--window", type=_NUMBER, metavar="N", help="Count in a window of N words on either side.  [default: 5]")
@click.option("--depth", type=_NUMBER, metavar="N", help="Pair the classes of this level instead; 1 is the top.")
@click.option("--class", "class_", metavar="ID_OR_NAME", help="With --depth, only the pairs of this class.")
@corpora.pos("content")
@click.option("--unlinked", is_flag=True, help="Count the words and names that have no entry too.")
@click.option(
    "--min-count",
    type=_NUMBER,
    metavar="N",
    help="Only the pairs that occur together N times.  [default: 3, or 1 if that leaves under 20 pairs]",
)
@click.option(
    "--sort",
    type=click.Choice(["log_likelihood", "log_dice", "jaccard", "count"]),
    default="log_likelihood",
    show_default=True,
)
@click.option("--limit", type=_NUMBER, metavar="N", help="Only the first N pairs.  [default: 100,000]")
@click.option("--html", type=click.Path(), metavar="PAGE", help="Also draw the network, with the lines behind it.")
@click.option("--edges", type=_NUMBER, metavar="N", help="How many pairs the network shows.  [default: 60]")
@options.bom
@corpora.reading
@options.whole("up to a novel's size")
@options.linking
@caches_spared()
def command(
    table: str, files: Sequence[str], html: str | None, edges: int | None, bom: bool | None, **arguments: Any
) -> None:
    """Find the words or classes that occur together.

    It prints CSV: each pair, how often it occurs together, and its Jaccard index, logDice and log-likelihood.
    """
    from rulec import collocations, load
    from rulec.files.atomic import check_writable
    from rulec.reports.collocations.search import Collocation

    if edges and not html:
        raise click.UsageError("--edges is for the network, so give --html too.")
    chosen = {name: arguments.pop(name) for name in _FOR_THE_SEARCH}
    if (arguments["field"] or arguments["column"]) and not (chosen["unit"] or chosen["window"]):
        chosen["unit"] = "row"
    find = partial(collocations, **chosen)
    if html:
        from rulec import collocations_page

        check_writable(html, [table, *files, arguments["overrides"], arguments["reference"]], kind="html")
        chosen |= {"edges": edges} if edges else {}
        find = partial(collocations_page, path=html, title=options.title(files), **chosen)
    rows = _NumberedRows(corpora.open_corpora(files, (), arguments)[0])
    linker = load(table, **arguments)
    try:
        pairs = find(linker, rows)
    except InputError as error:
        raise rows.placed(error) from None
    corpora.print_csv(chain([Collocation._fields], pairs), bom)


class _NumberedRows:
    """The texts of each record or line. The search counts them straight through the files."""

    def __init__(self, sources: Sequence[Inputs]) -> None:
        self._sources = sources
        self._files: list[tuple[int, str]] = []  # each with the number of rows before it

    def __iter__(self) -> Iterator[list[str]]:
        for number, lines in enumerate(chain.from_iterable(source.records() for source in self._sources)):
            if lines[0].file_line == 1:
                self._files.append((number, lines[0].file))
            yield [line.text for line in lines]

    def placed(self, error: InputError) -> InputError:
        if error.path or not error.line:
            return error
        before, file = max(each for each in self._files if each[0] < error.line)
        return error.at(file, error.line - before)
