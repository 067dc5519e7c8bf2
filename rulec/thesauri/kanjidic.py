"""Kanji readings, variants and meanings from the KANJIDIC2 in `jamdict-data`."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cache

from rulec.japanese.furigana import Kanji
from rulec.japanese.kana import reading_key
from rulec.thesauri.jmdict import connect

NOTICE = "KANJIDIC2 is the property of the Electronic Dictionary Research and Development Group (CC BY-SA)."

_BY_LITERAL = "select literal, value from character c join rm_group g on g.cid = c.ID join"
_LAST_EVERYDAY_GRADE = 8


def load_readings(types: str = "'ja_on', 'ja_kun'") -> dict[str, tuple[str, ...]]:
    """Each kanji's on and kun readings, as `Kanji.readings` holds them."""
    readings: dict[str, dict[str, None]] = defaultdict(dict)
    key = cache(reading_key)
    with connect() as database:
        query = f"{_BY_LITERAL} reading r on r.gid = g.ID where r_type in ({types}) order by r.rowid"
        for literal, value in database.execute(query):
            if reading := key(value).strip("-."):
                readings[literal][reading] = None
    return {literal: tuple(own) for literal, own in readings.items()}


@cache
def chinese_readings() -> dict[str, tuple[str, ...]]:
    return load_readings("'ja_on'")


@cache
def load_kanji() -> dict[str, Kanji]:
    meanings = defaultdict(list)
    variants: dict[str, set[str]] = defaultdict(set)
    with connect() as database:
        query = f"{_BY_LITERAL} meaning m on m.gid = g.ID where coalesce(m_lang, '') in ('', 'en') order by m.rowid"
        for literal, value in database.execute(query):
            meanings[literal].append(re.sub(r"\s*\(.*\)", "", value))
        query = "select literal, cp_type, value from character c join codepoint on cid = c.ID"
        coded = {(kind, _code(kind, value)): literal for literal, kind, value in database.execute(query)}
        query = "select literal, var_type, value from character c join variant on cid = c.ID"
        for literal, kind, value in database.execute(query):
            if kind.startswith(("jis", "ucs")) and (other := coded.get((kind, _code(kind, value)), literal)) != literal:
                variants[literal].add(other)
                variants[other].add(literal)
    return {
        literal: Kanji(own, "".join(sorted(variants[literal])), tuple(meanings[literal]))
        for literal, own in load_readings().items()
    }


def everyday_kanji() -> set[str]:
    """The 常用漢字."""
    with connect() as database:
        query = "select literal from character where cast(grade as integer) between 1 and ?"
        return {literal for (literal,) in database.execute(query, (_LAST_EVERYDAY_GRADE,))}


def _code(kind: str, value: str) -> tuple[int, ...]:
    """Zero padding differs between the tables, so codes are compared as numbers."""
    return (int(value, 16),) if kind == "ucs" else tuple(map(int, value.split("-")))
