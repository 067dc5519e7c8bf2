"""Telling the kinds of file that rulec writes from one another and from the user's own, by how they start."""

from __future__ import annotations

import re
import warnings
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from rulec.errors import InputError
from rulec.files.text import read_text

_START = 8192  # How many bytes or characters of a file are looked at.


class _Kind(NamedTuple):
    label: str
    start: bytes | str  # A pattern for the bytes of a binary file, or for the text of any other.
    suffixes: tuple[str, ...] = ()  # Never one that users' own files have, such as .html or .csv.


def _sections(name: str) -> bytes:
    return rb'\x89RULEC\r\n.{16}\{"kind": "%s"' % name.encode()


def _header(*names: str) -> str:
    """A header row, as rulec writes it or as a spreadsheet saves it again."""
    return r'(?:.*\n){0,5}"?' + r'"?[\t,;]"?'.join(names) + r"\b"


# Every report page has had this policy and this end of its title. A user's own page may mention rulec.
_REPORT_PAGE = (
    r"""\s*<!DOCTYPE html>\n(?:<.*\n){4}<meta http-equiv="Content-Security-Policy" content="default-src 'none';.*\n"""
    r"<title>[^<]* · rulec</title>"
)
# The lattice of `analyze`, the variants of `mine` and the curve of `reference tune`.
_PICTURE = (
    r'<svg xmlns="http://www.w3.org/2000/svg" width=[^>]*?(?:><style>\s*text \{ font: 15px sans-serif; text-anchor'
    r'|><title>Variants around |role="img" font-family="sans-serif" font-size="13" fill="#333">)'
)
_KINDS = {
    "table": _Kind("a table", _sections("table"), (".rulec",)),
    "index": _Kind("a reference index", _sections("reference index"), (".rulec",)),
    "model": _Kind("a segmenter model", _sections("segmenter model"), (".model",)),
    "mecab-dic": _Kind("a MeCab user dictionary", rb".{4}f\0\0\0\x01\0\0\0"),
    "sudachi-dic": _Kind("a Sudachi user dictionary", rb"SudachiBinaryDic"),
    "html": _Kind("a report page from rulec", _REPORT_PAGE),
    "svg": _Kind("a picture from rulec", _PICTURE),
    "pairs": _Kind("a list of variant pairs", _header("variant", "standard")),
    "costs": _Kind("a table of costs", _header("feature", "cost")),
    "dictionary-csv": _Kind("the source of a user dictionary", r"[^\n]+?,-?\d+,-?\d+,-?\d+,"),
    "tsv": _Kind("a list of rules", _header("kind", "words", "reading")),
    "jsonl": _Kind("a list of rules in JSON Lines", r'\{"kind": ?"'),
    "solr": _Kind("a synonyms file from rulec", r"# .*\brulec\b"),
}


def is_kind(path: Path, kind: str) -> bool:
    return _KINDS[kind] in _kinds_of(path, _start(path))


def check_kind(path: Path, kind: str) -> None:
    """Refuse to replace a file that is neither empty nor of this kind."""
    wanted, data = _KINDS[kind], _start(path)
    found = _kinds_of(path, data)
    # A damaged file shows no kind, so its name decides.
    if data.strip() and wanted not in found and (found or path.suffix.lower() not in wanted.suffixes):
        problem = f"the output would replace a file that is not {wanted.label}"
        raise InputError(problem, "Choose another path, or delete the file first", path)


def _kinds_of(path: Path, data: bytes) -> list[_Kind]:
    text = ""
    # A doubt about the encoding is for whoever reads the text.
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        text = next(read_text(path), "")[:_START]
    return [
        each
        for each in _KINDS.values()
        if (re.match(each.start, text) if isinstance(each.start, str) else re.match(each.start, data, re.DOTALL))
    ]


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_START)
