"""JSON Lines: one object for each text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rulec.files.json_text import dumps
from rulec.formats.inputs import Line
from rulec.formats.style import Style
from rulec.link.records import Match


def matches_json(style: Style, matches: Iterable[Match]) -> bytes:
    return dumps([match.to_dict(reasons=style.reasons, inner=style.inner) for match in matches])


def records(style: Style, lines: Sequence[Line], matches: Sequence[bytes], furigana: Sequence[bytes]) -> bytes:
    """`matches` and `furigana` have an array for each line. Each part is made for all the lines at once."""
    template, parts = _openings(style, lines)
    template += b"%s: %%s" % _key(style.into)
    parts.append(matches)
    if style.furigana:
        template += b', "furigana": %s'
        parts.append(furigana)
    if style.from_json:
        template += b"%s"
        parts.append([b', "error": %s' % dumps(line.fault) if line.fault else b"" for line in lines])
    if style.several_files:
        template += b', %s: "%%s", %s: %%d' % tuple(map(_key, style.source_names))
        parts += _escaped([line.file for line in lines]), [line.file_line for line in lines]
    return b"".join(map((template + b"}\n").__mod__, zip(*parts, strict=True)))


def _openings(style: Style, lines: Sequence[Line]) -> tuple[bytes, list[Sequence[bytes | int]]]:
    """The template of a record up to where the matches are added, and what fills it for each line."""
    if style.from_json:
        # JSON is copied as it came, so 1.10 stays 1.10.
        starts = [line.record[0][:-1] for line in lines]
        return b"%s", [[b"{" if start.rstrip() == "{" else start.encode() + b", " for start in starts]]
    template = b"{" + b"".join([b'%s: "%%s", ' % _key(name) for name in style.header or ["text"]])
    if not style.header:
        return template, [_escaped([line.text for line in lines])]
    return template, [_escaped([line.record[at] for line in lines]) for at in range(len(style.header))]


def _key(name: str) -> bytes:
    return dumps(name).replace(b"%", b"%%")


def _escaped(texts: Sequence[str]) -> list[bytes]:
    """Each text as a JSON string, without its quotes."""
    escaped = dumps("\n".join(texts))[1:-1].split(b"\\n")
    # There are too many only if a text has a line break or \n of its own.
    return escaped if len(escaped) == len(texts) else [dumps(text)[1:-1] for text in texts]
