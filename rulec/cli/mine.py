"""`rulec mine`."""

from __future__ import annotations

from typing import Any

import click

from rulec.cli import options
from rulec.cli.bars import Bars
from rulec.cli.parallel_options import parallel_options


@click.command("mine")
@click.argument("files", nargs=-1, type=click.Path(allow_dash=True), metavar="[FILE]...")
@click.option("-o", "--output", type=click.Path(), metavar="PAIRS.tsv", help="Where to write the pairs.")
@click.option("--no-propagation", is_flag=True, help="Pair only variants that have a standard neighbour.")
@options.method
@click.option(
    "--reference", type=click.Path(), metavar="FILE_OR_INDEX", help="Formal text that attests standard phrases."
)
@click.option(
    "--min-count", type=click.IntRange(1), default=1, show_default=True, metavar="N", help="Ignore rarer spellings."
)
@click.option(
    "--seed", type=click.IntRange(0, 2**32 - 1), default=0, show_default=True, metavar="N", help="Of the word vectors."
)
@click.option("--work", type=click.Path(), metavar="FOLDER", help="Keep the stages here, for later runs to reuse.")
@click.option("--draw", nargs=2, multiple=True, metavar="WORD PICTURE.svg", help="Draw the graph around a word.")
@click.option(
    "--user-dictionary", type=click.Path(), metavar="PATH", help="Write a MeCab user dictionary: .dic, or else CSV."
)
@click.option("--pairs", type=click.Path(), metavar="PAIRS.tsv", help="Mine nothing: export these reviewed pairs.")
@click.option(
    "--analyzer",
    default="ipadic",
    show_default=True,
    metavar="NAME_OR_PATH",
    help="ipadic, jumandic, unidic, or a MeCab dictionary folder.",
)
@options.encoding
@parallel_options
def command(
    files: tuple[str, ...],
    output: str | None,
    no_propagation: bool,
    draw: tuple[tuple[str, str], ...],
    user_dictionary: str | None,
    pairs: str | None,
    **settings: Any,
) -> None:
    """Discover spelling variants in raw text.

    An interrupted run resumes from its last finished stage: give the same command again.
    """
    from rulec.files.atomic import check_writable
    from rulec.informal.variants import read_variants
    from rulec.mining import export_user_dictionary, mine
    from rulec.mining.export import check_user_dictionary
    from rulec.mining.paths import open_mecab

    taken = [*files, pairs, output, settings["reference"], *open_mecab(settings["analyzer"]).source_files()]
    for _, picture in draw:
        check_writable(picture, taken, kind="svg")
        taken.append(picture)
    if user_dictionary:
        check_user_dictionary(user_dictionary, taken)
    if pairs is not None:
        if files or output or draw or not user_dictionary:
            raise click.UsageError("--pairs goes with --user-dictionary, and without FILE, -o or --draw.")
        found = read_variants(pairs, encoding=settings["encoding"])
    elif not output:
        raise click.UsageError("Missing option '-o' / '--output'.")
    else:
        mined = mine(files or ["-"], output, propagation=not no_propagation, progress=Bars(), **settings)
        found = mined.pairs
        click.echo(f"Wrote {len(found):,} pairs to {output}", err=True)
        for word, picture in draw:
            mined.draw(word, picture)
    if user_dictionary:
        count = export_user_dictionary(found, user_dictionary, analyzer=settings["analyzer"])
        click.echo(f"Wrote {count:,} variants to {user_dictionary}", err=True)
