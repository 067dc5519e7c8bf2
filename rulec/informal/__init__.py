"""Repairing informal spellings: several sources of candidates, and one judge.

Each name is imported when it is first used, since the linker opens this package and must start quickly.
"""

# ruff: noqa: I001 (it would give each `as` import a statement of its own)
from typing import TYPE_CHECKING

from rulec.lazy import lazy_names

if TYPE_CHECKING:
    from rulec.informal.candidates import Candidate as Candidate, Repair as Repair, Source as Source
    from rulec.informal.costs import read_costs as read_costs, write_costs as write_costs
    from rulec.informal.drawing import draw_lattices as draw_lattices
    from rulec.informal.repair import Repairer as Repairer
    from rulec.informal.training import Example as Example, read_examples as read_examples, train_costs as train_costs

_HOMES = {
    "candidates": ("Candidate", "Repair", "Source"),
    "costs": ("read_costs", "write_costs"),
    "drawing": ("draw_lattices",),
    "repair": ("Repairer",),
    "training": ("Example", "read_examples", "train_costs"),
}

__getattr__ = lazy_names(__name__, _HOMES)

if not TYPE_CHECKING:  # A type checker cannot read a computed list, so it goes by the `as` imports.
    __all__ = sorted(sum(_HOMES.values(), ()))
