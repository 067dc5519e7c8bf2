"""Repairing informal spellings: several sources of candidates, and one judge.

Each name is imported when it is first used, since the linker opens this package and must start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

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


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
