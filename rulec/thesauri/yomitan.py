"""Yomitan (Yomichan) dictionary zips."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple
from zipfile import ZipFile

from rulec.errors import InputError
from rulec.japanese.kana import all_kana
from rulec.lexicon import Entry, Form, Sense
from rulec.memo import Memo
from rulec.thesauri import jmdict
from rulec.thesauri.base import Thesaurus
from rulec.thesauri.collector import EntryCollector
from rulec.thesauri.forms import UnusableRow, bare_form, can_read, clean_reading
from rulec.thesauri.pos import EntryGrammar, PosNames, combined, jmdict_grammar
from rulec.thesauri.yomitan_glossary import definitions, only_points_elsewhere

# Besides JMdict's codes, these are the symbols of yomitan-import and the first words of Jitendex's phrases.
_SEARCH_ONLY = jmdict.SEARCH_ONLY | {"search-only"}
_IRREGULAR = jmdict.IRREGULAR | _SEARCH_ONLY | {"⚠", "⛬", "🅁", "rarely", "irregular", "old", "outdated", "obsolete"}
_POPULAR = frozenset({"P", "★", "⭐", "priority"})
_PHRASE = re.compile(
    r"\b(priority|rarely|irregular|old|outdated|obsolete|search-only|ateji|special)"
    r"(?:\s(?:used|kanji|kana|okurigana|form|reading)\b)+"
)


def find_index(archive: ZipFile) -> str | None:
    """The index is at the root, or in the one folder of a dictionary that was unpacked and packed again."""
    return min((name for name in archive.namelist() if name.rpartition("/")[2] == "index.json"), key=len, default=None)


def load(path: str, archive: ZipFile, index_name: str) -> Thesaurus:
    index = _json(path, archive, index_name, dict)
    bank = re.compile(re.escape(index_name.removesuffix("index.json")) + r"term_bank_(\d{1,9})\.json")
    banks = sorted((int(found[1]), found[0]) for found in map(bank.fullmatch, archive.namelist()) if found)
    if not banks:
        raise InputError("this Yomitan dictionary has no terms", "Use one of words, not of kanji or frequencies", path)
    reader, terms, skipped = _TermReader(index), [], []
    for _, name in banks:
        for number, row in enumerate(_json(path, archive, name, list), 1):
            try:
                terms.append(reader.read(row, (number, name)))
            except (UnusableRow, AttributeError, TypeError, ValueError, OverflowError, RecursionError):
                skipped.append((number, f"this row of {name} is not a term"))
    notice = ", ".join(str(index[key]) for key in ("title", "author", "attribution", "url") if index.get(key))
    if "jmdict" in notice.lower() and not index.get("attribution"):
        notice = f"{notice}. {jmdict.NOTICE}"
    return Thesaurus(path, "yomitan", _entries(terms, skipped), notice, skipped)


def _json(path: str, archive: ZipFile, name: str, kind: type) -> Any:
    try:
        with archive.open(name) as member:
            value = json.loads(member.read(archive.getinfo(name).file_size + 1))
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, kind):
        raise InputError(f"{name} is not the JSON that Yomitan expects", "Fetch the dictionary again", path)
    return value


class _Term(NamedTuple):
    """One row of a term bank."""

    place: tuple[int, str]  # the row's number and its bank
    own_id: str  # the id if the row is in no group: a term and its reading are all that there is
    sequence: int
    score: float
    forms: list[Form]
    grammar: EntryGrammar
    senses: list[Sense]
    usually_kana: bool
    is_pointer: bool


class _TermReader:
    def __init__(self, index: dict[str, Any]) -> None:
        self._first_format = index.get("format", index.get("version")) == 1
        self._sequenced = bool(index.get("sequenced"))
        self._pos_names = PosNames()
        self._grammar = Memo(self._find_grammar, 10_000)

    def read(self, row: list[Any], place: tuple[int, str]) -> _Term:
        term, reading, tags, rules, score, *rest = row
        glossary, sequence, term_tags = (rest, 0, "") if self._first_format else rest
        if not isinstance(row, list) or not isinstance(glossary, list) or not term.strip():
            raise UnusableRow
        tags, rules = _tags(tags or ""), _rules(term, rules or "")
        marks = {*tags, *_tags(term_tags or "")}
        # A row tagged "forms" holds a table of the entry's spellings, not a definition.
        found = [] if "forms" in tags else definitions(glossary)
        codes = [(*tags, *definition.codes) for definition in found]
        senses = [
            Sense(
                definition.glosses,
                self._grammar[own, rules].pos,
                jmdict.plain_tags(tuple(code for code in own if code in jmdict.PLAIN_TAGS)),
            )
            for definition, own in zip(found, codes, strict=True)
        ]
        grammar = self._grammar[tuple(dict.fromkeys(chain(tags, *codes))), rules]
        form = bare_form(term, "", grammar.pos)
        form = form._replace(
            reading=clean_reading(reading or form.spelling * all_kana(form.spelling)),
            commonness=0.6 if marks & _POPULAR else 0.0,
            irregular=bool(marks & _IRREGULAR),
            search_only=bool(marks & _SEARCH_ONLY),
        )
        in_kana = reading and "uk" in marks.union(*codes)
        return _Term(
            place,
            f"{term}:{reading}".removesuffix(":"),
            int(sequence or 0) if self._sequenced else 0,
            float(score or 0),
            [form, form._replace(spelling=reading)] if in_kana else [form],
            grammar,
            senses,
            "uk" in marks.union(*codes[:1]) or all_kana(form.spelling),
            only_points_elsewhere(glossary),
        )

    def _find_grammar(self, key: tuple[tuple[str, ...], tuple[str, ...]]) -> EntryGrammar:
        """Each dictionary chooses its own tags: JMdict's, Japanese ones, or none beyond the conjugation rules."""
        tags, rules = key
        japanese = combined(filter(None, (self._pos_names.get(tag) for tag in tags if not tag.isascii())))
        grammar = jmdict_grammar(tags)
        return grammar if grammar.pos else combined([japanese, jmdict_grammar(rules)])


def _rules(term: str, text: str) -> tuple[str, ...]:
    """As JMdict's codes. The rule vs says that the term ends in する, where JMdict's vs marks a noun that takes it."""
    return tuple("vs-i" if rule == "vs" and term.endswith(("する", "為る")) else rule for rule in text.split())


def _tags(text: str) -> tuple[str, ...]:
    """Spaces part the tags, but one of Jitendex's phrases is one tag. An emoji may have a variation selector."""
    text = text.replace("\ufe0f", "")
    return (*_PHRASE.sub(" ", text).split(), *(found[1] for found in _PHRASE.finditer(text)))


def _entries(terms: Sequence[_Term], skipped: list[tuple[int, str]]) -> list[Entry]:
    """A positive sequence number groups rows, its negation redirects to that group, and -1 means no group."""
    numbers = {term.sequence for term in terms if term.sequence > 0}
    groups: dict[str, list[_Term]] = defaultdict(list)
    redirects: dict[str, list[Form]] = defaultdict(list)
    for term in terms:
        if -term.sequence in numbers and (term.sequence != -1 or term.is_pointer):
            redirects[str(-term.sequence)] += term.forms
        elif term.sequence > 0:
            groups[str(term.sequence)].append(term)
        elif term.is_pointer:
            skipped.append((term.place[0], f"this row of {term.place[1]} only points to another term"))
        else:
            groups[term.own_id].append(term)
    return [_entry(entry_id, group, redirects.get(entry_id, ())) for entry_id, group in groups.items()]


def _entry(entry_id: str, terms: Sequence[_Term], redirects: Sequence[Form]) -> Entry:
    collector = EntryCollector()
    best_first = sorted(terms, key=lambda term: (term.forms[0].search_only, term.forms[0].irregular, -term.score))
    for term in best_first:
        collector.add(entry_id, term.forms, term.grammar)
    collector.add(entry_id, (), senses=_restricted_senses(terms))
    readings = dict.fromkeys(term.forms[0].reading for term in best_first)
    for form in redirects:
        reading = form.reading or next((each for each in readings if can_read(form.spelling, each)), "")
        collector.add(entry_id, [form._replace(reading=reading, irregular=True, search_only=True)])
    return collector.entries()[0]._replace(usually_kana=best_first[0].usually_kana)


def _restricted_senses(terms: Sequence[_Term]) -> Iterator[Sense]:
    """Each form's row repeats the senses that it has, so a sense that some rows lack is restricted to the others."""
    holders: dict[tuple[str, ...], tuple[Sense, list[Form]]] = {}
    for term in terms:
        for sense in term.senses:
            holders.setdefault(sense.glosses, (sense, []))[1].extend(term.forms)
    forms = [term.forms[0] for term in terms if term.senses]
    for sense, own in holders.values():
        spellings = tuple(dict.fromkeys(form.spelling for form in own))
        readings = tuple(dict.fromkeys(form.reading for form in own))
        yield sense._replace(
            spellings=spellings if any(form.spelling not in spellings for form in forms) else (),
            readings=readings if any(form.reading not in readings for form in forms) else (),
        )
