"""Figures in SVG: fitting text to a width, and the file that a figure is saved as."""

from __future__ import annotations

import base64
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lxml import etree

from rulec.files.cells import fit_for_xml, visible

_WORD = re.compile(r"\S+\s*")
_NARROW = frozenset(" .,:;'|!()ijlftr")
_BROAD = frozenset("MWmw%@…")


class ChartBar(NamedTuple):
    """A row of the chart in bars.html."""

    name: str
    key: str  # in small print after the name
    size: float
    value: str  # the size, as it is printed
    words: Sequence[str] = ()  # under the bar, as many as fit
    aside: str = ""  # under the value
    card: str = ""  # the id of the card that the row opens


def told_apart(items: Sequence[tuple[str, str, str]]) -> list[str]:
    """A label for each id, name and reading. Words that are spelled alike get their readings, or else their ids."""
    names, readings = Counter(name for _, name, _ in items), Counter(item[1:] for item in items)

    def label(own: str, name: str, reading: str) -> str:
        if not (own and name and names[name] > 1):
            return name or own
        return f"{name} ({reading if reading not in ('', name) and readings[name, reading] == 1 else own})"

    return [label(*item) for item in items]


def text_width(text: str, size: float) -> float:
    """An estimate in pixels, for a font of this size. It errs on the wide side, since the reader's font is unknown."""
    return size * sum(map(_ems, text))


def _ems(char: str) -> float:
    if char in _BROAD or unicodedata.east_asian_width(char) in "WFA":
        return 1
    return 0.38 if char in _NARROW else 0.75 if char.isupper() else 0.62


def fitted(text: str, width: float, size: float) -> str:
    """The text, cut short with … if it is wider than `width`."""
    return text if text_width(text, size) <= width else text[: _fitting(text, width - size, size)] + "…"


def fitted_words(words: Sequence[str], width: float, size: float) -> str:
    """As many of the first words as fit."""
    ends = range(len(words), 1, -1)
    end = next((end for end in ends if text_width("、".join(words[:end]), size) <= width), 1)
    return fitted("、".join(words[:end]), width, size)


def wrapped(text: str, width: float, size: float) -> Iterator[str]:
    """Lines no wider than `width`, since SVG does not wrap."""
    return filled(_WORD.findall(text), width, size)


def filled(words: Iterable[str], width: float, size: float) -> Iterator[str]:
    """The words in lines no wider than `width`. Only a word too long for a line is broken."""
    line = ""
    for word in words:
        if line and text_width(line + word.rstrip(), size) > width:
            yield line.rstrip()
            line = ""
        line += word
        while (end := max(1, _fitting(line, width, size))) < len(line.rstrip()):
            yield line[:end]
            line = line[end:]
    if line:
        yield line.rstrip()


def _fitting(text: str, width: float, size: float) -> int:
    """How many of its first characters fit."""
    for at, char in enumerate(text):
        width -= size * _ems(char)
        if width < 0:
            return at
    return len(text)


def svg_address(svg: str) -> str:
    """The figure as a file in a `data:` address, so that saving it takes no script."""
    root = etree.fromstring(fit_for_xml("\n".join(map(visible, svg.split("\n")))))
    for link in root.iter("{*}a"):  # It leads into the page, which the file does not have.
        link.tag = "{http://www.w3.org/2000/svg}g"
        link.attrib.pop("href", "")
    file = etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    return "data:image/svg+xml;base64," + base64.b64encode(file).decode()
