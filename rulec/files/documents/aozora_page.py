"""HTML with what is particular to the XHTML files of Aozora Bunko."""

from __future__ import annotations

import re

from rulec.files.documents.aozora import described_character
from rulec.files.documents.elements import HIDE, PART, SHOW, Attributes, SourcePassage
from rulec.files.documents.html_parser import Parser

_SIGNS = re.compile(
    r"""class=["']?(?:bibliographical_information|notation_notes)\b|goAZLibCard|DC\.Publisher" content="青空文庫"""
)
_NOTED_CHARACTER = re.compile(r'※<span class="notes">(［＃[^<\n]*)').match
_FRAME = {
    **dict.fromkeys(["after_text", "bibliographical_information", "card", "notation_notes", "notes"], HIDE),
    "metadata": SHOW,  # the title and the author
}


class AozoraParser(Parser):
    """Its notes and rare characters are plain wherever they are quoted. Its header and footer count only on its pages.

    A character outside JIS X 0208 is a picture, or else ※ with a note. Both describe it as the text files do.
    """

    def __init__(self, passage: SourcePassage) -> None:
        super().__init__(passage)
        has_frame = '<div class="metadata">' in passage.text and '<div class="main_text">' in passage.text
        self._likes = {"warichu": PART} | (_FRAME if has_frame or _SIGNS.search(passage.text) else {})

    def add_tag(self, tag: str, attributes: Attributes, start: int, end: int) -> None:
        name = attributes.get("class") or attributes.get("id") or ""
        if tag == "img" and name == "gaiji" and (description := attributes.get("alt") or "").startswith("※"):
            self.passage.put(described_character(description), start, end)
        elif name == "notes" and self.passage.text.startswith("［＃", end):
            self.document.open(tag, like=HIDE)
        else:
            self.document.open(tag, attributes, like=self._likes.get(name))

    def add_text(self, start: int, end: int) -> None:
        noted = _NOTED_CHARACTER(self.passage.text, end - 1)
        super().add_text(start, end - bool(noted))
        if noted:
            self.passage.put(described_character(noted[1]), end - 1, end)
