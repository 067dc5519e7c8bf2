"""Variations of the training sentences, for what real text has and they lack."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from random import Random

from rulec.analyzers import Tokenizer
from rulec.compiler.knowledge import SPELLED_NAMES
from rulec.files.gold import GoldLine, GoldWord
from rulec.japanese.furigana import FuriganaAligner
from rulec.japanese.kana import has_kanji, is_kanji, is_katakana
from rulec.lexicon import Pos
from rulec.readings import read_kanji
from rulec.thesauri.jmdict import connect
from rulec.training.labels import PEOPLE

_PLAIN_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")
_COPIES = 3  # of each sentence that names a person
_MOSTLY = 0.7
_PARTS = {"surname": "family", "given": "given", "fem": "given", "masc": "given"}


def with_plain_digits(lines: Iterable[GoldLine]) -> Iterator[GoldLine]:
    """Every second line gets ASCII digits, since analyzers cut and read 1月 otherwise than １月."""
    return (line._replace(text=line.text.translate(_PLAIN_DIGITS)) if line.line % 2 else line for line in lines)


def with_sound_senses(lines: Sequence[GoldLine]) -> Iterator[GoldLine]:
    """Without the senses of the entries that are seldom given one. Those are marked only where the sense is unusual."""
    uses = Counter((word.ids, bool(word.sense)) for line in lines for word in line.words)
    seldom = {ids for ids, _ in uses if 0 < uses[ids, True] < _MOSTLY * (uses[ids, True] + uses[ids, False])}
    for line in lines:
        yield line._replace(words=[w._replace(sense=0) if w.sense and w.ids in seldom else w for w in line.words])


def renamed(lines: Iterable[GoldLine]) -> Iterator[GoldLine]:
    """The lines that name people, with other names from JMnedict, so that the ranker sees how names are shredded."""
    names, random = _names(), Random(0)
    for line in lines:
        if any(word.name in PEOPLE for word in line.words):
            yield from (_renamed(line, names, random) for _ in range(_COPIES))


def with_readings(lines: Iterable[GoldLine], tokenizer: Tokenizer, aligner: FuriganaAligner) -> Iterator[GoldLine]:
    """The lines with no labels but their names, the POS of each word with kanji, and furigana as if nothing linked.

    So the ranker learns what the rules for numbers and context know. UniDic is also good at how 間 or 後 is read in
    formal text, and at when 繰り返し is a verb.
    """
    for line in lines:
        tokens, names = tokenizer.tokenize(line.text), [word for word in line.words if word.name]
        named = {at for start, end, word in tokens if word.pos is Pos.NAME for at in range(start, end)}
        named.update(at for name in names for at in range(name.start, name.end))
        kinds = [
            GoldWord(a, b, frozenset(), kind=word.pos)
            for a, b, word in tokens
            if a not in named and has_kanji(word.surface)
        ]
        furigana = [run for run in read_kanji(line.text, tokens, (), (), aligner) if run[0] not in named]
        yield line._replace(words=[*names, *kinds], furigana=furigana)


def _names() -> Mapping[str, Sequence[str]]:
    names = defaultdict(set)
    with connect() as database:
        for text, kind in database.execute(SPELLED_NAMES):
            if kind in _PARTS and 2 <= len(text) <= 3 and all(map(is_kanji, text)):
                names[_PARTS[kind]].add(text)
            elif kind in _PARTS and is_katakana(text[0]):
                names["foreign"].add(text)
    return {part: sorted(texts) for part, texts in names.items()}


def _renamed(line: GoldLine, names: Mapping[str, Sequence[str]], random: Random) -> GoldLine:
    text, words, done = "", [], 0
    for word in sorted((word for word in line.words if word.name in PEOPLE), key=lambda word: word.start):
        text += line.text[done : word.start]
        name = line.text[word.start : word.end]
        if is_katakana(name[0]):
            name = "・".join(random.choice(names["foreign"]) for _ in name.split("・"))
        else:
            parts = ["family", "given"] if len(name) > 3 else [random.choice(["family", "given"])]
            name = "".join(random.choice(names[part]) for part in parts)
        words.append(GoldWord(len(text), len(text) + len(name), frozenset(), name="True"))
        text, done = text + name, word.end
    return line._replace(text=text + line.text[done:], words=words)
