"""Japanese WordNet as a tab file, SQLite or WN-LMF. A synset is one entry, and its own class."""

from __future__ import annotations

import re
import sqlite3
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from rulec.errors import InputError
from rulec.files.tables import Row
from rulec.files.xml import Element, elements
from rulec.japanese.kana import all_kana
from rulec.lexicon import Entry, Form, Pos, SemanticClass, Sense
from rulec.thesauri.base import Thesaurus
from rulec.thesauri.collector import EntryCollector
from rulec.thesauri.forms import UnusableRow, bare_form, clean_reading
from rulec.thesauri.pos import ANY, PosNames

NOTICE = (
    "Japanese WordNet, copyright 2009-2011 NICT, 2012-2024 Francis Bond and Takayuki Kuribayashi, under the Japanese "
    "WordNet licence, whose full text must accompany every copy: https://bond-lab.github.io/wnja/"
)
MAX_DEPTH = 32  # of a class's path; WordNet's deepest has 20 levels

_SYNSET = re.compile(r"\d{8}-[nvars]")
_NOTE = re.compile(r"＜[^＞]*＞|\+(?=する$)")  # ＜感情などを＞吐き出す, 所属+する
_VERB_ENDINGS = tuple("うくぐすつぬぶむる")


class _Synsets:
    def __init__(self) -> None:
        self.collector = EntryCollector()
        self.names: dict[str, str] = {}  # for those with no Japanese word
        self.hypernyms: dict[str, str] = {}
        self._definitions: dict[str, dict[str, None]] = {}
        self._pos_names = PosNames()

    def add(
        self, synset: str, lemma: str, kind: str, readings: Sequence[str] = (), count: int = 0, doubtful: bool = False
    ) -> None:
        lemma = _NOTE.sub("", lemma).strip()
        if not lemma or not synset:
            raise UnusableRow("no word or no synset")
        pos = (self._pos_names.get(f"wordnet:{kind}") or ANY).pos
        if kind == "v" and not lemma.endswith(_VERB_ENDINGS):
            pos = (*pos, Pos.NOUN)  # 呼吸 stands for 呼吸する
        parts = lemma.split("・")
        alike = len(parts) == 2 and all(parts) and parts[0][-1] == parts[1][-1] and "ぁ" <= lemma[-1] <= "ん"
        forms = [bare_form(s, r, pos) for s in (parts if alike else [lemma]) for r in readings or [""]]  # 丸い・円い
        commonness = round(count / (count + 5), 2) if count > 0 else 0.0
        self.collector.add(synset, [form._replace(commonness=commonness, irregular=doubtful) for form in forms])

    def define(self, synset: str, definition: str) -> None:
        """A synset is one sense, however many parts its definition has."""
        if definition := definition.strip():
            self._definitions.setdefault(synset, {})[definition] = None

    def thesaurus(self, path: str, layout: str, notice: str = NOTICE) -> Thesaurus:
        for synset, parts in self._definitions.items():
            if synset in self.collector:
                self.collector.add(synset, (), senses=[Sense(tuple(parts))])
        entries = _with_headwords(self.collector.entries())
        self.names |= {entry.id: entry.forms[0].spelling for entry in entries}
        entries = [entry._replace(classes=(self._class(entry.id),)) for entry in entries]
        return Thesaurus(path, layout, entries, notice, self.collector.skipped)

    def _class(self, synset: str) -> SemanticClass:
        chain = [synset]
        while (above := self.hypernyms.get(chain[-1])) and above not in chain and len(chain) < MAX_DEPTH:
            chain.append(above)
        path = tuple(self.names[link] for link in reversed(chain) if link in self.names)
        return SemanticClass(synset, path[-1], path if self.hypernyms else ())


def _with_headwords(entries: list[Entry]) -> list[Entry]:
    """The files list words by code point, which would call cats にゃんにゃん. Lead with a common, specific word."""
    import wordfreq

    frequency = wordfreq.get_frequency_dict("ja")
    senses = Counter(spelling for entry in entries for spelling in {form.spelling for form in entry.forms})

    def merit(form: Form) -> tuple[bool, float]:
        # The frequency of a short kana or Latin string is mostly that of other words: し, くる, in.
        short = form.spelling.isascii() or (all_kana(form.spelling) and len(form.spelling) < 3)
        share = frequency.get(unicodedata.normalize("NFKC", form.spelling), 0.0) / senses[form.spelling]
        return not (form.irregular or short), share

    return [entry._replace(forms=tuple(sorted(entry.forms, key=merit, reverse=True))) for entry in entries]


def recognises(cells: Sequence[str]) -> bool:
    return len(cells) >= 2 and bool(_SYNSET.fullmatch(cells[0]))


def load(path: str, rows: Iterable[Row]) -> Thesaurus:
    synsets = _Synsets()

    def add(cells: list[str]) -> None:
        if not recognises(cells):
            raise UnusableRow("not a synset and a word")
        if any(cells[3:]):
            raise UnusableRow("a definition or an example; the words are in wnjpn-ok.tab")
        synset, lemma, source = [*cells, ""][:3]
        # The Open Multilingual Wordnet's copy has the word last.
        synsets.add(synset, source if lemma == "jpn:lemma" else lemma, synset[-1], doubtful=source == "XXXX")

    synsets.collector.read(rows, add)
    return synsets.thesaurus(path, "wordnet-tab")


def load_sqlite(path: str) -> Thesaurus:
    synsets = _Synsets()
    try:
        with closing(sqlite3.connect(f"{Path(path).resolve().as_uri()}?mode=ro&immutable=1", uri=True)) as database:
            # Views are left alone: one could run for ever.
            tables = {name for (name,) in database.execute("select name from sqlite_master where type = 'table'")}
            if not {"word", "sense"} <= tables:
                raise InputError("this database is not a WordNet", "Export its words as a delimited table", path)

            def select(table: str, query: str) -> Iterable[list[str]]:
                rows = database.execute(query) if table in tables else ()
                return (["" if value is None else str(value) for value in row] for row in rows)

            def add(cells: list[str]) -> None:
                synset, lemma, pron, count = cells
                readings = [reading] if all_kana(reading := clean_reading(pron)) else []
                synsets.add(synset, lemma, synset[-1:], readings, int(count) if count.isdecimal() else 0)

            words = "select synset, lemma, pron, freq from sense join word using (wordid) where word.lang = 'jpn'"
            senses = select("sense", f"{words} order by synset, wordid")
            synsets.collector.read(map(Row._make, enumerate(senses, 1)), add)
            for synset, text in select("synset_def", "select synset, def from synset_def where lang = 'jpn'"):
                synsets.define(synset, text)
            for synset, name in select("synset", "select synset, name from synset"):
                synsets.names[synset] = name
            links = "select synset1, synset2 from synlink where link in ('hype', 'inst') order by 1, 2"
            for synset, above in select("synlink", links):
                synsets.hypernyms.setdefault(synset, above)
    except sqlite3.Error as error:
        raise InputError(f"the database cannot be read: {error}", "Fetch wnjpn.db again", path) from None
    return synsets.thesaurus(path, "wordnet-sqlite")


def load_lmf(path: str, encoding: str | None) -> Thesaurus:
    synsets = _Synsets()
    notices: dict[str, None] = {}
    for element in elements(path, encoding, ("LexicalEntry", "Synset")):
        lexicon = element.getparent()
        if lexicon.get("language", "").lower().partition("-")[0] not in ("ja", "jpn"):
            continue
        if element.tag == "LexicalEntry":
            notices[", ".join(filter(None, map(lexicon.get, ("label", "version", "license"))))] = None
            try:
                _add_lexical_entry(synsets, element)
            except UnusableRow as reason:
                synsets.collector.skipped.append((element.sourceline, str(reason)))
            continue
        synset = element.get("id", "")
        for definition in element.iterfind("Definition"):
            synsets.define(synset, definition.text or "")
        for relation in element.iterfind(".//SynsetRelation"):
            if relation.get("relType") in ("hypernym", "instance_hypernym"):
                synsets.hypernyms.setdefault(synset, relation.get("target", ""))
    return synsets.thesaurus(path, "wordnet-lmf", "; ".join(filter(None, notices)) or NOTICE)


def _add_lexical_entry(synsets: _Synsets, element: Element) -> None:
    lemma, senses = element.find("Lemma"), element.findall("Sense")
    if lemma is None or not senses:
        raise UnusableRow("no Lemma or no Sense")
    spellings, readings = [lemma.get("writtenForm", "")], []
    for form in element.iterfind("Form"):
        script, text = form.get("script", "").lower(), form.get("writtenForm", "")
        if script in ("hira", "kana", "hrkt"):
            readings.append(clean_reading(text))
        elif text and not script.startswith("latn"):
            spellings.append(text)
    for sense in senses:
        count = sum(int(c.text) for c in sense.iterfind("Count") if re.fullmatch(r"\s*\d{1,9}\s*", c.text or ""))
        for spelling in spellings:
            synsets.add(sense.get("synset", ""), spelling, lemma.get("partOfSpeech", ""), readings, count)
