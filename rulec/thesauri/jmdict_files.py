"""JMdict as XML and as jmdict-simplified JSON, both streamed."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from rulec.errors import InputError
from rulec.files.text import read_text
from rulec.files.xml import Element, elements
from rulec.lexicon import Entry
from rulec.thesauri.base import Thesaurus
from rulec.thesauri.forms import UnusableRow
from rulec.thesauri.jmdict import NOTICE, RawForm, RawSense, build_entry

MAX_JSON_VALUE = 4_000_000  # characters in one word, or before the list of words

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_WORDS = re.compile(r'"words"\s*:\s*\[')
_BETWEEN = re.compile(r"[\s,]*")


def load_xml(path: str, encoding: str | None) -> Thesaurus:
    records = ((element.sourceline, element) for element in elements(path, encoding, ["entry"]))
    return _thesaurus(path, "jmdict-xml", records, _XmlReader().entry)


def load_json(path: str, encoding: str | None) -> Thesaurus:
    return _thesaurus(path, "jmdict-simplified", _json_words(path, encoding), _json_entry)


def _thesaurus(path: str, layout: str, records: Iterable[tuple[int, Any]], build: Callable[[Any], Entry]) -> Thesaurus:
    skipped: list[tuple[int, str]] = []

    def entries() -> Iterator[Entry]:
        seen = set()
        for line, record in records:
            try:
                entry = build(record)
                if not entry.id or not entry.forms or not all(form.spelling for form in entry.forms):
                    raise UnusableRow("the entry lacks an id, a spelling or a reading")
                if entry.id in seen:
                    raise UnusableRow(f"the id {entry.id} was used before")
            except UnusableRow as reason:
                skipped.append((line, str(reason)))
            else:
                seen.add(entry.id)
                yield entry

    return Thesaurus(path, layout, entries(), NOTICE, skipped)


def _in_one_language(senses: Sequence[tuple[RawSense, Sequence[tuple[str, str]]]]) -> list[RawSense]:
    """The multilingual files repeat each sense in several languages. Keep English, or else the first language."""
    languages = [language for _, glosses in senses for language, _ in glosses]
    chosen = "eng" if "eng" in languages or not languages else languages[0]
    return [
        sense._replace(glosses=own)
        for sense, glosses in senses
        if (own := [text for language, text in glosses if language == chosen and text]) or sense.pos
    ]


class _XmlReader:
    def __init__(self) -> None:
        self._codes: dict[str, str] | None = None

    def entry(self, entry: Element) -> Entry:
        if self._codes is None:
            dtd = entry.getroottree().docinfo.internalDTD
            self._codes = {entity.content: entity.name for entity in dtd.iterentities()} if dtd is not None else {}
        spellings, readings, senses = [], [], []
        for part in entry:
            if part.tag == "k_ele":
                get = self._children(part)
                spellings.append(RawForm("".join(get("keb", ())), get("ke_inf", ()), get("ke_pri", ())))
            elif part.tag == "r_ele":
                get = self._children(part)
                only = () if get("re_nokanji") else get("re_restr")
                readings.append(RawForm("".join(get("reb", ())), get("re_inf", ()), get("re_pri", ()), only))
            elif part.tag == "sense":
                get = self._children(part)
                glosses = [(gloss.get(_LANGUAGE, "eng"), gloss.text) for gloss in part.iterchildren("gloss")]
                sense = RawSense(*(get(tag, ()) for tag in ("pos", "misc", "stagk", "stagr")))
                senses.append((sense._replace(fields=get("field", ()), dialects=get("dial", ())), glosses))
        return build_entry(entry.findtext("ent_seq", "").strip(), spellings, readings, _in_one_language(senses))

    def _children(self, part: Element) -> Callable[..., Any]:
        """Looks up the texts of the children with a tag. `&n;` gives its name, as does its expanded description."""
        found: dict[str, list[str]] = {}
        for child in part:
            text = (child.text or "").strip()
            if self._codes and child.tag in ("pos", "misc", "field", "dial", "ke_inf", "re_inf"):
                text = self._codes.get(text, text) or (getattr(child[0], "name", "") if len(child) else "")
            found.setdefault(child.tag, []).append(text)
        return found.get


def _json_entry(word: Any) -> Entry:
    def form(raw: Any) -> RawForm:
        only = raw.get("appliesToKanji", ["*"])
        return RawForm(
            raw["text"].strip(),
            raw.get("tags", ()),
            ["common"] * bool(raw.get("common")),
            None if "*" in only else only,
        )

    def sense(raw: Any) -> tuple[RawSense, list[tuple[str, str]]]:
        limits = ([one for one in raw.get(key, ()) if one != "*"] for key in ("appliesToKanji", "appliesToKana"))
        glosses = [(gloss.get("lang", "eng"), gloss["text"]) for gloss in raw.get("gloss", ())]
        found = RawSense(raw.get("partOfSpeech", ()), raw.get("misc", ()), *limits)
        return found._replace(fields=raw.get("field", ()), dialects=raw.get("dialect", ())), glosses

    try:
        spellings, readings = [form(k) for k in word.get("kanji", ())], [form(k) for k in word["kana"]]
        return build_entry(str(word["id"]), spellings, readings, _in_one_language([sense(s) for s in word["sense"]]))
    except (AttributeError, KeyError, TypeError):
        raise UnusableRow("not a word of jmdict-simplified") from None


def _json_words(path: str, encoding: str | None) -> Iterator[tuple[int, Any]]:
    """Each member of `words` with its line. Parsing a whole release at once would take over a gigabyte."""
    pieces, text = read_text(path, encoding), ""
    while not (start := _WORDS.search(text)):
        if len(text) > MAX_JSON_VALUE or (piece := next(pieces, None)) is None:
            raise InputError("this JSON is not jmdict-simplified", "Export its words as a delimited table", path)
        text += piece
    decoder, at, line = json.JSONDecoder(), start.end(), 1 + text.count("\n", 0, start.end())
    while True:
        begin = gap.end() if (gap := _BETWEEN.match(text, at)) else at
        if text.startswith("]", begin):
            return
        line, at = line + text.count("\n", at, begin), begin
        try:
            word, at = decoder.raw_decode(text, begin)
        except (ValueError, RecursionError):
            if len(text) - begin > MAX_JSON_VALUE or (piece := next(pieces, None)) is None:
                raise InputError("the JSON is cut short or damaged", "Fetch the file again", path, line) from None
            text, at = text[begin:] + piece, 0
        else:
            yield line, word
            line += text.count("\n", begin, at)
