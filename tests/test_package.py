from importlib import import_module
from importlib.resources import files

import pytest


def test_it_declares_its_types():
    assert files("rulec").joinpath("py.typed").is_file()


@pytest.mark.parametrize("name", ["", ".informal", ".informal.rewrite", ".informal.mining", ".segment"])
def test_every_public_name_can_be_imported(name):
    package = import_module("rulec" + name)
    assert [public for public in package.__all__ if not hasattr(package, public)] == []
