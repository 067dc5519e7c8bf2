"""A table's rules for other tools."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import nullcontext, suppress

from rulec.errors import InputError, SetupError
from rulec.export import listing, mecab, solr, sudachi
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
    is_dictionary, built = format in ("mecab", "sudachi"), str(path).lower().endswith(".dic")
    if path != "-":
        kind = format if not is_dictionary else f"{format}-dic" if built else "dictionary-csv"
        check_writable(path, _inputs(linker), kind=kind)
    if format == "tsv":
        return _write(path, listing.tsv_rows(linker), listing.HEADER)
    if format == "jsonl":
        return _write(path, listing.jsonl_rows(linker))
    if format == "solr":
        synonyms = solr.Synonyms(linker)
        return _write(path, synonyms.rows(), synonyms.comment())
    dictionary = (
        mecab.MecabUserDictionary(linker, path) if format == "mecab" else sudachi.SudachiUserDictionary(linker, path)
    )
    if not dictionary.rows:
        remedy = "It takes sure spelling and merge rules; see which the table has with `rulec rules`"
        raise InputError("no rule can go into a user dictionary", remedy, engine_of(linker).table.path)
    if not built:
        return _write(path, dictionary.rows, encoding=dictionary.encoding)
    dictionary.build()
    return len(dictionary.rows)


def _inputs(linker: Linker) -> list[str]:
    engine = engine_of(linker)
    files = [engine.settings.path, *{override.file for override in engine.settings.overrides}]
    with suppress(SetupError):  # A table's rules can be exported where its analyzer is not installed.
        files += engine.analyzer.source_files()
    return files


def _write(path: StrPath, rows: Iterable[str], heading: str = "", encoding: str = "utf-8") -> int:
    written = 0
    with nullcontext(sys.stdout.buffer) if path == "-" else replacing(path) as file:
        file.write(heading.encode())
        for row in rows:
            file.write(row.encode(encoding))
            written += 1
    return written
