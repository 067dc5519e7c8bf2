"""From spellings and readings as dictionaries print them to bare forms."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from rulec.japanese.kana import HIRAGANA, KATAKANA, all_kana, reading_key, to_hiragana
from rulec.lexicon import Form, Pos

MAX_SPELLING = 200  # characters

_UNCOMPOSED = re.compile(r"[｡-ﾟ]+|.[\u3099\u309a]")
_MARKS = "-－−‐~～〜…"
_NOT_READ = re.compile(rf"[{_MARKS}\s=.・]+")
_KANA_RUN = re.compile(rf"((?:(?![ヵヶ])[{HIRAGANA}{KATAKANA}ー])+)")  # the ヶ of 一ヶ月 is read か


class UnusableRow(Exception):
    """Says why a row is skipped."""


def clean_spelling(text: str) -> str:
    """ﾈｺ → ネコ, and か + ゛ → が. Other widths are the thesaurus's own choice."""
    if len(text) > MAX_SPELLING:
        raise UnusableRow(f"the spelling is longer than {MAX_SPELLING} characters")
    return _UNCOMPOSED.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text.strip())


def clean_reading(text: str) -> str:
    """ｱｲ-ｼﾞｮｳ → あいじょう."""
    return to_hiragana(_NOT_READ.sub("", unicodedata.normalize("NFKC", text)))


def bare_form(spelling: str, reading: str = "", pos: tuple[Pos, ...] = ()) -> Form:
    """A form without affix marks. －中 is a suffix and 準－ a prefix; an affix that inflects stays a verb too."""
    spelling = clean_spelling(spelling)
    bare = spelling.strip(_MARKS)
    if bare == spelling or bare.isascii():
        return Form(spelling, reading, pos)
    inflecting = tuple(p for p in pos if p == Pos.VERB or (p == Pos.ADJECTIVE and bare[-1] == "い"))
    return Form(bare, reading, (Pos.SUFFIX, *inflecting) if spelling[0] in _MARKS else (Pos.PREFIX,))


def paired_forms(spellings: Sequence[str], readings: Sequence[str], pos: tuple[Pos, ...]) -> list[Form]:
    """Give each spelling the readings that suit it: 感じる・感ずる pair off, while 状況・情況 share one."""
    if len(spellings) == len(readings) == 1 and "ー" not in spellings[0]:
        return [bare_form(spellings[0], readings[0], pos)]
    forms = [bare_form(spelling, "", pos) for spelling in spellings]
    in_step = len(forms) == len(readings) and all(map(can_read, (form.spelling for form in forms), readings))
    paired = []
    for at, form in enumerate(forms):
        suited = [readings[at]] if in_step else [r for r in readings if can_read(form.spelling, r)]
        if suited and all_kana(form.spelling):
            suited = [to_hiragana(form.spelling)]  # 分類語彙表 reads コーヒー as こおひい
        paired += [form._replace(reading=reading) for reading in suited or (readings if at == 0 else ()) or [""]]
    return paired


def can_read(spelling: str, reading: str) -> bool:
    """Whether the kana of a spelling are in the reading, in their places."""
    key, at, open_ended = reading_key(reading), 0, False
    runs = [run for run in _KANA_RUN.split(_NOT_READ.sub("", spelling)) if run]
    for number, run in enumerate(runs, 1):
        if not _KANA_RUN.match(run):
            at, open_ended = at + 1, True
            continue
        kana = reading_key(run)
        found = key.rfind(kana, at) if number == len(runs) and open_ended else key.find(kana, at)
        if found < 0 or (found > at and not open_ended):
            return False
        at, open_ended = found + len(kana), False
    return at <= len(key) if open_ended else at == len(key)
