import ast
import subprocess
import sys
from collections import defaultdict
from importlib import import_module
from importlib.resources import files

import pytest

from tests.manual import ROOT


def test_it_declares_its_types():
    assert files("rulec").joinpath("py.typed").is_file()


@pytest.mark.parametrize("name", ["", ".informal", ".rewrite", ".mining", ".segment"])
def test_every_public_name_can_be_imported(name):
    package = import_module("rulec" + name)
    assert [public for public in package.__all__ if not hasattr(package, public)] == []


@pytest.mark.parametrize(
    ("package", "module", "public"), [("rewrite", "store", "Normalizer"), ("mining", "graph", "mine")]
)
@pytest.mark.parametrize(
    "first_import",
    [
        "import rulec.informal.{package}.{module}",
        "from rulec.informal.{package}.{module} import *",
        "from rulec.informal.{package} import {public}",
        "from rulec.informal import {package}",
        "import rulec.{package}.{module}",
    ],
)
def test_a_released_path_gives_the_very_same_modules(first_import, package, module, public):
    script = f"""
import sys, rulec.informal
assert "rulec.{package}" not in sys.modules
{first_import.format(package=package, module=module, public=public)}
import rulec.informal.{package}.{module} as old, rulec.{package}.{module} as new
assert old is new and old.__name__ == "rulec.{package}.{module}"
assert rulec.informal.{package} is rulec.{package}
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for path in sorted(ROOT.glob("rulec/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(str(path.relative_to(ROOT)))
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
