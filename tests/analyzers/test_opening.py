"""Names, extras and plugins."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from rulec.analyzers import open_analyzer
from rulec.errors import InputError, SetupError

EXTENDING = Path(__file__).parents[2] / "docs" / "extending.md"


@pytest.mark.parametrize(
    ("name", "module"), [("jumandic", "jumandic"), ("unidic", "unidic_lite"), ("sudachi", "sudachipy")]
)
def test_a_missing_extra_names_the_install_command(monkeypatch, name, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(SetupError, match=rf"pip install .*\[{name}\]"):
        open_analyzer(name)


def test_wrong_names_and_paths(tmp_path):
    with pytest.raises(InputError, match="one of: ipadic, jumandic"):
        open_analyzer("mecab")
    with pytest.raises(InputError, match="no dictionary"):
        open_analyzer(tmp_path)
    for name in "ipadic", "sudachi":
        with pytest.raises(SetupError, match=r"absent\.dic: cannot read"):
            open_analyzer(name, user_dictionaries=[tmp_path / "absent.dic"]).tokenizer()


def test_identities_differ():
    names = ["ipadic", "jumandic", "unidic", "sudachi-a", "sudachi-b", "sudachi-c"]
    assert len({open_analyzer(name).identity() for name in names}) == len(names)
    assert open_analyzer("sudachi").identity() == open_analyzer("sudachi-a").identity()


def test_a_sudachi_user_dictionary(tmp_path):
    import sudachidict_core

    system = Path(sudachidict_core.__path__[0], "resources", "system.dic")
    row = "ぬぢょ丸,4786,4786,-5000,ぬぢょ丸,名詞,普通名詞,一般,*,*,*,ヌヂョマル,ぬぢょ丸,*,A,*,*,*\n"
    (tmp_path / "user.csv").write_text(row, "utf-8")
    command = [Path(sys.executable).with_name("sudachipy"), "ubuild", "-s", system, "-o", "user.dic", "user.csv"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    analyzer = open_analyzer(system, user_dictionaries=[tmp_path / "user.dic"])
    assert analyzer.tokenizer().analyze("ぬぢょ丸が来た")[0].reading == "ぬぢょまる"
    with pytest.raises(SetupError, match="ubuild"):
        open_analyzer("sudachi", user_dictionaries=[tmp_path / "user.csv"]).tokenizer()


@pytest.fixture
def installed_example(tmp_path, monkeypatch):
    """The package that docs/extending.md shows, laid out as pip would install it."""
    examples = re.findall(r"```python\n(.*?)```", EXTENDING.read_text("utf-8"), re.DOTALL)
    (tmp_path / "rulec_toy.py").write_text("\n".join(examples), "utf-8")
    info = tmp_path / "rulec_toy-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: rulec-toy\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(
        "[rulec.analyzers]\ntoy = rulec_toy:ToyAnalyzer\nbroken = rulec_toy:absent\nodd = builtins:dict\n"
        "[rulec.thesauri]\npairs = rulec_toy:load_pairs\n"
    )
    monkeypatch.syspath_prepend(tmp_path)


def test_the_documented_plugins_work(installed_example, tmp_path):
    from rulec.thesauri import open_thesaurus

    analyzer = open_analyzer("toy")
    assert analyzer.name == "toy"
    assert [(token.start, token.morpheme.base) for token in analyzer.tokenizer().tokenize("あの輪なげ")] == [
        (2, "輪なげ")
    ]
    (tmp_path / "games.pairs").write_text("輪投げ=わなげ\n", "utf-8")
    assert [entry.forms[0].reading for entry in open_thesaurus(tmp_path / "games.pairs").entries] == ["わなげ"]


@pytest.mark.parametrize(("name", "message"), [("broken", "cannot be loaded"), ("odd", "did not return")])
def test_a_faulty_plugin_is_named(installed_example, name, message):
    with pytest.raises(SetupError, match=f"plugin {name}.* {message}"):
        open_analyzer(name)
