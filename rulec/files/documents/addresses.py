"""Web and e-mail addresses in Japanese prose."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

# linkify expects spaces round an address, and Japanese has none, so it is given only what may be one. A path may be
# in Japanese, but hiragana after a slash is the sentence going on: https://example.com/を見る.
_POSSIBLE = re.compile(
    r"(?:(?i:https?|ftp)://|www\.|(?<![0-9A-Za-z_.+-])[0-9A-Za-z_.+-]++@)"
    r"(?:[!-~]|(?<=[/#=:_(+])[^\Wぁ-ゖ!-~][\w・]*+){1,2000}"
)


def addresses(text: str) -> list[tuple[int, int]]:
    if "://" not in text and "www." not in text and "@" not in text:
        return []
    return [
        (possible.start() + found.index, possible.start() + found.last_index)
        for possible in _POSSIBLE.finditer(text)
        for found in _linkify().match(possible[0].replace("・", "_")) or ()  # linkify 3 ends a path at ・.
    ]


@cache
def _linkify() -> Any:
    from linkify_it import LinkifyIt

    return LinkifyIt(options={"fuzzy_link": True, "fuzzy_email": True})
