"""The fast way to JSON Lines: a finding is serialised once, as a template that lacks only its offsets."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable

from rulec.link.findings import Finding, Span
from rulec.link.records import MatchedEntry

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
_quoted: Callable[[str], str] = json.encoder.encode_basestring
_PLAIN_ENTRY = '{"id": %s, "headword": %s, "reading": %s, "pos": %s, "classes": [], "confidence": %r}'


def dumps(value: object) -> bytes:
    """One line of JSON. A lone surrogate, and what some readers take for a line end, are escaped."""
    return _encoded(_encode(value))


def _encoded(text: str) -> bytes:
    text = text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085")
    return text.encode(errors="backslashreplace")


def matches_json(spans: Iterable[Span]) -> bytes:
    """The same bytes as `dumps([match.to_dict() for match in matches])`."""
    return b"[%s]" % b", ".join([(found.json or _template(found)) % (start, end) for start, end, found in spans])


def _template(found: Finding) -> bytes:
    via = _quoted(found.via) if found.via else "null"
    text = f'"surface": {_quoted(found.surface)}, "via": {via}, "entries": [{", ".join(map(_entry, found.entries))}]'
    if label := found.label:
        text += f', "label": "{label}"'
    if found.word.repair:
        text += f', "repair": {_quoted(found.word.repair)}'
    found.json = b'{"start": %%d, "end": %%d, %s}' % _encoded(text.replace("%", "%%"))
    return found.json


def _entry(entry: MatchedEntry) -> str:
    if entry.classes or entry.glosses:
        return _encode(entry.to_dict())
    return _PLAIN_ENTRY % (*map(_quoted, entry[:4]), entry.confidence)
