"""MeCab user dictionaries: their CSV rows, and building them.

The pip packages of dictionaries lack the files from which MeCab would work out context ids, so each new word takes
its ids and features from a model: a `DicRecord` of the system dictionary that behaves as the new word should.
"""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from rulec.analyzers.mecab_builder import run_builder
from rulec.analyzers.mecab_dic import CompiledDictionary, DicRecord
from rulec.errors import InputError, StorageError
from rulec.files.atomic import replacing
from rulec.files.text import StrPath

_MAX_COST = 32767
_MAX_ROW_BYTES = 8000  # MeCab reads a row into 8,192 bytes, and drops the rest of the file if one is longer


def can_list(surface: str) -> bool:
    """Whether MeCab could ever match `surface`: it splits at white space and stops at control characters."""
    return 0 < len(surface) <= 255 and surface.isprintable() and " " not in surface


def csv_field(text: str) -> str:
    """`text` as one field of a row or of a feature string."""
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


def csv_row(word: DicRecord) -> str:
    """One line of the source file, without its line end."""
    cost = max(-_MAX_COST, min(_MAX_COST, word.cost))
    row = f"{csv_field(word.surface)},{word.left_id},{word.right_id},{cost},{word.feature}"
    if not can_list(word.surface) or any(char in row for char in "\0\r\n") or len(row.encode()) > _MAX_ROW_BYTES:
        raise InputError(f"a MeCab dictionary cannot hold the word {word.surface[:40]!r}", "Remove it")
    return row


def write_csv(words: Iterable[DicRecord], path: StrPath) -> None:
    """Write the source of a user dictionary, in UTF-8."""
    with replacing(path) as file:
        file.writelines(f"{csv_row(word)}\n".encode() for word in words)


def build(words: Iterable[DicRecord], system_folder: StrPath, path: StrPath) -> None:
    """Compile `words` into the file that `mecab -u` takes, for the system dictionary in `system_folder`."""
    charset = CompiledDictionary(os.fspath(Path(system_folder, "sys.dic"))).encoding
    if not (rows := "".join(f"{csv_row(word)}\n" for word in words)):
        raise InputError("there is no word to put in the user dictionary", "MeCab needs at least one", path)
    build_rows(rows, system_folder, path, charset)


def build_rows(rows: str, system_folder: StrPath, path: StrPath, encoding: str) -> None:
    """The same from the text of a source, for a system dictionary in `encoding`."""
    with tempfile.TemporaryDirectory(prefix="rulec-") as folder:
        source, built = Path(folder, "user.csv"), Path(folder, "user.dic")
        # The MeCab inside fugashi cannot convert between charsets, so the source is already in the right one.
        with replacing(source) as file:
            file.write(rows.encode(encoding))
        charset = encoding.replace("_", "-")
        arguments = ["-d", os.fspath(system_folder), "-u", str(built), "-f", charset, "-t", charset, str(source)]
        run_builder(path, built, *arguments, error=StorageError)
        with replacing(path) as file:
            file.write(built.read_bytes())
