"""MeCab dictionaries as source CSV. What must be compiled to cut text is compiled once, into the user's cache."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from rulec.analyzers.base import Analyzer
from rulec.analyzers.fingerprint import checksum
from rulec.analyzers.mecab import MecabAnalyzer, headwords
from rulec.analyzers.mecab_builder import run_builder
from rulec.analyzers.mecab_cache import cached_folder
from rulec.analyzers.mecab_csv import ROW_REMEDY, numbers_of, read_words
from rulec.analyzers.mecab_dic import codec_of, read_dicrc
from rulec.analyzers.tagsets import recognise, split_feature
from rulec.errors import InputError
from rulec.files.text import analyzer_encoding, read_lines, read_text
from rulec.lexicon import Morpheme

_DEFINITIONS = ("matrix.def", "char.def", "unk.def")


def open_source(path: Path, user_dictionaries: Sequence[str]) -> Analyzer | None:
    """A folder of CSV files, or one such file. Without MeCab's definition files it is a lexicon alone."""
    files = [file for file in (sorted(path.iterdir()) if path.is_dir() else [path]) if file.suffix.lower() == ".csv"]
    if not files:
        return None
    encoding = _declared_encoding(path)
    if all((path / name).is_file() for name in _DEFINITIONS):
        return MecabAnalyzer(str(path), str(_build_system(path, files, encoding)), user_dictionaries, str(path))
    return MecabWords(str(path), files, encoding)


class MecabWords(Analyzer):
    def __init__(self, name: str, files: list[Path], encoding: str | None) -> None:
        self.name, self._files, self._encoding = name, files, encoding

    def identity(self) -> str:
        return f"mecab-csv:{checksum(self._files)}"

    def source_files(self) -> list[str]:
        return list(map(str, self._files))

    def lexicon(self) -> Iterable[Morpheme]:
        records = (record for file in self._files for _, record in read_words(file, _encoding_of(file, self._encoding)))
        if (first := next(records, None)) is None:
            raise InputError("the dictionary has no words", ROW_REMEDY, self.name)
        return headwords(recognise(first.feature, self.name), chain([first], records))


def _declared_encoding(folder: Path) -> str | None:
    settings = read_dicrc(str(folder))
    charset = settings.get("dictionary-charset") or settings.get("config-charset")
    return codec_of(charset, str(folder / "dicrc")) if charset else None


def _build_system(folder: Path, files: list[Path], encoding: str | None) -> Path:
    """Compile a UTF-8 copy of the source, whatever its own charset is."""
    sources = [*files, *sorted(folder.glob("*.def"))]

    def make(scratch: Path, built: Path) -> None:
        for source in sources:
            # One CSV, because MeCab takes several in the order of the file system, and equal inputs must agree.
            with (scratch / ("words.csv" if source in files else source.name)).open("a", encoding="utf-8") as file:
                file.writelines(_source_lines(source, encoding))
        run_builder(folder, built, "-d", str(scratch), "-o", str(built), "-t", "utf-8")

    return cached_folder(sources, make)


def _encoding_of(path: Path, declared: str | None) -> str | None:
    # People convert the files to UTF-8 and leave the dicrc as it was. Real EUC-JP or Shift_JIS is not valid UTF-8.
    try:
        deque(read_text(path, "utf-8"), maxlen=0)
    except InputError:
        return declared
    return None


def _source_lines(path: Path, declared: str | None) -> Iterator[str]:
    for line, row in enumerate(read_lines(path, analyzer_encoding(path, _encoding_of(path, declared))), 1):
        if row.strip(", \t"):
            if path.suffix.lower() == ".csv":
                numbers_of(split_feature(row), path, line)  # MeCab would not say where the fault is
            yield f"{row}\n"
