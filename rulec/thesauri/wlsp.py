"""分類語彙表: `bunruidb.txt`, and the 10-column layout that TUFS published. One record is one entry."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from rulec.files.tables import Row
from rulec.japanese.kana import HIRAGANA, is_kanji
from rulec.lexicon import Pos, SemanticClass, Trait
from rulec.thesauri.base import Thesaurus
from rulec.thesauri.collector import EntryCollector
from rulec.thesauri.forms import UnusableRow, can_read, clean_reading, paired_forms
from rulec.thesauri.pos import ANY, EntryGrammar, PosNames

NOTICE = (
    "国立国語研究所(2004)『分類語彙表増補改訂版データベース』(ver.1.0), CC BY-NC-SA 3.0: "
    "for non-commercial use, and to be shared alike"
)

_KINDS = {"1": "体", "2": "用", "3": "相", "4": "他"}
_NUMBER = re.compile(r"[1-4](\.\d+)?")
_NOTE = re.compile(r"（[^）]*）|［[^］]*］|\([^)]*\)|\[[^]]*\]")
_BOUND = EntryGrammar(traits=frozenset({Trait.BOUND}))


def is_class(semantic_class: SemanticClass) -> bool:
    return bool(_NUMBER.fullmatch(semantic_class.id)) and semantic_class.path[:1] == (_KINDS[semantic_class.id[0]],)


def recognises(cells: Sequence[str]) -> bool:
    return len(cells) >= 10 and cells[3] in _KINDS.values() and any(map(_NUMBER.fullmatch, (cells[1], cells[7])))


def load(path: str, rows: Iterable[Row]) -> Thesaurus:
    rows, collector, pos_names = list(rows), EntryCollector(), PosNames()
    split_up = {cells[1] for _, cells in rows if len(cells) >= 15 and cells[2].isdecimal()}

    def add(cells: list[str]) -> None:
        if not recognises(cells):
            raise UnusableRow("not a record of 分類語彙表")
        if not _NUMBER.fullmatch(cells[7]):
            number, names, (heading, body, reading) = cells[1], cells[3:7], cells[7:10]
        elif len(cells) >= 15:
            number, names, (heading, body, reading) = cells[7], cells[3:7], cells[11:14]
            if cells[2] == "B" and cells[1] in split_up and re.search("[・／]", body + reading):
                return  # the numbered records after it spell out each alternative
        else:
            raise UnusableRow(f"{len(cells)} fields in place of 15")
        if (body := _NOTE.sub("", body or heading)) in ("＊", "*"):  # a divider between paragraphs
            return
        if not body or "〓" in body or not cells[0]:
            raise UnusableRow("〓 stands for a kanji that the file lacks" if "〓" in body else "no id or no spelling")
        readings = list(filter(None, map(clean_reading, re.split("[・･]", reading))))
        forms = paired_forms(_spellings(body, readings), readings, pos_names[cells[3]].pos)
        if not forms:
            raise UnusableRow("no spelling")
        levels = tuple(name for name in names if name not in ("", "\\N"))
        # A spreadsheet or a database may have had the number as a float: 2.1552999 is 2.1553.
        semantic_class = SemanticClass(f"{float(number):.4f}", levels[-1], levels)
        collector.add(cells[0], forms, _BOUND if Pos.SUFFIX in forms[0].pos else ANY, [semantic_class])

    collector.read(rows, add)
    return Thesaurus(path, "wlsp", collector.entries(), NOTICE, collector.skipped)


def _spellings(body: str, readings: Sequence[str]) -> list[str]:
    body = body.replace("−", "－")
    if "／" in body:
        return _phrases(body.split("／"), readings)
    parts = [part for part in body.split("・") if part] or [body]
    if len(parts) > 1 and len(readings) == 1 and can_read(body, readings[0]) and not can_read(parts[0], readings[0]):
        return [body]  # the ・ is inside one word: エル・ドラド
    # －屋・家: the mark is for both.
    before, after = "－" * body.startswith("－"), "－" * body.endswith("－")
    return [before + re.sub("(?<=.)‐(?=.)", "・", part) + after for part in parts]


def _phrases(parts: Sequence[str], readings: Sequence[str]) -> list[str]:
    """火が付く／を付ける does not mark how much is swapped, but its readings spell out both phrases."""
    first, *others = parts
    phrases = []
    for other, reading in zip(others, readings[1:], strict=False):
        heads = (first[:end] for end in range(len(first), -1, -1))
        whole = (head + other for head in heads if not (head and is_kanji(head[-1]) and is_kanji(other[:1])))
        phrases += [phrase for phrase in whole if can_read(phrase, reading)][:1]
    if is_kanji(first[-1:]) and readings and (tail := re.search(f"[{HIRAGANA}]+$", others[-1])):  # 能／能力がある
        first += tail[0] if readings[0].endswith(tail[0]) else ""
    return list(filter(None, [first, *phrases]))
