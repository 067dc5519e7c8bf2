"""Arguments and options that several commands share."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from rulec.errors import InputError
from rulec.files.documents import FORMATS as DOCUMENTS
from rulec.files.standard_output import is_standard_output
from rulec.files.text import file_name
from rulec.formats.inputs import FORMATS

F = TypeVar("F", bound=Callable[..., Any])


def together(*options: Callable[[Any], Any]) -> Callable[[F], F]:
    """One decorator for several options, which the help lists in this order."""

    def add(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return add


def not_the_output(_context: click.Context, _parameter: click.Parameter, files: tuple[str, ...]) -> tuple[str, ...]:
    # A second run of `rulec lookup TABLE *.txt > out.txt` would read its own output until the disk was full.
    for path in filter(is_standard_output, files):
        raise InputError("this input is also where the output goes", "Redirect the output to another file", path)
    return files


def _files(context: click.Context, parameter: click.Parameter, files: tuple[str, ...]) -> tuple[str, ...]:
    return not_the_output(context, parameter, files) or ("-",)


def title(files: Sequence[str], columns: Sequence[str] | None = None, *, folders: int = 0) -> str:
    """What a page calls these files, or these columns or fields of them."""
    name = file_name("-") if files[0] == "-" else "/".join(_path_parts(files[0])[-1 - folders :])
    return name + f" and {len(files) - 1} more" * (len(files) > 1) + (f" ({', '.join(columns)})" if columns else "")


def titles(files: Sequence[str], others: Sequence[str], columns: Sequence[str] | None = None) -> tuple[str, str]:
    """The titles of two corpora, with as many folders as tell them apart. The second is empty if there is one."""
    if not others:
        return title(files, columns), ""
    parts = zip(_path_parts(files[0])[::-1], _path_parts(others[0])[::-1], strict=False)
    folders = next((at for at, (ours, theirs) in enumerate(parts) if ours != theirs), 0)
    return title(files, columns, folders=folders), title(others, columns, folders=folders)


def _path_parts(path: str) -> list[str]:
    return os.path.abspath(path).split(os.sep)  # noqa: PTH100, PTH206


table = click.argument("table", type=click.Path())
files_or_stdin = click.argument(
    "files", nargs=-1, type=click.Path(allow_dash=True), metavar="[FILE]...", callback=_files
)
encoding = click.option("--encoding", metavar="NAME", help="Encoding of the input files.  [default: detected]")


def _input_format(formats: tuple[str, ...], remark: str = "") -> Callable[[F], F]:
    return click.option("--input-format", type=click.Choice(formats), help=f"{remark}[default: recognised, or text]")


input_format = _input_format(FORMATS, "words: cut by spaces. From mecab on: an analyzer's output.  ")
document_format = _input_format(("text", *DOCUMENTS))
"""For the commands that analyze the text themselves."""


def whole(default: str = "off") -> Callable[[F], F]:
    help = f"Read each file of plain text as one document, whose names hold throughout.  [default: {default}]"
    return click.option("--whole/--no-whole", default=False if default == "off" else None, help=help)


analyzer = click.option(
    "--analyzer",
    default="ipadic",
    show_default=True,
    metavar="NAME_OR_PATH",
    help="ipadic, jumandic, unidic, sudachi, juman, chasen, or a dictionary folder.",
)
method = click.option(
    "--method",
    type=click.Choice(["paper", "full"]),
    default="full",
    show_default=True,
    help="paper: the published method alone.",
)
overrides = click.option("--overrides", type=click.Path(), help="A file that forces, forbids and adds links.")
min_confidence = click.option(
    "--min-confidence", type=click.FloatRange(0, 1), default=0.0, metavar="0..1", help="Drop entries below this."
)
bom = click.option(
    "--bom/--no-bom",
    default=None,
    help="Start with the byte order mark that Excel needs.  [default: for CSV that is redirected to a file]",
)
text_or_json = click.option("--format", "style", type=click.Choice(["text", "json"]), default="text", show_default=True)

text_or_jsonl = click.option(
    "--format", "form", type=click.Choice(["text", "jsonl"]), default="text", show_default=True
)
moved_analyzer = click.option(
    "--analyzer", metavar="NAME_OR_PATH", help="The table's analyzer dictionary, if it has moved."
)

linking = together(
    click.option("--informal/--no-informal", default=True, help="Repair informal spellings.  [default: on]"),
    click.option("--reference", type=click.Path(), metavar="FILE_OR_INDEX", help="Formal text that helps the repair."),
    click.option("--ignore-spaces", is_flag=True, help="Find words that have spaces inside them, as in a PDF."),
    overrides,
    min_confidence,
    moved_analyzer,
)
"""The keywords of `rulec.load` that decide what links."""
