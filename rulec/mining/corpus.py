"""The two passes over the corpus: finding its short phrases, and segmenting it with them in the dictionary."""

from __future__ import annotations

import gzip
import re
from collections import Counter
from collections.abc import Callable, Iterator

from rulec.analyzers import open_analyzer
from rulec.analyzers.mecab_dic import DicRecord
from rulec.analyzers.mecab_paths import BestPath, PathFinder
from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA, has_kanji
from rulec.japanese.pieces import pieces
from rulec.mining.nodes import is_plain

MAX_PHRASE = 10
MAX_NODES = 500_000
MAX_COUNTED = 4_000_000
"""Distinct strings in a counter. Past this the rarest are forgotten, which bounds the memory."""

_PHRASE_BONUS = 20  # times the length squared: a phrase just beats the words and phrases that it is made of
_INFORMAL_BONUS = 3000  # the last shred of すご/ー/い is a verb in one context and a noun in the next
_SHREDDED = 2000  # cost a character; sound kana phrases are mostly below it
_LETTER = f"{HIRAGANA}{KATAKANA}{KANJI}ｦ-ｯｱ-ﾝ"
_MARK = "ーｰ〜～ﾞﾟ\u3099\u309a"
_ADDRESS = re.compile(r"https?://[!-~]+|[@＠]\w+")
_RUN = re.compile(rf"[\w{_MARK}]+")  # punctuation, symbols, emoticons and spaces end it
JAPANESE = re.compile(f"(?![ぁぃぅぇぉゃゅょァィゥェォャュョ])[{_LETTER}][{_LETTER}{_MARK}]{{0,29}}")


def phrase_counter() -> Callable[[list[str]], tuple[Counter[str], int]]:
    """The job of the first pass: a batch's short phrases, and how many Japanese characters it has."""
    return _count_phrases


def _count_phrases(lines: list[str]) -> tuple[Counter[str], int]:
    text = _ADDRESS.sub(" ", "\n".join(lines))
    phrases = Counter(run for run in _RUN.findall(text) if 1 < len(run) <= MAX_PHRASE and JAPANESE.fullmatch(run))
    return phrases, sum(map(len, JAPANESE.findall(text)))


def add_counts(total: Counter[str], more: Counter[str]) -> None:
    total.update(more)
    if len(total) > MAX_COUNTED:
        kept = dict(total.most_common(MAX_COUNTED // 2))
        total.clear()
        total.update(kept)


def phrase_records(counts: Counter[str], paths: PathFinder, min_count: int) -> Iterator[DicRecord]:
    """Dictionary rows that join to their neighbours as the phrases' own first and last words do.

    So ですねー is found at the end of a long sentence too, and never in the middle of a word.
    """
    for phrase, count in counts.most_common(MAX_NODES):
        if count < min_count:
            return
        path = paths(phrase)
        # A plain phrase seen once would only take its words' contexts away, unless it is in shreds: こん/ば/ん/ば.
        plain = is_plain(phrase, path.words)
        if len(path.words) > 1 and (count > 1 or not plain or _in_shreds(path)):
            cost = path.inner_cost - _PHRASE_BONUS * len(phrase) ** 2 - (0 if plain else _INFORMAL_BONUS)
            yield DicRecord(phrase, path.left_id, path.right_id, cost, path.feature)


def _in_shreds(path: BestPath) -> bool:
    return path.cost > _SHREDDED * sum(len(word.surface) for word in path.words) and not any(
        has_kanji(word.surface) for word in path.words
    )


class SegmentingJob:
    """The job of the second pass: a batch's compressed lines of tokens, and how often each token occurs."""

    def __init__(self, analyzer: str, user_dictionaries: list[str]) -> None:
        self._analyze = open_analyzer(analyzer, user_dictionaries=user_dictionaries).tokenizer().analyze

    def __call__(self, lines: list[str]) -> tuple[bytes, Counter[str]]:
        rows = [
            " ".join([word.surface for word in self._analyze(piece)])
            for line in lines
            for _, piece in pieces(_ADDRESS.sub(" ", line))
        ]
        text = "\n".join(rows) + "\n"
        return gzip.compress(text.encode(), compresslevel=1, mtime=0), Counter(text.split())
