"""Telling the encodings of Japanese text apart."""

from __future__ import annotations

import codecs
from collections import Counter

EUC_JP = "euc_jis_2004"  # EUC-JP, and the ① and ㈱ that real files in it have
NOT_CP932 = "\x80\uf8f0\uf8f1\uf8f2\uf8f3"  # what Python makes of bytes that cp932 does not assign


def utf16_without_bom(head: bytes) -> str | None:
    """The byte order in which the start of a file reads as Japanese or ASCII text, if there is one."""
    if len(head) % 2 and len(head) < 256:
        return None
    is_utf8 = "\ufffd" not in _decode(head, "utf-8")
    scores = {}
    for codec in ("utf-16-le", "utf-16-be"):
        text = _decode(head, codec)
        # Any two letters make some kanji, so kanji prove nothing; ASCII and kana do.
        telling = sum(" " <= char <= "~" or "\u3000" <= char <= "ヿ" or char in "\t\r\n" for char in text)
        line_ends_lost = 2 * text.count("\n") < head.count(b"\n")
        if is_utf8 and ("\0" in text or line_ends_lost or (codec == "utf-16-be" and telling < 3)):
            continue  # UTF-8 with a NUL in it: ab, NUL, LF would be 慢, LF
        foreign = sum(_weight(char) < 0 for char in text)
        if text.strip() and 10 * telling >= len(text) > 5 * foreign:
            scores[codec] = _fitness(head, codec) + telling
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best and scores[best] > _fitness(head, likeliest(head)) else None


def likeliest(sample: bytes) -> str:
    """The encoding in which `sample` reads best. A damaged file keeps its own, so that the damage can be shown."""
    text = _decode(sample.replace("\ufffd".encode(), b"\xc2\xa0"), "utf-8")
    # Some EUC-JP words are valid UTF-8 by chance, but of scripts that nobody meant: 多分 is ¿ʬ.
    if not text.isascii() and not any("\u0180" <= char < "\u0391" or char == "\ufffd" for char in text):
        return "utf-8"
    return max(("utf-8", "cp932", EUC_JP), key=lambda codec: _fitness(sample, codec))


def _decode(sample: bytes, codec: str) -> str:
    return codecs.getincrementaldecoder(codec)("replace").decode(sample)


def _fitness(sample: bytes, codec: str) -> float:
    counts = Counter(_decode(sample, codec))
    # Three bytes seldom form a UTF-8 character by chance.
    bonus = sum(count for char, count in counts.items() if "\u0800" <= char != "\ufffd") if codec == "utf-8" else 0
    return 2 * bonus + sum(count * _weight(char) for char, count in counts.items())


def _weight(char: str) -> float:
    """How much a character speaks for the encoding that gave it."""
    if char == "\ufffd" or char in NOT_CP932:
        return -5
    if char.isascii() or char >= "\U0001f000":
        return 0
    if "\u3000" <= char <= "ヿ" or "！" <= char <= "～":
        return 2
    if "｡" <= char <= "ﾟ":  # EUC-JP read as cp932 is half-width kana, with ､ and ･ for the first byte of each kana
        return 0.4 if char >= "ｦ" else -0.5
    code = char.encode("euc_jp", "ignore")
    if len(code) != 2:
        return -1
    return 1 if 0xB0 <= code[0] < 0xD0 else 0.1  # the everyday kanji of JIS level 1
