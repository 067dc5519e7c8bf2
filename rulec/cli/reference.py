"""`rulec reference index` and `rulec reference tune`."""

from __future__ import annotations

import click

from rulec.cli import options
from rulec.cli.bars import Bars


@click.group("reference")
def command() -> None:
    """Index a formal corpus for --reference, and tune the search in it."""


@command.command("index")
@options.files_or_stdin
@click.option("-o", "--output", required=True, type=click.Path(), metavar="INDEX", help="The index to write.")
@options.encoding
def index(files: tuple[str, ...], output: str, encoding: str | None) -> None:
    """Index files of formal Japanese, such as news."""
    from rulec.rewrite import build_index

    build_index(files, output, encoding=encoding, progress=Bars())
    click.echo(f"Wrote {output}", err=True)


@command.command("tune")
@click.argument("pairs", type=click.Path(allow_dash=True), metavar="PAIRS.tsv")
@click.option("--reference", required=True, type=click.Path(), metavar="FILE_OR_INDEX", help="The formal corpus.")
@click.option("--recall", type=float, default=0.7, show_default=True, help="The recall that is required.")
@click.option("--curve", type=click.Path(), metavar="PICTURE.svg", help="Draw the precision-recall curve.")
@options.method
@options.analyzer
@options.encoding
def tune(
    pairs: str, reference: str, recall: float, curve: str | None, method: str, analyzer: str, encoding: str | None
) -> None:
    """Find the weights and threshold with the best precision at a required recall.

    PAIRS.tsv has the columns `informal` and `standard`, a sentence in each. The result is printed as options
    for `rulec normalize`.
    """
    from rulec import rewrite
    from rulec.files.atomic import check_writable, write_text

    if curve is not None:
        if not curve.lower().endswith(".svg"):
            raise click.BadParameter("the picture is SVG, so give a name that ends in .svg", param_hint="--curve")
        check_writable(curve, (pairs, reference), kind="svg")
    bars = Bars()
    tuning = rewrite.tune(
        pairs, reference, recall=recall, analyzer=analyzer, method=method, encoding=encoding, progress=bars
    )
    if tuning.recall < recall:
        bars.warn(f"no weights reach a recall of {recall:.0%}; these come closest. A larger reference may help.")
    if curve is not None:
        write_text(curve, rewrite.curve_svg(tuning))
    alpha, beta, gamma, threshold = tuning.weights
    click.echo(f"Precision {tuning.precision:.1%} at recall {tuning.recall:.1%}, with:", err=True)
    click.echo(f"--method {method} --weights {alpha:g},{beta:g},{gamma:g} --threshold {threshold}")
