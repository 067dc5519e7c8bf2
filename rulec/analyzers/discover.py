"""Telling what kind of dictionary lies at a path."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from rulec.analyzers.base import Analyzer
from rulec.analyzers.mecab import MecabAnalyzer
from rulec.analyzers.mecab_dic import CompiledDictionary
from rulec.errors import InputError
from rulec.files.text import StrPath, read_bytes


def open_path(name: StrPath, user_dictionaries: Sequence[str]) -> Analyzer:
    path = Path(os.path.abspath(name))  # noqa: PTH100 (links are kept: Debian's dictionaries are made of them)
    if path.name == "sys.dic":
        path = path.parent
    if (path / "sys.dic").is_file():
        folder = path
        if CompiledDictionary(str(path / "sys.dic")).encoding != "utf-8":
            from rulec.analyzers.mecab_cache import in_utf8

            folder = in_utf8(path)
        return MecabAnalyzer(str(path), str(folder), user_dictionaries, str(path))
    if path.is_file() and next(read_bytes(path), b"").startswith(b"SudachiBinaryDic"):
        from rulec.analyzers.sudachi import SudachiAnalyzer

        return SudachiAnalyzer(str(path), "A", str(path), user_dictionaries)

    from rulec.analyzers.juman_chasen import open_native
    from rulec.analyzers.mecab_source import open_source

    if analyzer := open_source(path, user_dictionaries) or open_native(path):
        return analyzer
    raise InputError(
        "this is no dictionary of MeCab, Sudachi, JUMAN or ChaSen",
        "Name a folder with sys.dic, *.csv or *.dic files, a jumanrc or chasenrc, or Sudachi's system.dic",
        name,
    )
