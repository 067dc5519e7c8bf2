"""A table's rules for other tools."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import nullcontext

from rulec.errors import InputError
from rulec.export import listing, mecab, solr, sudachi
from rulec.export.equivalents import equivalents
from rulec.files.atomic import check_writable, replacing
from rulec.files.text import StrPath
from rulec.link.linker import Linker, engine_of

__all__ = ["export_rules"]

_FORMATS = ("tsv", "jsonl", "mecab", "sudachi", "solr")


def export_rules(linker: Linker, path: StrPath, *, format: str = "tsv") -> int:
    """Write the rules to `path`, or to standard output for `-`. Returns the number of rows, less header and comments.

    A user dictionary is built if `path` ends in .dic, and otherwise comes as its CSV source.
    """
    if format not in _FORMATS:
        raise InputError(f"there is no export format {format}", f"Use one of: {', '.join(_FORMATS)}")
    if path != "-":
        check_writable(
            path,
            [engine_of(linker).settings.path, *{override.file for override in engine_of(linker).settings.overrides}],
        )
    built = str(path).lower().endswith(".dic")
    if format == "tsv":
        return _write(path, listing.tsv_rows(linker), listing.HEADER)
    if format == "jsonl":
        return _write(path, listing.jsonl_rows(linker))
    if format == "solr":
        return _write(path, solr.rows(equivalents(linker)), solr.comment(linker.info))
    dictionary = mecab.Dictionary(linker) if format == "mecab" else sudachi.Dictionary(linker)
    if not dictionary.words:
        remedy = "It takes sure spelling and merge rules; see which the table has with `rulec rules`"
        raise InputError("no rule can go into a user dictionary", remedy, engine_of(linker).table.path)
    if not built:
        return _write(path, dictionary.rows())
    dictionary.build(path)
    return len(dictionary.words)


def _write(path: StrPath, rows: Iterable[str], heading: str = "") -> int:
    written = 0
    with nullcontext(sys.stdout.buffer) if path == "-" else replacing(path) as file:
        file.write(heading.encode())
        for row in rows:
            file.write(row.encode())
            written += 1
    return written
