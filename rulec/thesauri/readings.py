"""Readings for thesauri that have none: from JMdict, else the analyzer's lexicon, else `pykakasi`."""

from __future__ import annotations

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

_JMDICT_READINGS = """
with in_use as (
    select idseq from Sense
    where ID not in (select sid from misc where text in ('archaism', 'obsolete term', 'obscure term')))
select k.text, r.text, r.ID in (select kid from KNI where text not like 'gikun%') or k.idseq not in in_use as irregular
from Kanji k join Kana r on r.idseq = k.idseq
where not r.nokanji and (r.ID not in (select kid from KNR) or (r.ID, k.text) in (select kid, text from KNR))
order by irregular, (k.ID in (select kid from KJP)) + (r.ID in (select kid from KNP)) desc, k.ID, r.ID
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


def _from_jmdict(keys: Collection[str]) -> Readings:
    with jmdict.connect() as database:
        return _gather(keys, database.execute(_JMDICT_READINGS))


def _from_lexicon(keys: Collection[str], lexicon: Iterable[Morpheme]) -> Readings:
    return _gather(keys, ((word.base, word.reading, word.pos == Pos.NAME) for word in lexicon))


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
