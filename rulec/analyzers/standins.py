"""Feeding an analyzer that cannot take every character, while tokens keep the text's own spelling."""

from __future__ import annotations

from collections.abc import Iterable

from rulec.lexicon import Morpheme
from rulec.memo import Memo

_GETA = "〓"  # the printer's mark for a missing character, which every Japanese encoding has


def stand_ins(encoding: str, *, full_width: bool = False) -> Memo[int, str]:
    """A table for `str.translate` that gives one character for each, always within `encoding` and the BMP."""

    def stand_in(code: int) -> str:
        char = chr(code)
        if full_width and char.isascii():
            char = "　" if char == " " else chr(code + 0xFEE0)
        return char if code <= 0xFFFF and char.encode(encoding, "replace").decode(encoding) == char else _GETA

    return Memo(stand_in, 1 << 16)


def restore(morphemes: Iterable[Morpheme], sent: str, piece: str) -> list[Morpheme]:
    """The morphemes found in `sent`, spelt as in `piece`. Any that are not there, or are spaces, are dropped."""
    restored, end = [], 0
    for morpheme in morphemes:
        start = sent.find(morpheme.surface, end)
        if start < 0:
            continue
        end = start + len(morpheme.surface)
        surface = piece[start:end]
        if not surface.strip(" "):
            continue
        if surface == morpheme.surface:
            restored.append(morpheme)
        elif morpheme.unknown or _GETA in morpheme.surface:
            restored.append(morpheme._replace(surface=surface, base=surface, reading="", unknown=True))
        else:
            restored.append(morpheme._replace(surface=surface))
    return restored
