"""Text that is spelled as no analyzer's dictionary spells it. Rules propose, and the dictionary confirms.

This module holds only the signs that a line may need respelling. The rest is imported when one of them is seen.
"""

from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.signs import Sign

# The tables write these letters for scripts. Kanji are named by what they are not, which compiles much faster.
_SCRIPTS = str.maketrans({"K": r"[^\W\d0-zぁ-ヿ]", "H": "[ぁ-ゖ]", "T": "[ァ-ヺー]"})


class Replacement(NamedTuple):
    """`text` in place of the characters from `start` to `end`."""

    start: int
    end: int
    text: str


def context(pattern: str) -> str:
    """A regular expression from a table, where K is a kanji, H a hiragana and T a katakana."""
    return pattern.translate(_SCRIPTS)


SIGNS: dict[str, list[Sign]] = {}
for _row in data_rows("respelling-signs.tsv"):
    SIGNS.setdefault(_row["kind"], []).append(Sign(_row["chars"], context(_row["before"]), context(_row["after"])))


def sign_characters(*kinds: str) -> frozenset[str]:
    return frozenset("".join(sign.chars for kind in kinds for sign in SIGNS[kind]))
