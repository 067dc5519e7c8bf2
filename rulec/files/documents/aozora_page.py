"""What is particular to the XHTML files of Aozora Bunko. On any other site, their classes mean nothing."""

from __future__ import annotations

import re

from rulec.files.documents.aozora import described_character
from rulec.files.documents.elements import HIDE, PART, SHOW, Attributes
from rulec.files.documents.html_parser import Parser

_SIGNS = re.compile(
    r"""class=["']?(?:bibliographical_information|notation_notes|kaeriten|warichu)\b|class=["']?notes["']?>［＃"""
    r"""|goAZLibCard|name="DC\.Publisher" content="青空文庫"|alt=["']※[(（]"""
)
_NOTED_CHARACTER = re.compile(r'※<span class="notes">(［＃[^<\n]*)').match
_FOOTER_IDS = ("card", "contents")
_CLASSES = {
    **dict.fromkeys(["after_text", "bibliographical_information", "notation_notes", "notes"], HIDE),
    "warichu": PART,
    "metadata": SHOW,  # the title and the author
}


def is_aozora_page(source: str) -> bool:
    return bool(_SIGNS.search(source)) or ('<div class="metadata">' in source and '<div class="main_text">' in source)


class AozoraParser(Parser):
    """A character outside JIS X 0208 is a picture, or else ※ with a note. Both describe it as the text files do."""

    def add_tag(self, tag: str, attributes: Attributes, start: int, end: int) -> None:
        if tag == "img" and (description := attributes.get("alt") or "").startswith("※"):
            self.passage.put(described_character(description), start, end)
        else:
            like = HIDE if attributes.get("id") in _FOOTER_IDS else _CLASSES.get(attributes.get("class") or "")
            self.document.open(tag, attributes, like=like)

    def add_text(self, start: int, end: int) -> None:
        noted = _NOTED_CHARACTER(self.passage.text, end - 1)
        super().add_text(start, end - bool(noted))
        if noted:
            self.passage.put(described_character(noted[1]), end - 1, end)
