"""The spaCy pipeline component: `nlp.add_pipe("rulec", config={"table": path})`. It needs the `spacy` extra."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from functools import partial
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

_NAME, _FURIGANA = "rulec", "rulec_furigana"


@Language.factory(_NAME, default_config={"options": {}, "furigana": False}, assigns=["doc.spans", "doc._.rulec"])
def make_component(nlp: Language, name: str, table: str, options: dict[str, Any], furigana: bool = False) -> Component:
    """`options` are the keywords of `rulec.load`."""
    return Component(load(table, **options), furigana)


class Component:
    """Keeps the matches as the records of `lookup --format jsonl`, so that a Doc can be stored and sent."""

    def __init__(self, linker: Linker, furigana: bool = False) -> None:
        self._linker, self._furigana = linker, furigana

    def __call__(self, doc: Doc) -> Doc:
        matches = self._linker.link(doc.text)
        doc._.rulec = [match.to_dict() for match in matches]
        if self._furigana:
            doc._.rulec_furigana = [run._asdict() for run in self._linker.furigana(doc.text)]
        spans = (
            # spaCy may cut the text elsewhere; then a span takes in all the tokens that its match touches.
            doc.char_span(match.start, match.end, match.via or "", match.entries[0].id, alignment_mode="expand")
            for match in matches
            if match.entries
        )
        doc.spans[_NAME] = [span for span in spans if span is not None]
        return doc


def _overlapping(name: str, part: Token | Span) -> list[dict[str, Any]]:
    start, end = (part.idx, part.idx + len(part)) if isinstance(part, Token) else (part.start_char, part.end_char)
    records: list[dict[str, Any]] = part.doc._.get(name) or []
    first = bisect_right(records, start, key=itemgetter("end"))
    return records[first : bisect_left(records, end, key=itemgetter("start"))]


for _extension in (_NAME, _FURIGANA):
    Doc.set_extension(_extension, default=None, force=True)
    Token.set_extension(_extension, getter=partial(_overlapping, _extension), force=True)
    Span.set_extension(_extension, getter=partial(_overlapping, _extension), force=True)
