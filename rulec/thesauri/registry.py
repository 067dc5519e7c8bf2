"""Finding the loader for a name or a file."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

from rulec.lexicon import Entry, Form, Pos, SemanticClass
from rulec.text.data import data_rows
from rulec.text.files import StrPath
from rulec.text.tables import read_table
from rulec.thesauri.base import Thesaurus


def open_thesaurus(
    name_or_path: StrPath,
    *,
    encoding: str | None = None,
    profile: StrPath | None = None,
    columns: Mapping[str, str | int] | None = None,
    pos: Mapping[str, str] | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Thesaurus:
    if os.fspath(name_or_path) == "jmdict":
        from rulec.thesauri.jmdict import load_embedded

        return load_embedded()
    names = {row["column"]: row["headers"].split() for row in data_rows("thesaurus-columns.tsv")}
    kinds = {n: Pos(row["pos"].split()[0]) for row in data_rows("thesaurus-pos.tsv") for n in row["names"].split()}
    entries: dict[str, Entry] = {}
    for _, row in read_table(name_or_path, names, required=["spelling"], encoding=encoding):
        entry = entries.get(row["id"]) or Entry(
            row["id"], (Form(row["spelling"], row["reading"]),), (kinds[row["pos"]],)
        )
        path = tuple(row["label"].split("-"))
        entries[entry.id] = entry._replace(classes=(*entry.classes, SemanticClass(row["class"], path[-1], path)))
    return Thesaurus(Path(name_or_path).name, "table", entries.values())
