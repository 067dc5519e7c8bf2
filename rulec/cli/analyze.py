"""`rulec analyze`."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import click

from rulec.cli import options
from rulec.cli.bars import Bars
from rulec.cli.terminal import harmless

if TYPE_CHECKING:
    from rulec.lexicon import Token


@click.command("analyze")
@options.files_or_stdin
@options.text_or_jsonl
@click.option("--lattice", type=click.Path(), metavar="PICTURE.svg", help="Also draw the lattice and its winning path.")
@click.option("--costs", type=click.Path(), metavar="COSTS.tsv", help="Your own costs, from --train.")
@click.option(
    "--train",
    type=click.Path(),
    metavar="COSTS.tsv",
    help="Learn costs and write them here. Each FILE then has informal and standard text, in two columns.",
)
@options.method
@options.analyzer
@options.encoding
def command(
    files: tuple[str, ...],
    form: str,
    lattice: str | None,
    costs: str | None,
    train: str | None,
    method: str,
    analyzer: str,
    encoding: str | None,
) -> None:
    """Cut text into words, and show the standard form of informal ones and the rule that found it.

    The columns are the word as written, its standard spelling, base form, part of speech and rule.
    """
    from rulec.analyzers import open_analyzer
    from rulec.files.atomic import check_writable, write_text
    from rulec.files.folders import corpus_lines
    from rulec.informal import Repairer, draw_lattices, read_costs, read_examples, train_costs, write_costs

    if train and lattice:
        raise click.UsageError("--train learns costs and analyzes nothing, so there is no lattice to draw")
    if output := train or lattice:
        inputs = [*files, *open_analyzer(analyzer).source_files()]
        # Training may go on from the costs that it then replaces.
        check_writable(output, inputs, kind="costs" if train else "svg")
    if train:
        examples = [example for file in files for example in read_examples(file, encoding=encoding)]
        start = read_costs(costs) if costs else None
        write_costs(train_costs(examples, analyzer=analyzer, method=method, start=start, progress=Bars()), train)
        return
    repairer = Repairer(analyzer, method=method, costs=read_costs(costs) if costs else None)
    lines: Iterable[str] = corpus_lines(files, encoding)
    if lattice:
        lines = list(lines)
        write_text(lattice, draw_lattices(repairer, lines))
    for line in lines:
        tokens = repairer.tokenize(line)
        sys.stdout.write(_as_json(line, tokens) if form == "jsonl" else harmless(_as_text(tokens)))


def _as_text(tokens: Sequence[Token]) -> str:
    rows = (
        f"{word.surface}\t{word.standard or word.surface}\t{word.base}\t{word.pos}\t"
        f"{word.repair or ('unknown' if word.unknown else '-')}\n"
        for _, _, word in tokens
    )
    return "".join(rows) + "EOS\n"


def _as_json(text: str, tokens: Sequence[Token]) -> str:
    records = [
        {
            "start": start,
            "end": end,
            "surface": word.surface,
            "standard": word.standard or word.surface,
            "base": word.base,
            "reading": word.reading,
            "pos": word.pos,
            "unknown": word.unknown and not word.repair,
            "rule": word.repair,
        }
        for start, end, word in tokens
    ]
    return json.dumps({"text": text, "tokens": records}, ensure_ascii=False) + "\n"
