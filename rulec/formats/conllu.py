"""CoNLL-U, with the entries in MISC. Input that was CoNLL-U keeps its own lines and columns."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import cast

from rulec.data import data_rows
from rulec.formats.inputs import Line
from rulec.formats.style import Linked, Style
from rulec.lexicon import Morpheme, Token
from rulec.link.records import Finding, MatchedEntry

_KEYS = (
    *("EntryBI", "EntryClass", "EntryHeadword", "EntryId", "EntryVia"),
    *("EntrySense", "EntryClassHere", "EntryUsual", "EntryInflection"),
)
_RESERVED = re.compile(r"[%|=,+/\s]")
_BREAKING = re.compile("[\x00-\x1f\x7f\x85\u2028\u2029]")
_UNSPACED = re.compile(r"[^\s\x00-\x1f\x7f]+")


class Conllu:
    def __init__(self, style: Style) -> None:
        self._style = style
        self._tags = data_rows("pos/to-universal.tsv")

    def sentence(self, linked: Linked) -> Iterator[str]:
        line, findings = linked.line, cast("Sequence[Finding]", linked.matches)
        if line.record and not self._style.header:
            tokens, lines = line.tokens or (), line.record
        elif tokens := list(_tokens(line.text, findings)):
            lines = list(self._new_lines(line, tokens))
        else:
            return  # the format has no empty sentence
        notes = iter(self._notes(tokens, findings))
        for text in lines:
            if text.partition("\t")[0].isdigit():  # not a comment, a range of words or an empty node
                columns, _, misc = text.rstrip("\t ").rpartition("\t")
                kept = [note for note in misc.split("|") if note != "_" and note.partition("=")[0] not in _KEYS]
                text = f"{columns}\t{'|'.join(kept + next(notes)) or '_'}"
            yield text + "\n"
        yield "\n"

    def _new_lines(self, line: Line, tokens: Sequence[Token]) -> Iterator[str]:
        yield f"# sent_id = {line.number}"
        yield f"# text = {_plain(line.text).strip()}"
        cells = zip(self._style.header, line.record, strict=False)
        yield from (f"# input_{_escaped(name)} = {_plain(cell)}" for name, cell in cells)
        source = zip(self._style.source_names, self._style.source(line), strict=True)
        yield from (f"# {name} = {_plain(str(value))}" for name, value in source)
        for number, (start, end, word) in enumerate(tokens, 1):
            misc = "_" if not _UNSPACED.match(line.text[end : end + 1] or "$") else "SpaceAfter=No"
            columns = [line.text[start:end], word.base, self._universal(word), word.tag, "", "", "", "", misc]
            yield "\t".join([str(number), *(_plain(column) or "_" for column in columns)])

    def _universal(self, word: Morpheme) -> str:
        return next((row["universal"] for row in self._tags if row["pos"] == word.pos and row["tag"] in word.tag), "X")

    def _notes(self, tokens: Sequence[Token], findings: Sequence[Finding]) -> list[list[str]]:
        """What each token's MISC gains. A merge marks all its tokens, and a split has several matches in one."""
        linked = [found for found in findings if found.entries]
        starts, ends = [found.start for found in linked], [found.end for found in linked]
        notes = []
        for start, end, _ in tokens:
            own = linked[bisect_right(ends, start) : bisect_left(starts, end)]
            values = self._values(own, own[0].start < start) if own else [""] * len(_KEYS)
            notes.append([f"{key}={value}" for key, value in zip(_KEYS, values, strict=True) if value.strip("+,")])
        return notes

    def _values(self, findings: Sequence[Finding], continued: bool) -> list[str]:
        parts = [found.entries if self._style.every_entry else found.entries[:1] for found in findings]

        def listed(value: Callable[[MatchedEntry], str]) -> str:
            return "+".join(",".join(map(value, part)) for part in parts)

        inflection = findings[-1].inflection
        return [
            "I" if continued else "B",
            listed(lambda entry: "/".join(map(_escaped, entry.classes))),
            listed(lambda entry: _escaped(entry.headword)),
            listed(lambda entry: _escaped(entry.id)),
            findings[0].via or "",
            listed(lambda entry: str(entry.sense or "")),
            listed(lambda entry: _escaped(entry.class_ or "")),
            listed(lambda entry: _escaped(entry.usual or "")),
            ",".join(map(_escaped, inflection.steps)) if inflection else "",
        ]


def _tokens(text: str, findings: Sequence[Finding]) -> Iterator[Token]:
    """The analyzer's words, without white space, and whatever else lies between them."""
    words: list[Token] = []
    for found in findings:
        for each in found.words:
            if each.part and words:
                words[-1] = words[-1]._replace(end=each.end)
            elif each.surface.strip():
                words.append(Token(each.start, each.end, each.word))
    done = 0
    for word in [*words, None]:
        for rest in _UNSPACED.finditer(text, done, word.start if word else len(text)):
            yield Token(*rest.span(), Morpheme(rest[0], rest[0]))
        if word:
            yield word
            done = word.end


def _plain(text: str) -> str:
    return _BREAKING.sub(" ", text)


def _escaped(text: str) -> str:
    """As in a URL, but only for the characters that mean something here."""
    return _RESERVED.sub(lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode()), text)
