"""The spaCy pipeline component: `nlp.add_pipe("rulec", config={"table": path})`. It needs the `spacy` extra."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from operator import itemgetter
from typing import Any

from rulec.errors import missing_extra
from rulec.link.linker import Linker, load

try:
    from spacy.language import Language
    from spacy.tokens import Doc, Span, Token
except ImportError as error:
    raise missing_extra("the spaCy component", "spacy") from error

__all__: list[str] = []

_NAME = "rulec"


@Language.factory(_NAME, default_config={"options": {}}, assigns=["doc.spans", "doc._.rulec"])
def make_component(nlp: Language, name: str, table: str, options: dict[str, Any]) -> Component:
    """`options` are the keywords of `rulec.load`."""
    return Component(load(table, **options))


class Component:
    """Keeps the matches as the records of `lookup --format jsonl`, so that a Doc can be stored and sent."""

    def __init__(self, linker: Linker) -> None:
        self._linker = linker

    def __call__(self, doc: Doc) -> Doc:
        matches = self._linker.link(doc.text)
        doc._.rulec = [match.to_dict() for match in matches]
        spans = (
            # spaCy may cut the text elsewhere; then a span takes in all the tokens that its match touches.
            doc.char_span(match.start, match.end, match.via or "", match.entries[0].id, alignment_mode="expand")
            for match in matches
            if match.entries
        )
        doc.spans[_NAME] = [span for span in spans if span is not None]
        return doc


def _overlapping(doc: Doc, start: int, end: int) -> list[dict[str, Any]]:
    matches: list[dict[str, Any]] = doc._.rulec or []
    first = bisect_right(matches, start, key=itemgetter("end"))
    return matches[first : bisect_left(matches, end, key=itemgetter("start"))]


def _of_token(token: Token) -> list[dict[str, Any]]:
    return _overlapping(token.doc, token.idx, token.idx + len(token))


def _of_span(span: Span) -> list[dict[str, Any]]:
    return _overlapping(span.doc, span.start_char, span.end_char)


Doc.set_extension(_NAME, default=None, force=True)
Token.set_extension(_NAME, getter=_of_token, force=True)
Span.set_extension(_NAME, getter=_of_span, force=True)
