"""Thesauri and dictionaries, each reduced to entries. A file is recognised by its content."""

from rulec.thesauri.base import Thesaurus
from rulec.thesauri.registry import open_thesaurus

__all__ = ["Thesaurus", "open_thesaurus"]
