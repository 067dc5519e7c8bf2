from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

import click

from rulec.cli import corpora, options
from rulec.cli.collector import caches_spared
from rulec.errors import InputError
from rulec.formats.inputs import Inputs

_WHAT_COUNTS = ("word", "class_", "depth", "pos", "unlinked", "without")
_HOW = ("unit", "window", "min_count", "sort", "limit")


@click.command("collocations")
@options.table
@options.files_or_stdin
@click.option("--word", metavar="WORD_OR_ID", help="Only the pairs of this word, in any spelling or form.")
@click.option(
    "--unit",
    type=click.Choice(["window", "sentence", "line", "row"]),
    help="What a pair must share.  [default: sentence; row with --field or --column]",
)
@corpora.number("--window", "Count in a window of N words on either side.  [default: 5]")
@corpora.number("--depth", "Pair the classes of this level instead; 1 is the top.")
@click.option("--class", "class_", metavar="ID_OR_NAME", help="Only the pairs of this class.")
@corpora.pos("content")
@click.option("--unlinked", is_flag=True, help="Count the words and names that have no entry too.")
@click.option("--without", multiple=True, metavar="WORD_OR_ID", help="Do not count this word. Repeatable.")
@corpora.number(
    "--min-count", "Only the pairs that occur together N times.  [default: 3, or less if that leaves under 10 pairs]"
)
@click.option(
    "--sort",
    type=click.Choice(["log_likelihood", "log_dice", "jaccard", "count"]),
    default="log_likelihood",
    show_default=True,
)
@corpora.number("--limit", "Only the first N pairs.  [default: 100,000]")
@click.option("--html", type=click.Path(), metavar="PAGE", help="Also draw the network, with the lines behind it.")
@corpora.number("--nodes", "Draw pairs of the N commonest words.  [default: 90]")
@corpora.number("--edges", "Draw the first N of those pairs.  [default: 60]")
@options.bom
@corpora.reading
@options.whole("up to a novel's size")
@options.linking
@caches_spared()
def command(table: str, files: Sequence[str], html: str | None, bom: bool | None, **arguments: Any) -> None:
    """Find the words or classes that occur together.

    It prints CSV: each pair, how often it occurs together, and its Jaccard index, logDice and log-likelihood.
    """
    from rulec import Linker, collocations, load
    from rulec.reports.collocations.search import Collocation

    sizes = {name: size for name in ("nodes", "edges") if (size := arguments.pop(name))}
    if sizes and not html:
        raise click.UsageError("--nodes and --edges are for the network, so give --html too.")
    chosen = {name: arguments.pop(name) for name in _WHAT_COUNTS + _HOW}
    columns = arguments["column"] or arguments["field"]
    sources, _ = corpora.open_corpora(files, (), arguments)
    if columns and not (chosen["unit"] or chosen["window"]):
        chosen["unit"] = "row"
    find: Callable[[Linker, _NumberedRows], list[Collocation]] = partial(collocations, **chosen)
    if html:
        from rulec import collocations_page

        corpora.check_page(html, [table, *files], arguments)
        find = partial(collocations_page, path=html, title=options.title(files, columns), **sizes, **chosen)
    linker, rows = load(table, **arguments), _NumberedRows(sources)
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
