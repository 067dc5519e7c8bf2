"""Analyzers and thesaurus loaders that other packages provide through entry points."""

from __future__ import annotations

from typing import Any

from rulec.errors import SetupError

ANALYZERS = "rulec.analyzers"
THESAURI = "rulec.thesauri"


def plugin_names(group: str) -> list[str]:
    from importlib.metadata import entry_points  # slow to import, and built-in names never need it

    return sorted(entry_points(group=group).names)


def load_plugin(group: str, name: str) -> Any:
    """The object registered under `name`, or None."""
    from importlib.metadata import entry_points

    for point in entry_points(group=group, name=name):
        try:
            return point.load()
        except Exception as error:
            problem = f"the plugin {name} ({point.value}) cannot be loaded: {error}"
            raise SetupError(problem, "Repair or uninstall its package") from error
    return None
