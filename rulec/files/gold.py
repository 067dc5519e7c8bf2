"""Reading labelled sentences, for `rulec evaluate` and `rulec train`."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from rulec.errors import InputError
from rulec.files.text import StrPath, read_lines

SHAPE = 'Write each line as {"text": "…", "words": [{"start": 0, "end": 2, "ids": ["…"]}]}'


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


def read_gold(path: StrPath, encoding: str | None = None) -> Iterator[GoldLine]:
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
            text, kana = _typed(record["text"], str), _typed(record["kana"], str) if "kana" in record else None
            words = [_gold_word(word) for word in _typed(record["words"], list)] if kana is None else []
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            raise InputError("this is not a gold record", SHAPE, path, number) from None
        if not all(0 <= word.start < word.end <= len(text) for word in words):
            raise InputError("a word lies outside its text", "Count offsets in code points, from 0", path, number)
        yield GoldLine(text, words, kana, os.fspath(path), number)


def _gold_word(word: dict[str, Any]) -> GoldWord:
    def texts(key: str) -> list[str]:
        return [str(each) for each in _typed(word.get(key, []), list)]

    if not {"ids", "not", "name"} & word.keys():
        raise KeyError("ids")
    return GoldWord(
        _typed(word["start"], int),
        _typed(word["end"], int),
        _shared(frozenset(texts("not" if "not" in word else "ids"))),
        "not" in word,
        str(word["name"]) if "name" in word else "",
        _shared(frozenset(texts("longer"))),
        bool(word.get("optional")),
        _typed(word.get("sense", 0), int),
        tuple(texts("classes")),
        _typed(word.get("reading", ""), str),
        str(word.get("kind", "")),
    )


@lru_cache(maxsize=100_000)
def _shared(ids: frozenset[str]) -> frozenset[str]:
    """A million labels have only thousands of different sets of ids."""
    return ids


def _typed(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise TypeError
    return value
