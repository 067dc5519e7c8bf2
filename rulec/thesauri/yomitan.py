"""Yomitan (Yomichan) dictionary zips."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from rulec.errors import InputError
from rulec.japanese.kana import all_kana
from rulec.memo import Memo
from rulec.thesauri import jmdict
from rulec.thesauri.base import Thesaurus
from rulec.thesauri.collector import Collector
from rulec.thesauri.forms import UnusableRow, bare_form, clean_reading
from rulec.thesauri.pos import Grammar, PosNames, combined, jmdict_grammar

_IRREGULAR = frozenset({"iK", "ik", "io", "oK", "ok", "rK", "rk", "sK", "sk"})
_POPULAR = frozenset({"P", "★", "⭐"})
_INLINE = frozenset({"span", "a", "ruby"})


def find_index(archive: ZipFile) -> str | None:
    """The index is at the root, or in the one folder of a dictionary that was unpacked and packed again."""
    return min((name for name in archive.namelist() if name.rpartition("/")[2] == "index.json"), key=len, default=None)


def load(path: str, archive: ZipFile, index_name: str) -> Thesaurus:
    index = _json(path, archive, index_name, dict)
    bank = re.compile(re.escape(index_name.removesuffix("index.json")) + r"term_bank_(\d{1,9})\.json")
    banks = sorted((int(found[1]), found[0]) for found in map(bank.fullmatch, archive.namelist()) if found)
    if not banks:
        raise InputError("this Yomitan dictionary has no terms", "Use one of words, not of kanji or frequencies", path)
    reader = _TermReader(index)
    for _, name in banks:
        for number, row in enumerate(_json(path, archive, name, list), 1):
            try:
                reader.add(row)
            except (UnusableRow, AttributeError, TypeError, ValueError, RecursionError):
                reader.collector.skipped.append((number, f"this row of {name} is not a term"))
    entries = [entry._replace(usually_kana=reader.usually_kana[entry.id]) for entry in reader.collector.entries()]
    notice = ", ".join(str(index[key]) for key in ("title", "author", "attribution", "url") if index.get(key))
    if "jmdict" in notice.lower() and not index.get("attribution"):
        notice = f"{notice}. {jmdict.NOTICE}"
    return Thesaurus(path, "yomitan", entries, notice, reader.collector.skipped)


def _json(path: str, archive: ZipFile, name: str, kind: type) -> Any:
    try:
        with archive.open(name) as member:
            value = json.loads(member.read(archive.getinfo(name).file_size + 1))
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, kind):
        raise InputError(f"{name} is not the JSON that Yomitan expects", "Fetch the dictionary again", path)
    return value


class _TermReader:
    def __init__(self, index: dict[str, Any]) -> None:
        self.collector = Collector()
        self.usually_kana: dict[str, bool] = {}
        self._first_format = index.get("format", index.get("version")) == 1
        self._sequenced = bool(index.get("sequenced"))
        self._pos_names = PosNames()
        self._grammar = Memo(self._find_grammar, 10_000)

    def add(self, row: list[Any]) -> None:
        term, reading, tags, rules, _, *rest = row
        glossary, sequence, term_tags = (rest, 0, "") if self._first_format else rest
        if not isinstance(row, list) or not isinstance(glossary, list) or not term.strip():
            raise UnusableRow
        marks = {*(tags or "").split(), *(term_tags or "").split()}
        grammar = self._grammar[tags or "", rules or ""]
        form = bare_form(term, "", grammar.pos)
        form = form._replace(
            reading=clean_reading(reading or form.spelling * all_kana(form.spelling)),
            commonness=0.6 if marks & _POPULAR else 0.0,
            irregular=bool(marks & _IRREGULAR),
        )
        forms = [form, form._replace(spelling=reading)] if reading and "uk" in marks else [form]
        # Without sequence numbers, a term and its reading are all the id there is.
        entry_id = str(sequence) if self._sequenced and sequence else f"{term}:{reading}".removesuffix(":")
        gloss = "; ".join(filter(None, (" ".join("".join(_texts(item)).split()) for item in glossary)))
        self.collector.add(entry_id, forms, grammar, glosses=[gloss])
        self.usually_kana.setdefault(entry_id, "uk" in marks or all_kana(form.spelling))

    def _find_grammar(self, key: tuple[str, str]) -> Grammar:
        """Each dictionary chooses its own tags: JMdict's, Japanese ones, or none beyond the conjugation rules."""
        tags, rules = key[0].split(), key[1].split()
        japanese = combined(filter(None, (self._pos_names.get(tag) for tag in tags if not tag.isascii())))
        grammar = jmdict_grammar(tags)
        return grammar if grammar.pos else combined([japanese, jmdict_grammar(rules)])


def _texts(item: Any) -> Iterator[str]:
    """The plain text of a definition, which may be a tree of structured content."""
    if isinstance(item, str):
        yield item
    elif isinstance(item, list):
        for child in item:
            yield from _texts(child)
    elif isinstance(item, dict) and item.get("tag") not in ("rt", "rp"):
        space = "" if item.get("tag") in _INLINE else " "
        yield from (space, *_texts(item.get("content", item.get("text"))), space)
