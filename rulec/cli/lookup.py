from __future__ import annotations

import gc
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import click

from rulec.cli import options
from rulec.cli.parallel_options import parallel_options

if TYPE_CHECKING:
    from rulec.reports.matches import Line

_ANALYZED = ("mecab", "chasen", "juman", "conllu")


@click.command("lookup")
@options.table
@options.files_or_stdin
@click.option("--format", "style", type=click.Choice(["text", "jsonl", "tsv"]), default="text", show_default=True)
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="Keep the N best entries of each match.")
@click.option("--all", "unlinked", is_flag=True, help="Add the tokens that have no entry.")
@click.option("--gloss", "glosses", is_flag=True, help="Add definitions.")
@click.option("--why", is_flag=True, help="Add the reasons for each link.")
@click.option("--inner", is_flag=True, help="Add the words inside each merge.")
@click.option(
    "--input-format",
    type=click.Choice(["text", "words", *_ANALYZED]),
    default="text",
    show_default=True,
    help="words: cut by spaces. The others are an analyzer's output.",
)
@options.linking
@options.encoding
@parallel_options
def command(
    table: str,
    files: Sequence[str],
    style: str,
    why: bool,
    inner: bool,
    input_format: str,
    encoding: str | None,
    workers: int,
    scheduler: str | None,
    **linking: Any,
) -> None:
    """Link the words of each line to the thesaurus's entries."""
    from rulec import load
    from rulec.reports.matches import Style, render_lines

    gc.set_threshold(200_000, 50, 100)  # the caches are many small objects, none of them garbage
    linker = load(table, **linking)
    shown = Style(style, why, inner, linking["glosses"], linking["top"] is not None, input_format == "words")
    lines = _lines(files, input_format, encoding)
    # Whoever writes to our standard input may be waiting for each answer.
    for output in render_lines(linker, lines, shown, workers=workers, scheduler=scheduler, line_by_line="-" in files):
        sys.stdout.buffer.write(output)
        sys.stdout.buffer.flush()


def _lines(files: Sequence[str], input_format: str, encoding: str | None) -> Iterator[Line]:
    from rulec.reports.matches import Line
    from rulec.text.files import read_lines

    if input_format in _ANALYZED:
        from rulec.analyzers.analyzed import read_analyzed

        sentences = (s for path in files for s in read_analyzed(read_lines(path, encoding), input_format, path))
        return (Line(number, *sentence) for number, sentence in enumerate(sentences, 1))
    return (Line(*line) for line in enumerate((line for path in files for line in read_lines(path, encoding)), 1))
