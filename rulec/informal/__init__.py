"""Repairing informal spellings: several sources of candidates, and one judge.

Each name is imported when it is first used, since the linker opens this package and must start quickly.
"""

from typing import TYPE_CHECKING

from rulec.lazy import lazy_names

if TYPE_CHECKING:
    from rulec.informal.candidates import Candidate, Repair, Source
    from rulec.informal.costs import read_costs, write_costs
    from rulec.informal.drawing import draw_lattices
    from rulec.informal.repair import Repairer
    from rulec.informal.training import Example, read_examples, train_costs

_HOMES = {
    "candidates": ("Candidate", "Repair", "Source"),
    "costs": ("read_costs", "write_costs"),
    "drawing": ("draw_lattices",),
    "repair": ("Repairer",),
    "training": ("Example", "read_examples", "train_costs"),
}

__all__ = [
    "Candidate",
    "Example",
    "Repair",
    "Repairer",
    "Source",
    "draw_lattices",
    "read_costs",
    "read_examples",
    "train_costs",
    "write_costs",
]


__getattr__ = lazy_names(__name__, _HOMES)
