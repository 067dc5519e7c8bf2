"""The order in which people list the answers to a question: 10代 before 20代, and 不満 before 満足."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection

from rulec.data import data_rows

_ROWS = data_rows("survey-answers.tsv")
_LEFTOVER, _NEUTRAL, _STRONG, _WEAK, _NEGATIVE, _UP_TO = (
    re.compile("|".join(row["pattern"] for row in _ROWS if row["kind"] == kind))
    for kind in ("leftover", "neutral", "strong", "weak", "negative", "up-to")
)
_NUMBER = re.compile(r"((?:^-)?\d+(?:,\d{3})*(?:\.\d+)?)")


def in_natural_order(values: Collection[str]) -> list[str]:
    """Those such as その他, and then the blank, come last."""
    folded = {value: unicodedata.normalize("NFKC", value).casefold() for value in values}
    proper = [text for text in folded.values() if text and not _LEFTOVER.fullmatch(text)]
    is_graded = any(grade.match(text) for text in proper for grade in (_NEUTRAL, _STRONG, _WEAK))
    is_scale = is_graded and not any(map(_NUMBER.search, proper))

    def key(value: str) -> tuple[object, ...]:
        text = folded[value]
        return not text, text not in proper, _step(text) if is_scale else 0, _by_numbers(text), value

    return sorted(values, key=key)


def _step(answer: str) -> int:
    """From -3 for とても不満 to 3 for とても満足."""
    if _NEUTRAL.match(answer):
        return 0
    strength = 3 if _STRONG.match(answer) else 1 if _WEAK.match(answer) else 2
    return -strength if _NEGATIVE.search(answer) else strength


def _by_numbers(text: str) -> list[object]:
    """Text and numbers in turn. 10歳未満 is just below 10."""
    is_below = bool(_UP_TO.search(text))
    parts = _NUMBER.split(re.sub("^([~〜<]|under) *", "", text))
    return [(float(part.replace(",", "")), not is_below) if at % 2 else part for at, part in enumerate(parts)]
