"""Readings from the embedded JMdict and JMnedict, for what the analyzer cuts into pieces or does not know.

They are asked whatever the thesaurus is, since a glossary says nothing of most words.
"""

from __future__ import annotations

import threading
from functools import lru_cache

from rulec.japanese.kana import to_hiragana

# Common readings come first. A reading may be restricted to some of its entry's spellings.
_WORDS = """
    select r.text from Kanji k join Kana r using (idseq)
    where k.text = ?1 and not r.nokanji
      and (not exists (select 1 from KNR where kid = r.ID) or exists (select 1 from KNR where kid = r.ID and text = ?1))
    order by exists (select 1 from KNP where kid = r.ID) and exists (select 1 from KJP where kid = k.ID) desc,
      k.ID, r.ID
"""
# A reading that more spellings share is the commoner name.
_NAMES = """
    select r.text from NEKanji k join NEKana r using (idseq) where k.text = ?
    order by (select count(*) from NEKana where text = r.text) desc, r.ID
"""
_LONGER = """
    select '' where exists (select 1 from Kanji where text > ?1 and text < ?1 || char(0x10ffff))
                 or exists (select 1 from NEKanji where text > ?1 and text < ?1 || char(0x10ffff))
"""
_COMMON = "select '' from Kanji k where text = ? and exists (select 1 from KJP where kid = k.ID)"
_SPELLINGS = "select k.text from Kana r join Kanji k using (idseq) where r.text = ?"
_thread = threading.local()


@lru_cache(50_000)
def word_readings(spelling: str) -> tuple[str, ...]:
    return _ask(_WORDS, spelling)


@lru_cache(20_000)
def name_readings(spelling: str) -> tuple[str, ...]:
    return _ask(_NAMES, spelling)


@lru_cache(50_000)
def starts_word(text: str) -> bool:
    """Whether some longer word or name starts with `text`."""
    return bool(_ask(_LONGER, text))


def is_common_word(spelling: str) -> bool:
    return bool(_ask(_COMMON, spelling))


def spellings_read(reading: str) -> tuple[str, ...]:
    """Of the entries that have this reading."""
    return _ask(_SPELLINGS, reading)


def _ask(query: str, spelling: str) -> tuple[str, ...]:
    if not spelling.isprintable():  # SQLite refuses a lone surrogate
        return ()
    if not hasattr(_thread, "database"):
        from rulec.thesauri.jmdict import connect

        _thread.database = connect().__enter__()  # It stays open for as long as its thread lives.
    return tuple(to_hiragana(reading) for (reading,) in _thread.database.execute(query, (spelling,)))
