"""The tags of template languages, which stand in Markdown and HTML before a site is built."""

from __future__ import annotations

import re
from functools import reduce

_MAX_BRACES = 8  # inside one another
BRACED = reduce(lambda inner, _: rf"\{{(?:[^{{}}]|{inner})*+\}}", range(_MAX_BRACES - 1), r"\{[^{}]*+\}")


def between(opening: str, closing: str) -> str:
    """A pattern for a pair of marks. It gives up at the next opening, so marks that are never closed cost little."""
    opening, closing = re.escape(opening), re.escape(closing)
    return rf"{opening}(?:(?!{opening}|{closing})[\s\S])*+{closing}"


_COMMENTS = [("{# ", "#}"), ("{#-", "#}"), ("{{/*", "*/}}"), ("{{!", "}}"), ("<%#", "%>"), ("<%--", "--%>")]
_PHP = [("<?php", "?>"), ("<?=", "?>")]
_TAGS = [("{{", "}}"), ("{%", "%}"), ("<%", "%>")]
_HIDDEN = "|".join(between(*marks) for marks in _COMMENTS + _PHP)
_CODE = "|".join([rf"(?=\{{\{{){BRACED}", rf"\${BRACED}", *(between(*marks) for marks in _TAGS)])

TEMPLATE = re.compile(rf"(?=[{{<$])(?:(?P<hidden>{_HIDDEN})|(?P<code>{_CODE}))")
