"""The options that describe a table of the user's own."""

from __future__ import annotations

from collections.abc import Iterator

import click

from rulec.cli.options import together


def _pairs(values: tuple[str, ...], example: str) -> Iterator[tuple[str, str]]:
    for value in values:
        name, equals, meaning = value.replace("＝", "=").partition("=")
        if not (name and equals):
            raise click.BadParameter(f"{value!r} should look like {example}")
        yield name.strip(), meaning.strip()


def _columns(_context: click.Context, _option: click.Parameter, values: tuple[str, ...]) -> dict[str, list[str | int]]:
    columns: dict[str, list[str | int]] = {}
    for kind, column in _pairs(values, "spelling=見出し or spelling=2"):
        columns.setdefault(kind, []).append(int(column) if column.isdecimal() else column)
    return columns


def _pos(_context: click.Context, _option: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    return dict(_pairs(values, "名=noun"))


thesaurus_options = together(
    click.option("--profile", type=click.Path(), metavar="TOML", help="A profile that describes your own table."),
    click.option(
        "--column",
        "columns",
        multiple=True,
        callback=_columns,
        metavar="KIND=HEADER",
        help="The header or number of a column: id, spelling, variants, reading, pos, class, label, gloss or tags.",
    ),
    click.option(
        "--pos", multiple=True, callback=_pos, metavar="NAME=POS", help="What a POS name of your table means: 名=noun."
    ),
    click.option("--delimiter", metavar="CHAR", help="tab, comma, semicolon or a character.  [default: detected]"),
    click.option("--sheet", metavar="NAME", help="The sheet of an .xlsx thesaurus.  [default: detected]"),
)
"""The keywords `profile`, `columns`, `pos`, `delimiter` and `sheet` of `open_thesaurus`."""
