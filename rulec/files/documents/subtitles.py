"""SubRip, WebVTT and (Advanced) SubStation Alpha. All but the dialogue is masked, and the rest is read as HTML."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from rulec.files.documents import html
from rulec.files.documents.html import JOINING, SEPARATING

_TIMING = re.compile(r"\s*\d+:\d[\d:,.]*\s*-->").match
_OTHER_BLOCK = re.compile(r"(?:NOTE|STYLE|REGION)(?:\s|$)").match
# SubRip files borrow the overrides of SubStation Alpha, and WebVTT may time each word.
_CUE_MARKUP = re.compile(r"\{\\[^{}]*\}|<\d[\d:.]*>")
_STRAY_BRACKET = re.compile(r"<(?!/?(?:[bciuvs]|br|font|lang|ruby|rt|rp|span)\b[^<>]*>)", re.IGNORECASE)
_OVERRIDE = re.compile(r"\{[^{}]*\}")
_DRAWING = re.compile(r"\{(?=[^{}]*\\p[1-9])[^{}]*\}.*?(?:\\p0[^{}]*\}|$)")
_SEPARATOR = re.compile(r"\\[Nnh]|<")
_USUAL_FIELDS = 10


def read(lines: Sequence[str]) -> list[str]:
    is_substation = any(line.strip().lower() in ("[script info]", "[events]") for line in lines)
    return html.read(lines, list(_masked_events(lines) if is_substation else _masked_cues(lines)))


def _masked_cues(lines: Sequence[str]) -> Iterator[str]:
    in_cue = False
    for at, line in enumerate(lines):
        starts_block = at > 0 and not lines[at - 1].strip()
        is_label = at + 1 < len(lines) and _TIMING(lines[at + 1]) and (starts_block or line.strip().isdecimal())
        if starts_block and _OTHER_BLOCK(line):
            in_cue = False
        if _TIMING(line):
            in_cue = True
        elif in_cue and not is_label:
            yield _mask(_STRAY_BRACKET, _mask(_CUE_MARKUP, line, JOINING), SEPARATING)
            continue
        yield SEPARATING * len(line)


def _masked_events(lines: Sequence[str]) -> Iterator[str]:
    fields = _USUAL_FIELDS
    for line in lines:
        kind, _, rest = line.partition(":")
        text = ""
        if kind.strip() == "Format" and rest.rstrip().endswith("Text"):
            fields = rest.count(",") + 1
        elif kind.strip() == "Dialogue" and len(cells := rest.split(",", fields - 1)) == fields:
            text = _mask(_OVERRIDE, _mask(_DRAWING, cells[-1], SEPARATING), JOINING)
        yield _mask(_SEPARATOR, text, SEPARATING).rjust(len(line), SEPARATING)


def _mask(markup: re.Pattern[str], text: str, char: str) -> str:
    return markup.sub(lambda found: char * len(found[0]), text)
