"""`rulec normalize`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import click

from rulec.cli import options
from rulec.cli.bars import Bars
from rulec.cli.terminal import harmless, wants_colour
from rulec.files.cells import visible
from rulec.japanese.edits import applied

if TYPE_CHECKING:
    from rulec.rewrite import Normalized


def _numbers(_context: click.Context, _option: click.Parameter, value: str | None) -> tuple[float, ...]:
    try:
        numbers = () if value is None else tuple(map(float, value.replace("−", "-").split(",")))
    except ValueError:
        numbers = (0.0,)
    if len(numbers) not in (0, 3) or not all(abs(number) < float("inf") for number in numbers):
        raise click.BadParameter("give three numbers, such as 1,-16,-0.005")
    return numbers


@click.command("normalize")
@options.files_or_stdin
@click.option(
    "--reference",
    type=click.Path(),
    metavar="FILE_OR_INDEX",
    help="Formal text to find rewrites in, or its index from `rulec reference index`.",
)
@options.text_or_jsonl
@click.option("--variants", type=click.Path(), metavar="PAIRS.tsv", help="Variant pairs from `rulec mine`.")
@click.option("--store", type=click.Path(), metavar="RULES.tsv", help="Reuse the rules in this file, and add new ones.")
@click.option(
    "--weights", callback=_numbers, metavar="A,B,C", help="Of frequency, distance and cost.  [default: 1,-16,-0.005]"
)
@click.option("--threshold", type=float, help="The least score of a corpus rewrite.  [default: the method's own]")
@options.method
@options.analyzer
@options.encoding
def command(
    files: tuple[str, ...], form: str, weights: tuple[float, ...], threshold: float | None, **settings: Any
) -> None:
    """Rewrite informal spellings as standard ones, line by line: すごーーい becomes すごい."""
    from rulec.files.atomic import check_writable
    from rulec.files.folders import corpus_lines
    from rulec.rewrite import Normalizer, Weights

    reference, store = settings["reference"], settings["store"]
    if reference == "-" and "-" in files:
        raise click.UsageError("the text and the reference cannot both be standard input")
    if store is not None and reference is not None:  # Rules are learned only from a reference.
        check_writable(store, (*files, reference, settings["variants"]))
    normalizer = Normalizer(weights=Weights(*weights)._replace(threshold=threshold), progress=Bars(), **settings)
    show = _as_json if form == "jsonl" else _in_colour if wants_colour() else lambda result: harmless(result.normalized)
    for path in files:
        for line in corpus_lines(path, settings["encoding"]):
            # Another program may be waiting on each answer before it sends the next line.
            print(show(normalizer.normalize(line)), flush=path == "-")


def _as_json(result: Normalized) -> str:
    edits = [edit._asdict() | {"score": round(edit.score, 1)} for edit in result.edits]
    return json.dumps(result._asdict() | {"edits": edits}, ensure_ascii=False)


def _in_colour(result: Normalized) -> str:
    """Each edit is shown as the old text struck out in red, and then the new text in green."""
    text, shown = visible(result.text), []
    for start, end, replacement, *_ in result.edits:
        went = click.style(text[start:end], fg="red", strikethrough=True)
        shown.append((start, end, went + click.style(visible(replacement), fg="green", bold=True)))
    return applied(text, shown)
