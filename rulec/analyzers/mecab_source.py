"""MeCab dictionaries as source CSV. What must be compiled to cut text is compiled once, into the user's cache."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from rulec.analyzers.base import Analyzer
from rulec.analyzers.fingerprint import checksum
from rulec.analyzers.mecab import MecabAnalyzer, headwords, recognise
from rulec.analyzers.mecab_cache import cache_path, cached_folder, run_builder
from rulec.analyzers.mecab_dic import CompiledDictionary, Record, codec_of, is_compiled
from rulec.analyzers.tagsets import split_feature
from rulec.errors import InputError
from rulec.files.text import read_lines, read_text
from rulec.lexicon import Morpheme

_DEFINITIONS = ("matrix.def", "char.def", "unk.def")
_CHARSET = re.compile(r"^\s*(dictionary|config)-charset\s*=\s*(\S+)", re.MULTILINE)
_UNSET = -(1 << 31)  # an id or a cost that the row leaves empty
_ROW = "Write each word as surface,left id,right id,cost,features; the three numbers may be empty"


def open_source(path: Path, user_dictionaries: Sequence[str]) -> Analyzer | None:
    """A folder of CSV files, or one such file. Without MeCab's definition files it is a lexicon alone."""
    files = [file for file in (sorted(path.iterdir()) if path.is_dir() else [path]) if file.suffix.lower() == ".csv"]
    if not files:
        return None
    encoding = _declared_encoding(path / "dicrc")
    if all((path / name).is_file() for name in _DEFINITIONS):
        return MecabAnalyzer(str(path), str(_build_system(path, files, encoding)), user_dictionaries)
    return MecabWords(str(path), files, encoding)


class MecabWords(Analyzer):
    def __init__(self, name: str, files: list[Path], encoding: str | None) -> None:
        self.name, self._files, self._encoding = name, files, encoding

    def identity(self) -> str:
        return f"mecab-csv:{checksum(self._files)}"

    def lexicon(self) -> Iterable[Morpheme]:
        records = (
            record for file in self._files for _, record in _read_words(file, _encoding_of(file, self._encoding))
        )
        if (first := next(records, None)) is None:
            raise InputError("the dictionary has no words", _ROW, self.name)
        return headwords(recognise(first.feature, self.name), chain([first], records))


def build_user_dictionary(path: str, system: CompiledDictionary) -> str:
    """Where a user's CSV, or dictionary in another charset, lies compiled for `system`."""
    target = cache_path([Path(path)], system.fingerprint()).with_suffix(".dic")
    if not target.exists():
        from rulec.analyzers.user_dictionary import build

        words = CompiledDictionary(path).records() if is_compiled(path) else _completed(path, system)
        build(list(words), Path(system.path).parent, target)
    return str(target)


def _completed(path: str, system: CompiledDictionary) -> Iterator[Record]:
    """The user's words. Empty ids and costs are those of a typical word of the system's with the same tags."""
    rows = list(_read_words(Path(path)))
    if not rows:
        raise InputError("the user dictionary has no words", _ROW, path)
    inflection_end = recognise(system.first_feature(), system.path).tag_cells
    kinds: dict[tuple[str, ...], list[Record]] = {
        tuple(split_feature(word.feature)[:inflection_end]): [] for _, word in rows if _UNSET in word[1:4]
    }
    for record in system.records() if kinds else ():
        kinds.get(tuple(record.feature.split(",", inflection_end)[:inflection_end]), []).append(record)
    models = {tags: _typical(records) for tags, records in kinds.items() if records}
    for line, word in rows:
        if _UNSET in word[1:4]:
            tags = tuple(split_feature(word.feature)[:inflection_end])
            if tags not in models:
                problem = f"no word of the dictionary is tagged {','.join(tags)}"
                raise InputError(problem, "Correct the tags, or give both ids and the cost", path, line)
            left, right, cost = (b if a == _UNSET else a for a, b in zip(word[1:4], models[tags][1:4], strict=True))
            word = Record(word.surface, left, right, cost, word.feature)
        if not (0 <= word.left_id < system.contexts[1] and 0 <= word.right_id < system.contexts[0]):
            raise InputError("the context ids are not this dictionary's", "Leave them empty", path, line)
        yield word


def _typical(records: list[Record]) -> Record:
    """A word with the commonest ids, and a cost that nine in ten such words exceed, so that new words get used."""
    from statistics import mode

    ids = mode(record[1:3] for record in records)
    alike = sorted((record for record in records if record[1:3] == ids), key=lambda record: record.cost)
    return alike[len(alike) // 10]


def _read_words(path: Path, encoding: str | None = None) -> Iterator[tuple[int, Record]]:
    """A list of words in MeCab's columns, however a spreadsheet saved it."""
    from rulec.analyzers.user_dictionary import csv_field
    from rulec.files.tables import read_rows

    started = False
    for line, cells in read_rows(path, encoding=encoding):
        title, header = not any(cells[1:]), all(cell[:1].isalpha() for cell in cells[1:4])
        if started or not (title or header):
            started = True
            yield line, Record(cells[0], *_numbers(cells, path, line), ",".join(map(csv_field, cells[4:])))


def _numbers(cells: Sequence[str], path: Path, line: int) -> tuple[int, int, int]:
    """The two ids and the cost."""
    try:  # pandas writes 1285.0 in a column that has empty cells
        left, right, cost = (_UNSET if cell in ("", "*") else int(cell.removesuffix(".0")) for cell in cells[1:4])
        if cells[0] and any(cells[4:]):
            return _UNSET if left == -1 else left, _UNSET if right == -1 else right, cost
    except ValueError:
        pass
    raise InputError("this is not a row of a MeCab dictionary", _ROW, path, line)


def _declared_encoding(dicrc: Path) -> str | None:
    settings = dict(_CHARSET.findall(dicrc.read_text("latin-1"))) if dicrc.is_file() else {}
    charset = settings.get("dictionary") or settings.get("config")
    return codec_of(charset, str(dicrc)) if charset else None


def _build_system(folder: Path, files: list[Path], encoding: str | None) -> Path:
    """Compile a UTF-8 copy of the source, whatever its own charset is."""
    sources = [*files, *sorted(folder.glob("*.def"))]

    def make(scratch: Path, built: Path) -> None:
        for source in sources:
            # One CSV, because MeCab takes several in the order of the file system, and equal inputs must agree.
            with (scratch / ("words.csv" if source in files else source.name)).open("a", encoding="utf-8") as file:
                file.writelines(_source_lines(source, encoding))
        run_builder(scratch, built, folder)

    return cached_folder(sources, make)


def _encoding_of(path: Path, declared: str | None) -> str | None:
    # People convert the files to UTF-8 and leave the dicrc as it was. Real EUC-JP or Shift_JIS is not valid UTF-8.
    try:
        deque(read_text(path, "utf-8"), maxlen=0)
    except InputError:
        return declared
    return None


def _source_lines(path: Path, declared: str | None) -> Iterator[str]:
    for line, row in enumerate(read_lines(path, _encoding_of(path, declared)), 1):
        if row.strip(", \t"):
            if path.suffix.lower() == ".csv":
                _numbers(split_feature(row), path, line)  # MeCab would not say where the fault is
            yield f"{row}\n"
