"""Web pages."""

from __future__ import annotations

from collections.abc import Sequence

from rulec.files.documents.aozora_page import AozoraParser, is_aozora_page
from rulec.files.documents.elements import Document, Passage
from rulec.files.documents.html_parser import Parser


def read(lines: Sequence[str]) -> list[str]:
    page = Passage.whole(Document(lines))
    (AozoraParser if is_aozora_page(page.text) else Parser)(page).add(0, len(page.text))
    return page.document.finished()
