"""`rulec segmenter`."""

from __future__ import annotations

import json
import sys
from typing import Any

import click

from rulec.cli import options
from rulec.cli.bars import Bars
from rulec.cli.terminal import harmless

_PATH = click.Path(allow_dash=True)
_model = click.argument("model", type=click.Path())
_segmented = click.argument("files", nargs=-1, required=True, type=_PATH, metavar="FILE...")


@click.group("segmenter")
def command() -> None:
    """Learn to cut words from your own examples, and find unknown words."""


@command.command()
@options.files_or_stdin
@click.option("-o", "--output", required=True, type=click.Path(), metavar="MODEL", help="The model to write.")
@click.option(
    "--words",
    multiple=True,
    metavar="NAME_OR_PATH",
    help="Add the words of a thesaurus, a word list or an analyzer: jmdict, ipadic, terms.txt. Repeatable.",
)
@click.option("--bootstrapped", multiple=True, type=_PATH, help="Text from `segmenter bootstrap`. Repeatable.")
@click.option("--key-characters/--no-key-characters", default=True, help="Refine word patterns.  [default: on]")
@options.method
@options.encoding
def train(files: tuple[str, ...], output: str, **settings: Any) -> None:
    """Train a model on text with spaces between its words: 輪なげ で 遊んだ 。"""
    from rulec import segment
    from rulec.files.atomic import check_writable

    check_writable(output, (*files, *settings["words"], *settings["bootstrapped"]), kind="model")
    segmenter = segment.train(files, progress=Bars(), **settings)
    segmenter.save(output)
    summary = "{words:,} words in {sentences:,} sentences, a vocabulary of {vocabulary:,}, {patterns:,} patterns"
    click.echo(f"Wrote {output}: {summary.format_map(segmenter.info)}.", err=True)


@command.command()
@_model
@options.files_or_stdin
@click.option(
    "--nbest",
    type=click.IntRange(min=1),
    metavar="N",
    help="Print the N likeliest cuts, each after its probability and a tab, and then an empty line.",
)
@click.option("--mark", default="", metavar="TEXT", help="Print this after each unknown word, such as '/?'.")
@click.option(
    "--format",
    "style",
    type=click.Choice(["text", "jsonl"]),
    default="text",
    show_default=True,
    help="jsonl has offsets, and says which words are unknown.",
)
@options.encoding
def run(model: str, files: tuple[str, ...], nbest: int | None, mark: str, style: str, encoding: str | None) -> None:
    """Print each line with spaces between its words."""
    from rulec.files.folders import text_files
    from rulec.files.text import read_line_batches
    from rulec.segment import load, output

    segmenter = load(model)
    for lines in (batch for path in text_files(files) for batch in read_line_batches(path, encoding)):
        if nbest:
            for line in lines:
                cuts = segmenter.nbest(line, nbest)
                print(
                    harmless(output.ranked(cuts, mark)) if style == "text" else output.record(line, cuts[0].words, cuts)
                )
        else:
            for line, words in zip(lines, segmenter.segment_lines(lines), strict=True):
                print(harmless(output.spaced(words, mark)) if style == "text" else output.record(line, words))
        sys.stdout.flush()  # another program may be waiting on these answers before it sends more


@command.command()
@_model
@_segmented
@click.option("--known", multiple=True, type=_PATH, help="Count as unknown the words that this segmented text lacks.")
@options.text_or_json
@options.encoding
def evaluate(model: str, files: tuple[str, ...], known: tuple[str, ...], style: str, encoding: str | None) -> None:
    """Measure a model against segmented text."""
    from rulec import segment
    from rulec.segment.output import measures

    print(
        measures(segment.evaluate(segment.load(model), files, known=known, encoding=encoding, progress=Bars()), style)
    )


@command.command()
@click.argument("sample", type=_PATH)
@options.files_or_stdin
@options.analyzer
@options.method
@options.encoding
def bootstrap(sample: str, files: tuple[str, ...], encoding: str | None, **settings: Any) -> None:
    """Cut raw text with an analyzer, corrected to match the segmented SAMPLE, and print it as training text."""
    from rulec import segment
    from rulec.files.folders import corpus_lines

    if sample == "-" and "-" in files:
        raise click.UsageError("the sample and the raw text cannot both be standard input")
    lines = corpus_lines(files, encoding)
    for words in segment.bootstrap(sample, lines, encoding=encoding, progress=Bars(), **settings):
        print(harmless(" ".join(words)))


@command.command()
@_model
@options.table
@options.files_or_stdin
@click.option("--min-count", type=click.IntRange(min=1), default=2, show_default=True, help="Drop rarer words.")
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="Print only the first N words.")
@click.option(
    "--format",
    "style",
    type=click.Choice(["overrides", "jsonl", "mecab"]),
    default="overrides",
    show_default=True,
    help="overrides: a file for --overrides. mecab: the CSV of a user dictionary.",
)
@options.overrides
@options.encoding
def discover(
    model: str,
    table: str,
    files: tuple[str, ...],
    min_count: int,
    top: int | None,
    style: str,
    overrides: str | None,
    encoding: str | None,
) -> None:
    """List the words of raw text that TABLE lacks, best first, with counts and examples."""
    import rulec
    from rulec import segment
    from rulec.files.folders import corpus_lines
    from rulec.segment import output

    segmenter, linker = segment.load(model), rulec.load(table, overrides=overrides)
    lines = corpus_lines(files, encoding)
    words = segment.discover(segmenter, linker, lines, min_count=min_count, progress=Bars())[:top]
    if style == "mecab":
        rows = output.user_dictionary(words, linker)
    else:
        rows = output.overrides(words) if style == "overrides" else output.word_records(words)
    for row in rows:
        print(harmless(row))
    if not words:
        click.echo(f"No word that the table lacks occurs {min_count:,} times or more.", err=True)


@command.command()
@_model
def info(model: str) -> None:
    """Print how a model was trained, as JSON."""
    from rulec.segment import load

    print(json.dumps(load(model).info, ensure_ascii=False, indent=2))
