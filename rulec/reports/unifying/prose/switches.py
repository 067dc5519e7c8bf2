"""The comments that turn `unify` off for a passage or a line."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator

from rulec.reports.unifying.prose.notation import Span

_SWITCH = re.compile(r"rulec[-: ]+((?:disable|enable|ignore|off|on)(?:-[a-z]+)*)(?![a-z])")
# The start of a comment in any usual syntax, or of the line.
_OPENING = re.compile(r"""(?:^|<!--|/\*|//|%\}|[#%;!{(（＃]|--|\.\.|\bNOTE)[-\s"'(]*\Z""").search
_REACH = 40  # characters
_LINE = re.compile(r"\s*(.*)")


def switched_off(source: str, masked: str) -> Iterator[Span]:
    """`masked` is the source without its code."""
    off = None
    for switch in _SWITCH.finditer(masked):
        at = switch.start()
        line_start = source.rfind("\n", 0, at) + 1
        if not _OPENING(source[max(line_start, at - _REACH) : at]):
            continue
        line_end = _end_of_line(source, at)
        if switch[1] == "disable":
            off = at if off is None else off
        elif switch[1] == "enable":
            yield at if off is None else off, switch.end()
            off = None
        elif switch[1] == "disable-line":
            yield line_start, line_end
        elif switch[1] == "disable-next-line":
            yield at, _end_of_line(source, line_end)
        else:
            remedy = "Write rulec-disable, rulec-enable, rulec-disable-line or rulec-disable-next-line"
            warnings.warn(f"the comment {switch[0]!r} does nothing. {remedy}.", stacklevel=1)
    if off is not None:
        yield off, len(source)


def _end_of_line(source: str, at: int) -> int:
    """Of the first line from here that is not blank."""
    found = _LINE.match(source, at)
    return found.end() if found else at
