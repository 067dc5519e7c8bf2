"""Numbers and their counters: 三百 さんびゃく, 3本 ぼん, 八回 はっかい, 二十日 はつか."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.kana import has_kanji, voiced
from rulec.lexicon import Morpheme, Pos, Token, Trait
from rulec.readings.runs import Run, kanji_runs
from rulec.thesauri.kanjidic import chinese_readings

_DIGITS = "〇一二三四五六七八九"
_VAGUE = ("何", "数", "幾")
_UNITS = {"十": 10, "百": 100, "千": 1000}
_LONGEST = 40  # characters of a numeral
_ARABIC = "[0-9０-９]+(?:[,，.．][0-9０-９]+)*"
_numeral = re.compile(
    f"(?:[何数幾](?![0-9０-９{_DIGITS}])|{_ARABIC}|[{_DIGITS}])?(?:[十百千万億兆{_DIGITS}]|{_ARABIC})*"
).match
_is_month = re.compile(f"[0-9０-９{_DIGITS}十今来先同翌]月の?$").search

# The numbers whose last sound doubles the first consonant of a counter.
_DOUBLING = {
    **dict.fromkeys("かきくけこはひふへほぱぴぷぺぽ", "一六八十百"),
    **dict.fromkeys("さしすせそたちつてと", "一八十"),
}
_TO_ARABIC = str.maketrans(_DIGITS, "0123456789")
_H_TO_P = str.maketrans("はひふへほ", "ぱぴぷぺぽ")


class Number(NamedTuple):
    """A number with its counter."""

    stop: int  # the index of the token after it
    runs: list[Run]
    guessed: bool = False  # The table does not list the counter.

    def as_read(self, text: str, reading: str) -> list[Run] | None:
        """Its runs if an entry for the whole of it is read so. Digits have none, but the entry reads them too."""
        if not self.runs:
            return None
        said = "".join([run[2] for run in self.runs])
        has_digits = text[self.runs[0][0] - 1 : self.runs[0][0]].isdecimal()
        return self.runs if said == reading[-len(said) * has_digits :].replace("じっ", "じゅっ") else None


class _CounterWord(NamedTuple):
    reading: str
    voiced_after: str = ""
    last: dict[str, str] = {}  # noqa: RUF012 (never changed)
    whole: dict[str, str] = {}  # noqa: RUF012


@cache
def _counters() -> dict[str, _CounterWord]:
    def pairs(cell: str) -> dict[str, str]:
        return {number: reading for number, _, reading in (pair.partition("=") for pair in cell.split())}

    return {
        spelling: _CounterWord(row["reading"], row["voiced after"], pairs(row["last digit"]), pairs(row["whole"]))
        for row in data_rows("counters.tsv")
        for spelling in row["counter"].split()
    }


@cache
def _numerals() -> dict[str, _CounterWord]:
    return {row["numeral"]: _CounterWord(row["reading"], row["voiced after"]) for row in data_rows("numerals.tsv")}


def read_number(text: str, tokens: Sequence[Token], first: int, chosen: Callable[[int, int], str]) -> Number | None:
    """The number that starts at `tokens[first]`, if one does. `chosen` has the reading of a span's link, if any."""
    start = tokens[first].start
    found = _numeral(text, start, start + _LONGEST)
    if not found or not found[0]:
        return None
    end = found.end()
    after = first
    while after < len(tokens) and tokens[after].end <= end and _may_be_numeral(tokens[after]):
        after += 1
    spelling, stop = _listed_counter(text, tokens, after, end)
    if spelling and after == first and not _is_regular_word(text, start, spelling):
        return None
    if not spelling:
        if after == first:
            return None
        end, stop = tokens[after - 1].end, after
    numeral = text[start:end]
    if spelling:
        runs, linked = _counted(text, start, numeral, spelling, _counters()[spelling]), chosen(end, end + len(spelling))
        if linked and runs and not (linked == _counters()[spelling].reading or runs[-1][2].endswith(linked)):
            runs = _with_word(text, start, numeral, spelling, linked)
        return Number(stop, runs)
    if after < len(tokens) and tokens[after].start == end and _counts(tokens[after], text, start):
        spelling = text[end : tokens[after].end]
        reading = chosen(end, tokens[after].end) or tokens[after].morpheme.reading
        return Number(after + 1, _with_word(text, start, numeral, spelling, reading), guessed=True)
    return None if numeral in _VAGUE else Number(after, _numeral_runs(numeral, start, _sounds(numeral)))


def is_numeral(word: Morpheme) -> bool:
    return word.pos is Pos.NUMBER or word.surface in _VAGUE or word.surface.isdecimal()


def number_reach(text: str) -> tuple[int, int] | None:
    """If the text starts with a number, how many words before and after it can change its reading: 4月1日, 三分の一."""
    if not (found := _numeral(text, 0, _LONGEST)) or found.end() in (0, len(text)) or text[0] in _VAGUE:
        return None
    counter = _counters().get(text[found.end() :])
    before = 3 if text in ("1日", "１日", "一日") else int(not counter or (bool(counter.whole) and found.end() < 3))
    return before, 2 * text.endswith(("分", "分の"))


def is_counted(spelling: str, reading: str) -> bool:
    """Whether the rules read a counter so, alone or with its number: 三分 as さんぷん, but not as さんぶん."""
    found = _numeral(spelling, 0, _LONGEST)
    numeral = found[0] if found else ""
    if not (counter := _counters().get(spelling[len(numeral) :])):
        return False
    if not numeral:
        return reading == counter.reading
    runs = _counted(spelling, 0, numeral, spelling[len(numeral) :], counter)
    said = "".join([run[2] for run in runs]) + (spelling[runs[-1][1] :] if runs else "")
    return bool(said) and (reading.endswith(said) if numeral.isdecimal() else reading == said)


def _may_be_numeral(token: Token) -> bool:
    word = token.morpheme
    return word.pos is Pos.NUMBER or word.unknown or (len(word.surface) == 1 and Trait.PERSON not in word.traits)


def _is_regular_word(text: str, start: int, counter: str) -> bool:
    """Whether a token that holds a number and its counter is to be read by rule. Most are words: 十分, 一行, 一目."""
    return text[start].isdecimal() or counter in ("人", "日")


def _listed_counter(text: str, tokens: Sequence[Token], first: int, start: int) -> tuple[str, int]:
    """The longest counter that goes from `start` to the end of a token, and the index after it."""
    for at in reversed(range(first, min(first + 2, len(tokens)))):
        spelling = text[start : tokens[at].end].removesuffix("の")  # IPADIC has the token 分の.
        if tokens[first].start <= start and spelling in _counters():
            if tokens[first].start < start and tokens[first].morpheme.pos is Pos.NAME:
                break
            return spelling, at + 1
    return "", first


def _counts(token: Token, text: str, start: int) -> bool:
    """Whether a word that the table lacks joins the number as a Sino-Japanese counter does: 一区画, 十世帯."""
    word = token.morpheme
    if not word.reading or not re.fullmatch("[\u3400-\u9fff]+", word.surface):
        return False
    if Trait.COUNTER in word.traits:
        return True
    if len(word.surface) > 1 and word.reading[0] in "はひふへほ":
        return False  # 三平方メートル
    is_quantity = text[start : token.start] not in _VAGUE and not text.endswith("第", 0, start)  # not 第一候補
    return is_quantity and word.pos in (Pos.NOUN, Pos.SUFFIX) and word.traits.isdisjoint({Trait.ADVERBIAL})


def _with_word(text: str, start: int, numeral: str, spelling: str, reading: str) -> list[Run]:
    """For a counter that the table does not read so. Sounds change only before a Chinese reading."""
    if len(spelling) > 1 or reading in chinese_readings().get(spelling, ()):
        return _counted(text, start, numeral, spelling, _CounterWord(reading))
    end = start + len(numeral)
    return [*_numeral_runs(numeral, start, _sounds(numeral)), (end, end + 1, reading)]


def _counted(text: str, start: int, numeral: str, spelling: str, counter: _CounterWord) -> list[Run]:
    end = start + len(numeral)
    positional = _is_positional(numeral)
    number = _in_kanji(numeral.translate(_TO_ARABIC) if positional else numeral)
    if spelling == "日" and number == "一" and _is_month(text, max(0, start - 3), start):
        return [(start, end + 1, "ついたち")]
    if spelling == "分" and re.match(f"の[0-9０-９{_DIGITS}]", text[end + 1 : end + 3]):
        counter = _CounterWord("ぶん")  # 三分の一
    if (whole := counter.whole.get(number)) and not text.endswith("第", 0, start):
        if has_kanji(spelling):
            return [(start, end + len(spelling), whole)]
        return [(start, end, whole.removesuffix(spelling))] if has_kanji(numeral) else []
    sounds, reading = _sounds(number), counter.reading
    if special := counter.last.get(number[-1]):
        sounds[-1], _, own = special.partition("+")
        reading = own or reading
    else:
        sounds[-1], reading = _joined(number[-1], sounds[-1], counter)
    if not re.search(_ARABIC, numeral):
        runs = [(start, end, "".join(sounds))]
    else:
        runs = _numeral_runs(numeral, start, [*_sounds(numeral)[:-1], sounds[-1]])
    if not has_kanji(spelling):
        return runs
    return [*runs, (end, end + len(spelling), reading)]


def _is_positional(numeral: str) -> bool:
    """Whether kanji stand for Arabic digits, as in 一九九五. 二三 is "two or three"."""
    return 2 <= len(numeral) <= 4 and not numeral.strip(_DIGITS) and numeral not in _DIGITS and numeral[0] != "〇"


def _joined(numeral: str, sound: str, counter: _CounterWord) -> tuple[str, str]:
    """The sounds of a number's last character and of its counter when they meet: いち + ほん → いっ + ぽん."""
    initial, rest = counter.reading[0], counter.reading[1:]
    if numeral in _DOUBLING.get(initial, ""):
        return sound[:-1] + "っ", initial.translate(_H_TO_P) + rest
    if numeral in counter.voiced_after:
        return sound, voiced(initial) + rest
    return sound, (initial.translate(_H_TO_P) if numeral in "三千万何" else initial) + rest


def _sounds(numeral: str) -> list[str]:
    """The sound of each character, and nothing for Arabic digits."""
    sounds: list[str] = []
    for at, char in enumerate(numeral):
        listed = _numerals().get(char)
        if listed and at and char in "百千兆":
            before = _in_kanji(numeral[:at])[-1]
            sound, own = _joined(before, sounds[-1], listed)
            sounds[-1:] = [sound, own]
        else:
            sounds.append(listed.reading if listed else "")
    return sounds


def _in_kanji(numeral: str) -> str:
    """A number as it is said, as far as a counter cares: 20 → 二十, and 1,350 → 十 after some digit."""
    last = re.search(f"{_ARABIC}$", numeral)
    if not last:
        return numeral
    digits = unicodedata.normalize("NFKC", last[0]).replace(",", "")
    if "." in digits:
        return "〇" + _DIGITS[int(digits[-1])]
    value = int(digits)
    if not value or value % 10_000 == 0:
        return "〇万" if value else "〇"
    said = "〇" if value > 10_000 or last.start() else ""
    for unit, size in reversed(_UNITS.items()):
        if count := value // size % 10:
            said += unit if count == 1 else _DIGITS[count] + unit
    return said + (_DIGITS[value % 10] if value % 10 else "")


def _numeral_runs(numeral: str, start: int, sounds: list[str]) -> list[Run]:
    return [
        (start + run.start(), start + run.end(), "".join(sounds[run.start() : run.end()]))
        for run in kanji_runs(numeral)
    ]
