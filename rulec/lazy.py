"""A package's public names, each imported when it is first used, and the old paths of packages that have moved."""

import sys
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module


def lazy_names(package: str, homes: Mapping[str, Sequence[str]]) -> Callable[[str], object]:
    """The package's `__getattr__`. `homes` has the names that each of its modules defines."""

    def find(name: str) -> object:
        for module, names in homes.items():
            if name in names:
                return getattr(import_module(f"{package}.{module}"), name)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find


def alias_package(old: str, new: str) -> None:
    """Make `old` and `old.x` the very modules `new` and `new.x`. Python would otherwise run each `x` a second time."""
    from pkgutil import iter_modules

    package = import_module(new)
    for module in iter_modules(package.__path__):
        sys.modules[f"{old}.{module.name}"] = import_module(f"{new}.{module.name}")
    sys.modules[old] = package
