"""Reading labelled sentences, for `rulec evaluate` and `rulec train`."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from rulec.errors import InputError
from rulec.files.text import StrPath, read_lines
from rulec.japanese.kana import all_kana

T = TypeVar("T")

SHAPE = 'Write each line as {"text": "…", "words": [{"start": 0, "end": 2, "ids": ["…"]}]}'
_FURIGANA_SHAPE = 'Write them as "furigana": [{"start": 0, "end": 1, "reading": "ひたい"}]'
_KINDS = {int: "a whole number", str: "a string", list: "a list", dict: "an object"}


class GoldWord(NamedTuple):
    start: int
    end: int
    ids: frozenset[str]
    forbidden: bool = False  # the ids are those that must not come first
    name: str = ""  # the type of a name, which has no ids
    longer: frozenset[str] = frozenset()  # entries that spell it together with its neighbours
    optional: bool = False  # a grammar word
    sense: int = 0
    classes: tuple[str, ...] = ()
    reading: str = ""
    kind: str = ""  # a note, shown with mistakes
    senses: tuple[tuple[str, tuple[int, ...]], ...] = ()  # for some of the ids, those that are right

    def senses_of(self, entry_id: str) -> tuple[int, ...]:
        """The numbers of the right senses. It is empty if the label does not say."""
        return dict(self.senses).get(entry_id) or (self.sense,) * bool(self.sense)

    def is_spanned(self, text: str, start: int, end: int) -> bool:
        """A match must start with the word and reach its last kanji. An ending may be cut either way."""
        return start == self.start and not any("一" <= char <= "鿿" for char in text[end : self.end])

    def has_class(self, class_id: str) -> bool:
        """The first digit of a class of 分類語彙表 is only a part of speech, so it is not compared."""
        return any(class_id == each or (each[1:2] == "." and class_id[1:] == each[1:]) for each in self.classes)


class GoldLine(NamedTuple):
    text: str
    words: list[GoldWord]
    kana: str | None  # how it is read aloud, in place of words
    file: str
    line: int
    furigana: Sequence[tuple[int, int, str]] = ()  # of some or all of its kanji, in order


def read_gold(path: StrPath, encoding: str | None = None) -> Iterator[GoldLine]:
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.strip():
            continue
        try:
            yield _gold_line(line, os.fspath(path), number)
        except InputError as error:
            raise error.at(path, number) from None


def _gold_line(line: str, file: str, line_number: int) -> GoldLine:
    try:
        record = json.loads(line)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not a gold record, nor JSON: {error.msg} at column {error.colno}", SHAPE) from None
    except (ValueError, RecursionError):
        raise InputError("this is not a gold record: it has too long a number or too deep a nesting", SHAPE) from None
    text = _field(_typed(record, dict, "the line"), "text", str)
    if "kana" in record:
        return GoldLine(text, [], _field(record, "kana", str), file, line_number)
    words = _each(_field(record, "words", list, [] if "furigana" in record else None), "word", _gold_word, text)
    furigana = sorted(_each(_field(record, "furigana", list, []), "reading", _furigana, text))
    if any(one[1] > other[0] for one, other in pairwise(furigana)):
        raise InputError("two of the furigana overlap", _FURIGANA_SHAPE)
    return GoldLine(text, words, None, file, line_number, furigana)


def _each(items: list[Any], name: str, read: Callable[[dict[str, Any], str], T], text: str) -> list[T]:
    found = []
    for number, item in enumerate(items, 1):
        try:
            found.append(read(_typed(item, dict, "it"), text))
        except InputError as error:
            raise InputError(f"in {name} {number}, {error.problem}", error.remedy) from None
    return found


def _span(item: dict[str, Any], text: str) -> tuple[int, int]:
    start, end = _field(item, "start", int), _field(item, "end", int)
    if not 0 <= start < end <= len(text):
        problem = f"the span {start} to {end} is empty or lies outside its text of {len(text)} characters"
        raise InputError(problem, "Count offsets in code points, from 0")
    return start, end


def _furigana(run: dict[str, Any], text: str) -> tuple[int, int, str]:
    if not (isinstance(reading := run.get("reading"), str) and all_kana(reading)):
        raise InputError('the "reading" is not kana', _FURIGANA_SHAPE)
    return *_span(run, text), reading


def _gold_word(word: dict[str, Any], text: str) -> GoldWord:
    def texts(key: str) -> list[str]:
        return [str(each) for each in _field(word, key, list, [])]

    start, end = _span(word, text)
    if not {"ids", "not", "name"} & word.keys():
        raise InputError('there is no "ids", "not" or "name"', SHAPE)
    return GoldWord(
        start,
        end,
        _shared(frozenset(texts("not" if "not" in word else "ids"))),
        "not" in word,
        str(word["name"]) if "name" in word else "",
        _shared(frozenset(texts("longer"))),
        bool(word.get("optional")),
        _field(word, "sense", int, 0),
        tuple(texts("classes")),
        _field(word, "reading", str, ""),
        str(word.get("kind", "")),
        tuple(_senses(_field(word, "senses", dict))) if "senses" in word else (),
    )


def _senses(by_id: dict[str, Any]) -> Iterator[tuple[str, tuple[int, ...]]]:
    for entry_id, numbers in by_id.items():
        if type(numbers) is not list or not all(type(number) is int and number > 0 for number in numbers):
            problem = f'the "senses" of {entry_id[:40]} are not a list of numbers from 1'
            raise InputError(problem, 'Write them as "senses": {"1234567": [1, 3]}')
        yield entry_id, tuple(numbers)


@lru_cache(maxsize=100_000)
def _shared(ids: frozenset[str]) -> frozenset[str]:
    """A million labels have only thousands of different sets of ids."""
    return ids


def _field(record: dict[str, Any], key: str, kind: type, default: object = None) -> Any:
    if key not in record and default is None:
        raise InputError(f'"{key}" is missing', SHAPE)
    return _typed(record.get(key, default), kind, f'"{key}"')


def _typed(value: Any, kind: type, name: str) -> Any:
    if type(value) is not kind:
        found = _KINDS[type(value)] if isinstance(value, list | dict) else json.dumps(value, ensure_ascii=False)[:40]
        raise InputError(f"{name} is {found}, but must be {_KINDS[kind]}", SHAPE)
    return value
