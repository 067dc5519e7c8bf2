"""Words in the columns of MeCab's source CSV, and user dictionaries made from them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from rulec.analyzers.mecab_builder import is_whole
from rulec.analyzers.mecab_cache import cache_path
from rulec.analyzers.mecab_dic import CompiledDictionary, DicRecord, is_compiled
from rulec.analyzers.tagsets import recognise, split_feature
from rulec.analyzers.user_dictionary import build, csv_field
from rulec.errors import InputError
from rulec.files.tables import read_rows
from rulec.files.text import analyzer_encoding

ROW_REMEDY = "Write each word as surface,left id,right id,cost,features; the three numbers may be empty"
_UNSET = -(1 << 31)  # Stands for an id or a cost that the row leaves empty.


def build_user_dictionary(path: str, system: CompiledDictionary) -> str:
    """Compile a user's CSV, or dictionary in another charset, for `system`. Returns its path in the cache."""
    target = cache_path([Path(path)], system.fingerprint()).with_suffix(".dic")
    if not is_whole(target):
        words = CompiledDictionary(path).records() if is_compiled(path) else _completed(path, system)
        build(list(words), Path(system.path).parent, target)
    return str(target)


def _completed(path: str, system: CompiledDictionary) -> Iterator[DicRecord]:
    """The user's words. Empty ids and costs are those of a typical word of the system's with the same tags."""
    rows = list(read_words(Path(path)))
    if not rows:
        raise InputError("the user dictionary has no words", ROW_REMEDY, path)
    inflection_end = recognise(system.first_feature(), system.path).tag_cells
    kinds: dict[tuple[str, ...], list[DicRecord]] = {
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
            word = DicRecord(word.surface, left, right, cost, word.feature)
        if not (0 <= word.left_id < system.contexts[1] and 0 <= word.right_id < system.contexts[0]):
            raise InputError("the context ids are not this dictionary's", "Leave them empty", path, line)
        yield word


def _typical(records: list[DicRecord]) -> DicRecord:
    """A word with the commonest ids, and a cost that nine in ten such words exceed, so that new words get used."""
    from statistics import mode

    ids = mode(record[1:3] for record in records)
    alike = sorted((record for record in records if record[1:3] == ids), key=lambda record: record.cost)
    return alike[len(alike) // 10]


def read_words(path: Path, encoding: str | None = None) -> Iterator[tuple[int, DicRecord]]:
    """A list of words in MeCab's columns, however a spreadsheet saved it."""
    started = False
    for line, cells in read_rows(path, encoding=analyzer_encoding(path, encoding)):
        title, header = not any(cells[1:]), all(cell[:1].isalpha() for cell in cells[1:4])
        if started or not (title or header):
            started = True
            yield line, DicRecord(cells[0], *numbers_of(cells, path, line), ",".join(map(csv_field, cells[4:])))


def numbers_of(cells: Sequence[str], path: Path, line: int) -> tuple[int, int, int]:
    """The two ids and the cost."""
    try:  # pandas writes 1285.0 in a column that has empty cells
        left, right, cost = (_UNSET if cell in ("", "*") else int(cell.removesuffix(".0")) for cell in cells[1:4])
        if cells[0] and any(cells[4:]):
            return _UNSET if left == -1 else left, _UNSET if right == -1 else right, cost
    except ValueError:
        pass
    raise InputError("this is not a row of a MeCab dictionary", ROW_REMEDY, path, line)
