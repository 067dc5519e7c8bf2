"""Readings for thesauri that have none: from JMdict, else the analyzer's lexicon, else `pykakasi`."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator

from rulec.japanese.kana import KANJI, all_kana, has_kanji, to_hiragana
from rulec.lexicon import Entry, Form, Morpheme, Pos
from rulec.progress import SILENT, Progress
from rulec.thesauri import jmdict

Readings = dict[str, list[str]]

# WordNet has 着陸する and 個人間の, where dictionaries list only the stem.
_ENDING = re.compile(r"(?<=.[^ぁ-ん])(する|させる|される|たる|[のなにと])$")
_INNER_OKURIGANA = re.compile(rf"(?<=[{KANJI}])[ぁ-ん]?[いきぎしちびみりえけげせてねべめれ](?=[{KANJI}].*[ぁ-ん]$)")

_JMDICT_SPELLINGS = "select ID, text from Kanji where text >= ? and text < ?"
_JMDICT_READINGS = """
select k.text, r.text,
    exists (select 1 from KNI where kid = r.ID and text not like 'gikun%') or not exists (
        select 1 from Sense s where s.idseq = k.idseq and not exists (
            select 1 from misc where sid = s.ID and +text in ('archaism', 'obsolete term', 'obscure term'))
    ) as irregular
from Kanji k join Kana r on r.idseq = k.idseq
where k.ID in (select value from json_each(?)) and not r.nokanji and (
    not exists (select 1 from KNR where kid = r.ID) or exists (select 1 from KNR where kid = r.ID and +text = k.text))
order by irregular,
    exists (select 1 from KJP where kid = k.ID) + exists (select 1 from KNP where kid = r.ID) desc, k.ID, r.ID
"""


def infer_readings(entries: Iterable[Entry], lexicon: Iterable[Morpheme], progress: Progress = SILENT) -> list[Entry]:
    """Fill in missing readings. A spelling with several gets a form for each, the commonest first.

    A source is opened only while readings are still missing. Those that no source knows (`summary`) stay empty.
    """
    entries = list(entries)
    unread = {form.spelling for entry in entries for form in entry.forms if not form.reading}
    if not unread:
        return entries
    found = {spelling: [to_hiragana(spelling)] for spelling in unread if _is_kana(spelling)}
    sources: list[Callable[[Collection[str]], Readings]] = [_from_jmdict, lambda keys: _from_lexicon(keys, lexicon)]
    for source in sources:
        if missing := unread - found.keys():
            found |= _look_up(missing, source)
    if missing := {spelling for spelling in unread - found.keys() if has_kanji(spelling)}:
        found |= _from_kakasi(progress.track(sorted(missing), "Inferring readings", len(missing)))
    return [entry._replace(forms=tuple(_read_forms(entry.forms, found))) for entry in entries]


def _is_kana(spelling: str) -> bool:
    return all_kana(spelling.replace("・", ""))


def _read_forms(forms: Collection[Form], found: Readings) -> Iterator[Form]:
    given = {form[:2] for form in forms if form.reading}
    for form in forms:
        if form.reading or form.spelling not in found:
            yield form
            continue
        for reading in found[form.spelling]:
            if (form.spelling, reading) not in given:
                yield form._replace(reading=reading, inferred=not _is_kana(form.spelling))


def _key(spelling: str) -> str:
    return unicodedata.normalize("NFKC", spelling)


def _look_up(spellings: Collection[str], source: Callable[[Collection[str]], Readings]) -> Readings:
    keys = {spelling: _key(spelling) for spelling in spellings}
    known = source({*keys.values(), *(_ENDING.sub("", key) for key in keys.values())})
    found = {}
    for spelling, key in keys.items():
        stem = _ENDING.sub("", key)
        if readings := known.get(key) or [reading + key[len(stem) :] for reading in known.get(stem, ())]:
            found[spelling] = readings
    return found


def _first_characters(keys: Iterable[str]) -> set[str]:
    """The characters that a dictionary's spelling of a key can start with. Dictionaries write CD as ＣＤ."""
    firsts = {key[0] for key in keys if key and key[0].isprintable()}
    return firsts | {chr(code) for code in range(0xFF01, 0xFFA0) if _key(chr(code)) in firsts}


def _from_jmdict(keys: Collection[str]) -> Readings:
    with jmdict.connect() as database:
        ids = [
            row
            for first in _first_characters(keys)
            for row, spelling in database.execute(_JMDICT_SPELLINGS, (first, f"{first}\U0010ffff"))
            if (key := _key(spelling)) in keys or _INNER_OKURIGANA.sub("", key) in keys
        ]
        return _gather(keys, database.execute(_JMDICT_READINGS, [json.dumps(ids)]))


def _from_lexicon(keys: Collection[str], lexicon: Iterable[Morpheme]) -> Readings:
    firsts = _first_characters(keys)
    return _gather(keys, ((w.base, w.reading, w.pos == Pos.NAME) for w in lexicon if w.base[:1] in firsts))


def _gather(keys: Collection[str], rows: Iterable[tuple[str, str, bool]]) -> Readings:
    """The readings of each key. Outdated readings and those of names count only where there is no other."""
    usual: dict[str, dict[str, None]] = {}
    unusual: dict[str, dict[str, None]] = {}
    shortened: dict[str, dict[str, None]] = {}  # 取損なう reads as 取り損なう does
    for spelling, reading, is_unusual in rows:
        key = _key(spelling)
        if key in keys and _is_kana(reading):
            (unusual if is_unusual else usual).setdefault(key, {})[to_hiragana(reading)] = None
        if not is_unusual and (short := _INNER_OKURIGANA.sub("", key)) != key and short in keys and _is_kana(reading):
            shortened.setdefault(short, {})[to_hiragana(reading)] = None
    return {key: list(readings) for key, readings in (shortened | unusual | usual).items()}


def _from_kakasi(spellings: Iterable[str]) -> Readings:
    import pykakasi

    convert = pykakasi.kakasi().convert  # type: ignore[no-untyped-call]
    found = {}
    for spelling in spellings:
        parts = convert(spelling)
        reading = "".join(part["hira"] for part in parts)
        # It passes over characters that it cannot read, which would leave part of a reading.
        if _is_kana(reading) and "".join(part["orig"] for part in parts if part["hira"]) == spelling:
            found[spelling] = [to_hiragana(reading)]
    return found
