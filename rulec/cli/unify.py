from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

import click

from rulec.cli import options
from rulec.cli.collector import caches_spared
from rulec.cli.terminal import harmless, write_output
from rulec.files.text import StrPath

if TYPE_CHECKING:
    from rulec.formats.inputs import Line
    from rulec.reports.unifying import Variants

_Document = tuple[StrPath, list[str], list[str]]  # its path, and its lines before and after


@click.command("unify")
@options.table
@options.files_or_stdin
@click.option("--fix", is_flag=True, help="Print the text with the preferred spellings.")
@click.option("--in-place", is_flag=True, help="With --fix, change the files themselves.")
@click.option(
    "--prefer",
    type=click.Choice(["headword", "commonest"]),
    help="Which spelling is kept.  [default: a glossary's headword; with a dictionary, the commonest]",
)
@options.text_or_json
@options.document_format
@options.encoding
@options.linking
@caches_spared()
def command(
    table: str,
    files: Sequence[str],
    fix: bool,
    in_place: bool,
    prefer: str | None,
    style: str,
    input_format: str | None,
    encoding: str | None,
    **linking: Any,
) -> None:
    """Find and fix inconsistent spelling (表記ゆれ).

    Without --fix, it exits with status 1 if it finds any.
    """
    from rulec import load, unify
    from rulec.formats.inputs import Inputs

    if in_place and not fix:
        raise click.UsageError("--in-place needs --fix.")
    sources = Inputs(files, format=input_format, encoding=encoding).by_file()
    linker = load(table, **linking)
    read = [list(source.lines()) for source in sources]
    lines = [line for own in read for line in own]
    variants, fixed = unify(linker, [line.text for line in lines], prefer=prefer)
    if fix:
        rest = iter(fixed)
        documents = [
            (source.files[0], [line.text for line in own], list(islice(rest, len(own))))
            for source, own in zip(sources, read, strict=True)
        ]
        (_save if in_place else _print)(documents, encoding)
    elif style == "json":
        click.echo(json.dumps([_record(each, lines) for each in variants], ensure_ascii=False))
    else:
        for each in variants:
            click.echo(harmless("\n".join(_paragraph(_record(each, lines)))))
    places = sum(len(each.places) for each in variants)
    summary = f"{len(variants):,} word{'s' * (len(variants) != 1)} in {places:,} place{'s' * (places != 1)}"
    click.echo(f"{'Respelled' if fix else 'To respell:'} {summary}." if places else "Nothing to respell.", err=True)
    if places and not fix:
        raise SystemExit(1)


def _record(variants: Variants, lines: Sequence[Line]) -> dict[str, Any]:
    places = [
        {"file": line.file, "line": line.file_line, "column": start + 1, "surface": surface, "replacement": new}
        for number, start, _, surface, new in variants.places
        for line in [lines[number - 1]]
    ]
    return variants._asdict() | {"places": places}


def _paragraph(record: dict[str, Any]) -> Iterator[str]:
    preferred, *others = (f"{spelling} ({times:,})" for spelling, times in record["counts"].items())
    yield f"{preferred} ← {', '.join(others)}"
    yield from map("  {file}:{line}:{column}: {surface} → {replacement}".format_map, record["places"])


def _print(documents: Sequence[_Document], encoding: str | None) -> None:
    from rulec.files.verbatim import with_lines

    texts = [with_lines(*document, encoding) for document in documents]
    ended = [text + "\n" * (not text.endswith(("\n", "\r")) and bool(text)) for text in texts[:-1]]
    write_output((harmless(text).encode(errors="backslashreplace") for text in [*ended, texts[-1]]), csv=False)


def _save(documents: Sequence[_Document], encoding: str | None) -> None:
    """No file is changed until all of them are known to be ready."""
    from rulec.files.atomic import check_writable, replacing
    from rulec.files.verbatim import resaved

    changed = {path: resaved(path, old, new, encoding) for path, old, new in documents if old != new}
    for path in changed:
        check_writable(path)
    for path, data in changed.items():
        with replacing(path) as file:
            file.write(data)
