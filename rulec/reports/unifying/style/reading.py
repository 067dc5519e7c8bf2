"""Reading style files of either kind."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from rulec.errors import InputError
from rulec.files.text import StrPath, each_path, file_name, read_text
from rulec.reports.unifying.style.plain import plain_rules
from rulec.reports.unifying.style.rules import StyleRule

MAX_SIZE = 1_000_000  # characters

StylePaths = Iterable[StrPath] | StrPath
Style = list[list[StyleRule]]
"""The rules of each file. Later files win."""

_PRH_KEY = re.compile(r"^(?:rules|imports):", re.MULTILINE)
# NFC on the whole text would also replace compatibility kanji, which a rule may be about.
_DECOMPOSED = re.compile(".[\u0300-\u036f\u3099\u309a]+")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\x1a]")


def read_styles(paths: StylePaths) -> Style:
    return [_rules(path) for path in each_path(paths)]


def is_prh(path: StrPath, text: str) -> bool:
    return file_name(path).lower().endswith((".yml", ".yaml")) or bool(_PRH_KEY.search(text))


def style_text(path: StrPath) -> str:
    text = ""
    for piece in read_text(path):
        text += piece
        if len(text) > MAX_SIZE:
            raise InputError(f"a style file may have {MAX_SIZE:,} characters", "Split it", file_name(path))
    return _DECOMPOSED.sub(lambda found: unicodedata.normalize("NFC", found[0]), _INVISIBLE.sub("", text))


def _rules(path: StrPath) -> list[StyleRule]:
    text = style_text(path)
    if not is_prh(path, text):
        return list(plain_rules(text, file_name(path)))
    from rulec.reports.unifying.style.prh import prh_rules

    return prh_rules(text, file_name(path), style_text)
