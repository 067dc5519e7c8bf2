"""The labels that say who is speaking, in subtitles, scripts and chat logs."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rulec.files.documents.marked import ASIDE, MarkedLine

_NAME = r"([^\W\d_]{1,12}(?:[ 　・][^\W\d_]{1,12})?)(?:[(（]([ぁ-ヺー 　]{1,40})[)）])?"
_BRACKETED = re.compile(rf"[(（\[［【]{_NAME}[)）\]］】]").finditer
_OPENING = re.compile(rf"\s*(?:{_NAME}\s?[:：「]|[(（\[［【]{_NAME}[)）\]］】]\s*\S)").match
# WebVTT has a tag for the voice, and SubStation Alpha has a field.
_IN_MARKUP = re.compile(rf"(?:<v(?:\.[\w.]+)? |^Dialogue:(?:[^,]*,){{4}}){_NAME}[>,]").finditer


def speakers(line: str) -> Iterator[tuple[str, str]]:
    """Each label, with the reading in its brackets or nothing. A label may as well be a role or a sound: 店員, 拍手."""
    found = [_OPENING(line.text if isinstance(line, MarkedLine) else line)]
    if isinstance(line, MarkedLine):
        asides = (line.shown[start:end] for start, end, styles in line.styles if ASIDE in styles)
        found += *(label for aside in asides for label in _BRACKETED(aside)), *_IN_MARKUP(line)
    for label in filter(None, found):
        name, *reading = filter(None, label.groups())
        yield name, "".join(reading)
