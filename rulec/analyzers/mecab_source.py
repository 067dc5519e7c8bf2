"""MeCab dictionaries as source CSV. What must be compiled to cut text is compiled once, into the user's cache."""

from __future__ import annotations

import hashlib
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from rulec.analyzers.base import Analyzer
from rulec.analyzers.fingerprint import checksum
from rulec.analyzers.mecab import MecabAnalyzer, headwords, recognise
from rulec.analyzers.mecab_dic import CompiledDictionary, Record, codec_of
from rulec.analyzers.tagsets import split_feature
from rulec.errors import InputError, SetupError, StorageError
from rulec.lexicon import Morpheme
from rulec.text.files import read_lines

_DEFINITIONS = ("dicrc", "matrix.def", "char.def", "unk.def")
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
        records = (record for file in self._files for _, record in _read_csv(file, self._encoding))
        if (first := next(records, None)) is None:
            raise InputError("the dictionary has no words", _ROW, self.name)
        return headwords(recognise(first.feature, self.name), chain([first], records))


def build_user_dictionary(path: str, system: CompiledDictionary) -> str:
    """Where the compiled form of a user's CSV is."""
    target = _cached([Path(path)], system.fingerprint()).with_suffix(".dic")
    if not target.exists():
        from rulec.analyzers.user_dictionary import build

        build(list(_completed(path, system)), Path(system.path).parent, target)
    return str(target)


def _completed(path: str, system: CompiledDictionary) -> Iterator[Record]:
    """The user's words. Empty ids and costs are those of the system's cheapest typical word with the same tags."""
    rows = list(_read_csv(Path(path), None))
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


def _read_csv(path: Path, encoding: str | None) -> Iterator[tuple[int, Record]]:
    from rulec.analyzers.user_dictionary import csv_field

    for line, row in enumerate(read_lines(path, encoding), 1):
        if not row.strip(", \t　"):
            continue
        cells = split_feature(row)
        try:
            left, right, cost = (int(cell) if cell.strip() not in ("", "*") else _UNSET for cell in cells[1:4])
        except ValueError:
            raise InputError("this is not a row of a MeCab dictionary", _ROW, path, line) from None
        if len(cells) < 5 or not cells[0]:
            raise InputError("the word has no surface or no features", _ROW, path, line)
        left, right = (_UNSET if number == -1 else number for number in (left, right))
        yield line, Record(cells[0].strip(" "), left, right, cost, ",".join(csv_field(c.strip(" ")) for c in cells[4:]))


def _declared_encoding(dicrc: Path) -> str | None:
    settings = dict(_CHARSET.findall(dicrc.read_text("latin-1"))) if dicrc.is_file() else {}
    charset = settings.get("dictionary") or settings.get("config")
    return codec_of(charset, str(dicrc)) if charset else None


def _build_system(folder: Path, files: list[Path], encoding: str | None) -> Path:
    """Compile a UTF-8 copy of the source, whatever its own charset is."""
    sources = [*files, folder / "dicrc", *sorted(folder.glob("*.def"))]
    target = _cached(sources)
    if target.is_dir():
        return target
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as work:
            copy, built = Path(work), Path(work, "built")
            built.mkdir()
            for source in sources:
                # One CSV, because MeCab takes several in the order of the file system, and equal inputs must agree.
                with (copy / ("words.csv" if source in files else source.name)).open("a", encoding="utf-8") as file:
                    file.writelines(f"{line}\n" for line in _source_lines(source, encoding) if line)
            settings = _CHARSET.sub("", (copy / "dicrc").read_text("utf-8")) + "config-charset = UTF-8\n"
            for place in copy, built:
                (place / "dicrc").write_text(settings, "utf-8")
            _run_builder(["-d", str(copy), "-o", str(built), "-f", "utf-8", "-t", "utf-8"], folder)
            built.rename(target)
    except OSError as error:
        if not target.is_dir():  # else another process was quicker
            remedy = "Free some space, or set XDG_CACHE_HOME to a writable folder"
            raise StorageError(f"cannot keep the compiled dictionary: {error.strerror}", remedy, target) from error
    return target


def _source_lines(path: Path, encoding: str | None) -> list[str]:
    # People convert the files to UTF-8 and leave the dicrc as it was. Real EUC-JP or Shift_JIS is not valid UTF-8.
    try:
        return list(read_lines(path, "utf-8"))
    except InputError:
        return list(read_lines(path, encoding))


def _run_builder(arguments: list[str], folder: Path) -> None:
    # In a process of its own, because the builder prints its progress and exits on any fault.
    program = "import sys, fugashi; fugashi.build_dictionary(sys.argv[1])"
    command = [sys.executable, "-c", program, shlex.join(["mecab-dict-index", *arguments])]
    result = subprocess.run(command, capture_output=True)
    if result.returncode:
        reason = result.stderr.decode(errors="replace").strip().rpartition("\n")[2].rpartition("] ")[2]
        raise SetupError(f"MeCab cannot compile the dictionary: {reason[:200]}", "Correct its source", folder)


def _cached(sources: Sequence[Path], salt: str = "") -> Path:
    """A place in the cache that changes whenever the sources do."""
    stamps = [(str(source), source.stat().st_size, source.stat().st_mtime_ns) for source in sources]
    key = hashlib.sha256(ascii((stamps, checksum(sources), salt)).encode()).hexdigest()[:24]
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "rulec", "mecab", key).absolute()
