"""Numbers as the reports put them in a sentence."""

from __future__ import annotations


def counted(number: float, noun: str) -> str:
    """1 class, 2 classes, 1,000 words."""
    return f"{number:,.0f} {noun}" + ("" if round(number) == 1 else "es" if noun.endswith("s") else "s")


def not_listed(number: int, noun: str, uses: int) -> str:
    """What a cut list leaves out. It is empty if that is nothing."""
    return f"Not listed: {counted(number, noun)}, used {counted(uses, 'time')}" if number else ""


def percent(share: float, digits: int = 1) -> str:
    """It is never rounded to none or to all."""
    least = 10.0**-digits
    if 0 < share < 100 and round(share, digits) in (0, 100):
        return f"<{least:.{digits}f}%" if share < 50 else f">{100 - least:.{digits}f}%"
    return f"{share:.{digits}f}%"
