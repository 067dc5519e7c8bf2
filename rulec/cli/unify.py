from __future__ import annotations

import json
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import click

from rulec.cli import options
from rulec.cli.collector import caches_spared
from rulec.cli.terminal import harmless, write_output
from rulec.reports.wording import counted

if TYPE_CHECKING:
    from rulec.reports.unifying import Variants
    from rulec.reports.unifying.files import UnifiedFiles


@click.command("unify")
@options.table
@options.files_or_stdin
@click.option("--fix", is_flag=True, help="Print the text with the certain changes.")
@click.option("--in-place", is_flag=True, help="With --fix, change the files themselves.")
@click.option("--diff", is_flag=True, help="Print the certain changes as a unified diff.")
@click.option(
    "--prefer",
    type=click.Choice(["headword", "commonest"]),
    help="Which spelling is kept.  [default: a glossary's headword; with a dictionary, the commonest]",
)
@click.option(
    "--style",
    multiple=True,
    type=click.Path(),
    metavar="FILE",
    help="A file of preferred spellings and words to leave, or a prh.yml. Later files win.",
)
@click.option(
    "--save-style",
    type=click.Path(),
    metavar="FILE",
    help="Add today's choices to this style file, so that new text cannot flip them.",
)
@click.option("--format", "form", type=click.Choice(["text", "json", "sarif"]), default="text", show_default=True)
@options.document_format
@options.encoding
@options.linking
@caches_spared()
def command(
    table: str,
    files: Sequence[str],
    fix: bool,
    in_place: bool,
    diff: bool,
    prefer: str | None,
    style: Sequence[str],
    save_style: str | None,
    form: str,
    input_format: str | None,
    encoding: str | None,
    **linking: Any,
) -> None:
    """Find and fix inconsistent spelling (表記ゆれ).

    It lists certain changes and suggestions. Without --fix, it exits with status 1 if there is a certain change.
    """
    import rulec
    from rulec.files.atomic import check_writable
    from rulec.reports.unifying.files import UnifiedFiles, all_lines, read_files

    if in_place and not fix:
        raise click.UsageError("--in-place needs --fix.")
    if diff and form != "text":
        raise click.UsageError(f"--diff and --format {form} cannot both be printed. Leave one out.")
    if save_style:
        check_writable(save_style, [table, *files])
    linker = rulec.load(table, **linking)
    settings = filter(None, [*style, save_style, linking["overrides"]])
    read = read_files(files, input_format, encoding, besides=settings)
    if save_style:
        added = rulec.save_style(linker, all_lines(read), save_style, prefer=prefer, style=style)
        click.echo(f"Added {counted(added, 'line')} to {save_style}.", err=True)
        if not (fix or diff):
            return
    found = UnifiedFiles(read, rulec.unify(linker, all_lines(read), prefer=prefer, style=style).variants)
    patch = found.diff() if diff else b""
    if in_place:
        found.save()
    if diff:
        write_output([harmless(patch.decode(errors="replace")).encode() if sys.stdout.isatty() else patch], csv=False)
    elif fix and not in_place:
        _print_texts(found.texts())
    elif not (fix and form == "text"):
        _print_places(found, form)
    click.echo(_summary(found.variants, "Respelled" if in_place or (fix and not diff) else "To respell:"), err=True)
    if not fix and any(place.certain for each in found.variants for place in each.places):
        raise SystemExit(1)


def _print_places(found: UnifiedFiles, form: str) -> None:
    if form == "text":
        for record in found.records():
            click.echo(harmless("\n".join(_paragraph(record))))
    else:
        click.echo(json.dumps(found.records() if form == "json" else found.sarif(), ensure_ascii=False))


def _paragraph(record: dict[str, Any]) -> Iterator[str]:
    preferred, *others = (f"{spelling} ({times:,})" for spelling, times in record["counts"].items())
    yield f"{preferred} ← {', '.join(others)}"
    for place in record["places"]:
        change = "{surface} → {replacement}" if place["certain"] else "suggestion: {surface} → {replacement} ({doubt})"
        yield f"  {{file}}:{{line}}:{{column}}: {change}  {{context[0]}}【{{surface}}】{{context[1]}}".format_map(place)


def _print_texts(texts: Sequence[str]) -> None:
    ended = [text + "\n" * (not text.endswith(("\n", "\r")) and bool(text)) for text in texts[:-1]]
    write_output((harmless(text).encode(errors="backslashreplace") for text in [*ended, *texts[-1:]]), csv=False)


def _summary(variants: Sequence[Variants], verb: str) -> str:
    certain = [times for each in variants if (times := sum(place.certain for place in each.places))]
    suggestions = sum(len(each.places) for each in variants) - sum(certain)
    changes = f"{verb} {counted(len(certain), 'word')} in {counted(sum(certain), 'place')}."
    advice = f" {counted(suggestions, 'suggestion')}, which --fix leaves to you." if suggestions else ""
    return (changes if certain else "Nothing to respell.") + advice
