"""Discovering spelling variants in raw text, by propagation over a graph of nodes that mean and sound alike."""

from rulec.mining.export import export_user_dictionary
from rulec.mining.pipeline import Mined, mine

__all__ = ["Mined", "export_user_dictionary", "mine"]
