"""Alignment that knows how kanji are read: which part of a reading each character carries."""

import unicodedata
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.kana import VOWEL_OF, all_kana, is_kanji, reading_key
from rulec.memo import Memo

_CHANGES: dict[tuple[str, str], list[str]] = {}
for _row in data_rows("kanji-sounds.tsv"):
    _CHANGES.setdefault((_row["where"], _row["from"]), []).append(_row["to"])
_MAX_LENGTH = 40  # characters of a spelling or reading that is worth aligning
_MAX_IRREGULAR = 5  # kana that one character of an irregular group may carry


class Kanji(NamedTuple):
    """What KANJIDIC2 says of one character."""

    readings: tuple[str, ...] = ()  # in hiragana, with a dot before the okurigana: く.む
    variants: str = ""
    meanings: tuple[str, ...] = ()


class Ruby(NamedTuple):
    """`text` is read as `reading[start:end]`. It is one character, unless it is an irregular group such as 今日."""

    text: str
    start: int
    end: int
    regular: bool = True


_Way = tuple[int, tuple[Ruby, ...]] | None


class FuriganaAligner:
    def __init__(self, lookup: Callable[[str], Kanji]) -> None:
        self.kanji = Memo(lookup, 20_000)
        self._sounds = Memo[str, dict[str, list[str]]](self._sounds_by_first_kana, 20_000)

    def align(self, spelling: str, reading: str) -> list[Ruby] | None:
        """Each character of `spelling` with its part of `reading` (a reading key); None if the kana contradict it."""
        if max(len(spelling), len(reading)) > _MAX_LENGTH:
            return None
        found = self._rest(spelling, 0, reading, 0, {})
        return _group_irregular(found[1]) if found else None

    def is_regular(self, spelling: str, reading: str) -> bool:
        """Whether each character has one of its listed readings."""
        rubies = self.align(spelling, reading_key(reading))
        return rubies is not None and all(ruby.regular for ruby in rubies)

    def cuts(self, spelling: str, reading: str) -> dict[int, int]:
        """Where a reading key may be cut, for each place where the spelling may. Empty if they do not align."""
        offsets, at = {}, 0
        for ruby in self.align(spelling, reading) or ():
            offsets[at] = ruby.start
            at += len(ruby.text)
            offsets[at] = ruby.end
        return offsets

    def _rest(self, spelling: str, i: int, reading: str, j: int, known: dict[tuple[int, int], _Way]) -> _Way:
        """The fewest irregular characters from here on, and how."""
        if i == len(spelling) or j == len(reading):
            return (0, ()) if (i, j) == (len(spelling), len(reading)) else None
        if (i, j) not in known:
            best: _Way = None
            for end, regular in self._moves(spelling, i, reading, j):
                if best and best[0] <= (not regular):
                    break
                tail = self._rest(spelling, i + 1, reading, end, known)
                if tail and (not best or tail[0] + (not regular) < best[0]):
                    best = tail[0] + (not regular), (Ruby(spelling[i], j, end, regular), *tail[1])
            known[i, j] = best
        return known[i, j]

    def _moves(self, spelling: str, i: int, reading: str, j: int) -> Iterator[tuple[int, bool]]:
        char = spelling[i - 1] if spelling[i] == "々" and i else spelling[i]
        for sound in self._sounds[char].get(reading[j], ()):
            if reading.startswith(sound, j):
                yield j + len(sound), True
        if char == "ー":
            yield j + 1, True
        elif not all_kana(char):
            yield from ((end, False) for end in range(j + 1, min(j + _MAX_IRREGULAR, len(reading)) + 1))

    def _sounds_by_first_kana(self, char: str) -> dict[str, list[str]]:
        sounds = sorted(set(self._sounds_of(char)), key=lambda sound: (sound[0], -len(sound), sound))
        return {first: list(alike) for first, alike in groupby(sounds, lambda sound: sound[0])}

    def _sounds_of(self, char: str) -> Iterator[str]:
        yield from _CHANGES.get(("kana", char), ())
        if not is_kanji(char):
            yield reading_key(char) or char
            return
        for listed in self.kanji[char].readings:
            for sound in _with_okurigana(listed):
                for changed in (sound, *_changed(sound, "end")):
                    yield changed
                    yield from _changed(changed, "start")
                    yield from _voiced_forms(changed)


def continuative(listed: str) -> str:
    """The form of a verb that starts a compound, from a reading such as ふ.る or う.ける. Empty for any other word."""
    stem, _, ending = listed.partition(".")
    if len(ending) > 1 and ending[-1] == "る" and VOWEL_OF.get(ending[-2]) in ("い", "え"):
        return stem + ending[:-1]
    return next(iter(_changed(stem + ending, "continuative")), "") if ending else ""


def _with_okurigana(listed: str) -> Iterator[str]:
    """A kanji may carry more or less of its word: 組 is く in 組む and くみ in 番組, and 断 is こと in 断わる."""
    stem, dot, ending = listed.partition(".")
    yield from (stem + ending[:length] for length in range(len(ending) + 1))
    if dot:
        yield from _changed(stem + ending, "continuative")
        if len(stem) > 1:
            yield stem[:-1]


def _changed(sound: str, where: str) -> list[str]:
    if where == "start":
        return [first + sound[1:] for first in _CHANGES.get((where, sound[0]), ())]
    return [sound[:-1] + last for last in _CHANGES.get((where, sound[-1]), ())] if len(sound) > 1 else []


def _voiced_forms(sound: str) -> Iterator[str]:
    for mark in "\u3099\u309a":  # 本棚 ほんだな, 散歩 さんぽ
        if len(first := unicodedata.normalize("NFC", sound[0] + mark)) == 1:
            yield first + sound[1:]


def _group_irregular(rubies: tuple[Ruby, ...]) -> list[Ruby]:
    grouped: list[Ruby] = []
    for ruby in rubies:
        if grouped and not ruby.regular and not grouped[-1].regular:
            grouped[-1] = Ruby(grouped[-1].text + ruby.text, grouped[-1].start, ruby.end, False)
        else:
            grouped.append(ruby)
    return grouped
