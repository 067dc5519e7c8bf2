"""How much more typical an item is of one corpus than of another, by the two measures of Wmatrix."""

from __future__ import annotations

from math import log, log2

from rulec.errors import InputError

_NEVER = 0.5  # The log ratio counts an item that does not occur as half an occurrence.


def keyness(count: float, total: float, against: float, against_total: float) -> tuple[float, float]:
    """Log-likelihood (Rayson and Garside) and log ratio (Hardie). The ratio is above 0 if `count` is the commoner."""
    if not (total and against_total):
        which = "the text to compare against" if total else "the text"
        raise InputError(f"{which} has no word that counts", "Check the files, the table and the parts of speech")
    rate = (count + against) / (total + against_total)
    cells = ((count, total), (against, against_total))
    likelihood = 2 * sum(seen * log(seen / (rate * size)) for seen, size in cells if seen)
    ratio = log2(((count or _NEVER) / total) / ((against or _NEVER) / against_total))
    return round(max(0.0, likelihood), 3), round(ratio, 3) + 0.0
