"""The definitions of a Yomitan row, which are strings or trees of structured content."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

_INLINE = frozenset({"span", "a", "ruby"})
_CODE_ROLES = frozenset({"part-of-speech-info", "misc-info", "field-info", "dialect-info"})
_ASIDES = frozenset({"extra-info", "forms", "attribution"})


class Definition(NamedTuple):
    glosses: tuple[str, ...]
    codes: tuple[str, ...] = ()  # JMdict's codes for POS, usage, field and dialect


def definitions(glossary: list[Any]) -> list[Definition]:
    """One for each list that is marked `glossary`, as in Jitendex. Without such marks, all the text is one sense."""
    if marked := list(_marked(glossary, [])):
        return marked
    glosses = tuple(filter(None, (_plain(item) for item in glossary if not _is_pointer(item))))
    return [Definition(glosses)] if glosses else []


def only_points_elsewhere(glossary: list[Any]) -> bool:
    return bool(glossary) and all(map(_is_pointer, glossary))


def _is_pointer(item: Any) -> bool:
    """A list names the term that this one is a form of. Jitendex shows the same in a `redirect-glossary`."""
    return isinstance(item, list) or (isinstance(item, dict) and _role(item.get("content")) == "redirect-glossary")


def _role(node: Any) -> str:
    data = node.get("data") if isinstance(node, dict) else None
    return str(data.get("content", "")) if isinstance(data, dict) else ""


def _marked(node: Any, codes: list[str]) -> Iterator[Definition]:
    """A code holds for the definitions after it, to the end of its own sense or group of senses."""
    role = _role(node)
    if isinstance(node, list):
        for child in node:
            yield from _marked(child, codes)
    elif role in _CODE_ROLES:
        codes.append(str(node["data"].get("code", "")))
    elif role == "glossary":
        items = node.get("content")
        if glosses := tuple(filter(None, map(_plain, items if isinstance(items, list) else [items]))):
            yield Definition(glosses, tuple(filter(None, codes)))
    elif isinstance(node, dict) and role not in _ASIDES:
        yield from _marked(node.get("content"), [*codes] if role in ("sense", "sense-group") else codes)


def _plain(item: Any) -> str:
    return " ".join("".join(_texts(item)).split())


def _texts(item: Any) -> Iterator[str]:
    if isinstance(item, str):
        yield item
    elif isinstance(item, list):
        for child in item:
            yield from _texts(child)
    elif isinstance(item, dict) and item.get("tag") not in ("rt", "rp"):
        space = "" if item.get("tag") in _INLINE else " "
        yield from (space, *_texts(item.get("content", item.get("text"))), space)
