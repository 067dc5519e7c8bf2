"""CoNLL-U, as in the Japanese UD treebanks and from GiNZA, spaCy, Stanza and UDPipe."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from rulec.analyzers.tagsets import Unidic, split_feature
from rulec.data import data_rows
from rulec.errors import InputError
from rulec.files.text import StrPath
from rulec.lexicon import Morpheme, Pos, Token

_TEXT = re.compile(r"#\s*text\s*= ?(.*)")
_ID = re.compile(r"\d+([-.]\d+)?")
# Treebanks add the conjugation type to the tag: 動詞-一般-五段-ラ行.
_INFLECTED = re.compile(r"(.*?)-((?:文語|五段|[上下]一段|[カサ]行変格|助動詞-|形容詞$).*)")


def read_conllu(lines: Iterable[str], path: StrPath | None) -> Iterator[tuple[str, list[Token]]]:
    reader = _SentenceReader()
    text = ""
    rows: list[list[str]] = []
    for number, line in enumerate(lines, 1):
        if not line.strip():
            if rows:
                yield reader.sentence(text, rows)
            text, rows = "", []
        elif line.startswith("#"):
            text = match[1].rstrip(" \t") if (match := _TEXT.fullmatch(line)) else text
        elif len(columns := line.rstrip("\t ").split("\t")) != 10 or not _ID.fullmatch(columns[0]) or not columns[1]:
            remedy = "Check --input-format; a word has ten columns with tabs between them"
            raise InputError(f"this is not CoNLL-U: {line[:40]!r}", remedy, path, number)
        elif columns[0].isdigit():  # not a range of words or an empty node
            rows.append(columns)
    if rows:
        yield reader.sentence(text, rows)


class _SentenceReader:
    def __init__(self) -> None:
        self._tagset = Unidic()
        self._universal = {row["tag"]: Pos(row["pos"]) for row in data_rows("pos/universal.tsv")}

    def sentence(self, text: str, rows: list[list[str]]) -> tuple[str, list[Token]]:
        tokens, end = [], 0
        for row in rows:
            if (start := text.find(row[1], end)) < 0:  # no text was given, or it is not the words' own
                spaced = (row[1] + ("" if "SpaceAfter=No" in row[9] else " ") for row in rows[:-1])
                return self.sentence("".join(spaced) + rows[-1][1], rows)
            end = start + len(row[1])
            tokens.append(Token(start, end, self._morpheme(row)))
        return text, tokens

    def _morpheme(self, row: list[str]) -> Morpheme:
        _, surface, lemma, universal, tag, features, _, _, _, misc = row
        notes = dict(note.partition("=")[::2] for note in f"{features}|{misc}".split("|"))
        lemma = surface if lemma == "_" else lemma
        tag, inflection = match.groups() if (match := _INFLECTED.fullmatch(tag)) else (tag, "")
        inflection = inflection or notes.get("Inf") or notes.get("Inflection", "")
        if len(info := split_feature(notes.get("UnidicInfo", ""))) >= 8:  # lForm, lemma, orth, orthBase, …, form
            base, reading, curated = info[3] or lemma, info[0] or info[7], info[1].partition("-")[0]
        else:
            base, curated = lemma, ""
            # The lemma may be another spelling altogether (する, 為る), and then the surface's reading is no guide.
            reading = notes.get("Reading", "") if surface[:1] == lemma[:1] else ""
            reading = self._tagset.base_reading(surface, reading, base, inflection)
        word = self._tagset.known(surface, base, reading, tag, inflection, curated)
        if word.pos is Pos.OTHER:  # the tag is not UniDic's
            pos = self._universal.get(universal, Pos.OTHER)
            if pos is Pos.ADJECTIVE and not base.endswith("い"):  # UD has one tag for 高い and 静か
                pos = Pos.ADJECTIVAL
            return word._replace(pos=pos, tag=universal if tag == "_" else tag)
        return word
