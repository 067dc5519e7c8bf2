"""The fast way to JSON Lines: a finding is serialised once, as a template that lacks only its offsets."""

from __future__ import annotations

import json
from collections.abc import Iterable

from rulec.link.findings import Finding, Span

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
_OFFSETS = b'{"start": 0, "end": 0'


def dumps(value: object) -> bytes:
    """One line of JSON. A lone surrogate, and what some readers take for a line end, are escaped."""
    text = _encode(value).replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085")
    return text.encode(errors="backslashreplace")


def matches_json(spans: Iterable[Span]) -> bytes:
    """The same bytes as `dumps([match.to_dict() for match in matches])`."""
    return b"[%s]" % b", ".join([(found.json or _template(found)) % (start, end) for start, end, found in spans])


def _template(found: Finding) -> bytes:
    rest = dumps(found.at(0, 0).to_dict()).removeprefix(_OFFSETS)
    found.json = b'{"start": %d, "end": %d' + rest.replace(b"%", b"%%")
    return found.json
