"""What a JMdict record means, whichever file it came from, and the copy of April 2021 in `jamdict-data`."""

from __future__ import annotations

import json
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from rulec.data import data_rows
from rulec.japanese.kana import to_hiragana
from rulec.lexicon import Conjugation, Entry, Form, Pos, Sense, Trait
from rulec.thesauri.base import Thesaurus

NOTICE = (
    "JMdict is the property of the Electronic Dictionary Research and Development Group, and is used under the "
    "Group's licence (CC BY-SA): https://www.edrdg.org/edrdg/licence.html"
)

EMBEDDED = "jamdict-data"
FORMATS = frozenset({EMBEDDED, "jmdict-xml", "jmdict-simplified"})

_POS_ROWS = data_rows("pos/jmdict.tsv")
_TAG_ROWS = data_rows("jmdict-tags.tsv")
PLAIN_TAGS = {row["code"]: row["tag"] for row in _TAG_ROWS}
SEARCH_ONLY = frozenset({"sK", "sk"})
IRREGULAR = frozenset({"iK", "ik", "io", "oK", "ok", "rK", "rk"}) | SEARCH_ONLY
_OUT_OF_USE = frozenset({"arch", "obs", "obsc", "rare"})
_PRIORITY = {"ichi1": 0.5, "spec1": 0.5, "gai1": 0.4, "spec2": 0.3, "news1": 0.2, "common": 0.6}
_LESSER_PRIORITY = 0.1


class RawForm(NamedTuple):
    """A `k_ele` or an `r_ele`."""

    text: str
    tags: Sequence[str] = ()  # ke_inf or re_inf codes
    priorities: Sequence[str] = ()  # ke_pri or re_pri, or just "common"
    only: Sequence[str] | None = None  # a reading's spellings: None for all, empty for re_nokanji


class RawSense(NamedTuple):
    pos: Sequence[str] = ()  # codes; empty takes those of the sense before
    misc: Sequence[str] = ()
    spellings: Sequence[str] = ()  # stagk
    readings: Sequence[str] = ()  # stagr
    glosses: Sequence[str] = ()
    fields: Sequence[str] = ()
    dialects: Sequence[str] = ()


def build_entry(
    entry_id: str, spellings: Sequence[RawForm], readings: Sequence[RawForm], senses: Sequence[RawSense]
) -> Entry:
    senses = list(_inherit_pos(senses))
    pos = _coarse(senses)
    out_of_use = bool(senses) and all(_OUT_OF_USE.intersection(sense.misc) for sense in senses)

    def form(spelling: RawForm, reading: RawForm, own_senses: Sequence[RawSense]) -> Form:
        own_pos = pos if len(own_senses) == len(senses) else _coarse(own_senses)
        tags = [*spelling.tags, *reading.tags]
        return Form(
            spelling.text,
            to_hiragana(reading.text),
            () if own_pos == pos else own_pos,
            _commonness(tuple([code for code in spelling.priorities if code in reading.priorities])),
            out_of_use or not IRREGULAR.isdisjoint(tags),
            search_only=not SEARCH_ONLY.isdisjoint(tags),
        )

    # A search-only reading is a way to write the word in kana, and no true reading of its kanji.
    true_readings = [reading for reading in readings if "sk" not in reading.tags] or readings
    only_kana = all("sK" in spelling.tags for spelling in spellings)
    forms = [
        form(spelling, reading, [s for s in senses if _allows(s, spelling, reading)])
        for spelling in spellings
        for reading in true_readings
        if reading.only is None or spelling.text in reading.only
    ]
    for reading in readings:
        in_kana = [sense for sense in senses if _allows(sense, None, reading)]
        if (
            only_kana
            or "sk" in reading.tags
            or (reading.only is not None and not reading.only)
            or (in_kana := [sense for sense in in_kana if "uk" in sense.misc])
        ):
            forms.append(form(reading, reading, in_kana))
    forms.sort(key=lambda form: form.search_only)
    defined = [sense for sense in senses if sense.glosses]
    rows = [row for sense in senses for row in map(_pos_row, sense.pos) if row]
    return Entry(
        entry_id,
        tuple(forms),
        pos,
        glosses=tuple("; ".join(sense.glosses) for sense in defined),
        conjugations=_members(Conjugation, frozenset(row["conjugation"] for row in rows)),
        traits=_members(Trait, frozenset(row["trait"] for row in rows)),
        usually_kana=only_kana or (bool(senses) and "uk" in senses[0].misc),
        senses=tuple([_sense(sense, pos) for sense in defined]),
    )


def _sense(raw: RawSense, entry_pos: tuple[Pos, ...]) -> Sense:
    pos = _coarse_codes(tuple(raw.pos))
    return Sense(
        tuple(raw.glosses),
        () if pos == entry_pos else pos,
        plain_tags((*raw.misc, *raw.fields, *raw.dialects)),
        tuple(raw.spellings),
        tuple(dict.fromkeys(map(to_hiragana, raw.readings))) if raw.readings else (),
    )


@cache
def plain_tags(codes: tuple[str, ...]) -> tuple[str, ...]:
    """JMdict's codes for usage, field and dialect in plain words. Senses with the same codes share one tuple."""
    return tuple(dict.fromkeys(PLAIN_TAGS.get(code, code) for code in codes if code))


def _inherit_pos(senses: Iterable[RawSense]) -> Iterator[RawSense]:
    pos: Sequence[str] = ()
    for sense in senses:
        pos = sense.pos or pos
        yield sense if sense.pos else sense._replace(pos=pos)


def _allows(sense: RawSense, spelling: RawForm | None, reading: RawForm) -> bool:
    return (not sense.readings or reading.text in sense.readings) and (
        spelling is None or not sense.spellings or spelling.text in sense.spellings
    )


@cache
def _commonness(priorities: tuple[str, ...]) -> float:
    # nf01 to nf48 are bands of 500 words by newspaper frequency.
    marks = (
        0.3 * (49 - int(c[2:])) / 48 if c[2:].isdecimal() else _PRIORITY.get(c, _LESSER_PRIORITY) for c in priorities
    )
    return round(max(0.0, min(1.0, sum(marks))), 2)


def _coarse(senses: Iterable[RawSense]) -> tuple[Pos, ...]:
    return _coarse_codes(tuple(code for sense in senses for code in sense.pos))


@cache
def _coarse_codes(codes: tuple[str, ...]) -> tuple[Pos, ...]:
    return tuple(dict.fromkeys(Pos(row["pos"]) for row in map(_pos_row, codes) if row))


@cache
def _pos_row(code: str, column: str = "code") -> dict[str, str] | None:
    rows = (row for row in _POS_ROWS if code.startswith(row[column]))
    return max(rows, key=lambda row: len(row[column]), default=None)


@cache
def _members(kind: type[Conjugation | Trait], names: frozenset[str]) -> frozenset[Any]:
    """One set for all the entries that have the same members: an empty one alone takes 216 bytes."""
    return frozenset(kind(name) for name in names if name)


def load_embedded() -> Thesaurus:
    return Thesaurus("jmdict", EMBEDDED, _embedded_entries(), NOTICE)


def connect() -> closing[sqlite3.Connection]:
    """The database of `jamdict-data`, which holds KANJIDIC2 as well."""
    import jamdict_data

    return closing(sqlite3.connect(f"{Path(jamdict_data.JAMDICT_DB_PATH).as_uri()}?mode=ro&immutable=1", uri=True))


# jamdict-data stores descriptions in place of codes.
_TAG_CODES = {row["description"]: row["code"] for row in _TAG_ROWS if row["description"]} | {
    "irregular okurigana usage": "io",
    "word containing out-dated kanji": "oK",
    "word containing irregular kanji usage": "iK",
    "word containing irregular kana usage": "ik",
    "out-dated or obsolete kana usage": "ok",
}


def _tag_code(description: str) -> str:
    return _TAG_CODES.get(description, description)


@cache
def _pos_code(description: str) -> str:
    row = _pos_row(description, "description")
    return row["code"] if row else ""


def embedded_entries_spelled(spellings: Iterable[str]) -> list[Entry]:
    """The embedded entries that have one of these spellings or readings, exactly as JMdict writes them."""
    query = (
        "select idseq from Kanji where text in (select value from json_each(:texts)) "
        "union select idseq from Kana where text in (select value from json_each(:texts))"
    )
    with connect() as database:
        ids = [entry_id for (entry_id,) in database.execute(query, {"texts": json.dumps(list(spellings))})]
    return list(_embedded_entries(ids))


def _embedded_entries(ids: Sequence[int] | None = None) -> Iterator[Entry]:
    """The entries with these ids, or all of them, in JMdict's order."""
    chosen = "" if ids is None else f"where idseq in ({','.join(map(str, ids))})"
    with connect() as database:

        def children(parent: str, table: str, decode: Callable[[str], str] = str) -> dict[int, list[str]]:
            owner = "sid" if parent == "Sense" else "kid"
            where = chosen and f"where {owner} in (select ID from {parent} {chosen})"
            found = defaultdict(list)
            for row, text in database.execute(f"select {owner}, text from {table} {where} order by rowid"):
                found[row].append(decode(text))
            return found

        def rows(table: str, columns: str = "") -> sqlite3.Cursor:
            return database.execute(f"select ID, idseq{columns} from {table} {chosen} order by ID")

        spellings, readings, senses = defaultdict(list), defaultdict(list), defaultdict(list)
        info, priorities = children("Kanji", "KJI", _tag_code), children("Kanji", "KJP")
        for row, entry_id, text in rows("Kanji", ", text"):
            spellings[entry_id].append(RawForm(text, info.get(row, ()), priorities.get(row, ())))
        info, priorities, only = children("Kana", "KNI", _tag_code), children("Kana", "KNP"), children("Kana", "KNR")
        for row, entry_id, text, no_kanji in rows("Kana", ", text, nokanji"):
            its_spellings = () if no_kanji else only.get(row)
            readings[entry_id].append(RawForm(text, info.get(row, ()), priorities.get(row, ()), its_spellings))
        fields = [children("Sense", "pos", _pos_code), children("Sense", "misc", _tag_code)]
        fields += [children("Sense", table) for table in ("stagk", "stagr", "SenseGloss")]
        fields += [children("Sense", table, _tag_code) for table in ("field", "dialect")]
        for row, entry_id in rows("Sense"):
            senses[entry_id].append(RawSense(*[field.get(row, ()) for field in fields]))
        del fields  # The senses now hold the only references, so each is freed once its entry is built.
    for entry_id, entry_readings in readings.items():
        yield build_entry(str(entry_id), spellings.pop(entry_id, ()), entry_readings, senses.pop(entry_id, ()))
