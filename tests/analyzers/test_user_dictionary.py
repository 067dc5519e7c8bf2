import shlex
import tempfile

import fugashi
import ipadic
import pytest

from rulec.analyzers.mecab_dic import DicRecord
from rulec.analyzers.user_dictionary import build, csv_field, csv_row
from rulec.errors import InputError, StorageError

NOUN = DicRecord("猫", 1285, 1285, 5682, "名詞,一般,*,*,*,*,猫,ネコ,ネコ")


def test_a_row_keeps_the_models_ids_and_a_cost_that_fits():
    assert csv_row(NOUN._replace(surface="ぬこ")) == "ぬこ,1285,1285,5682,名詞,一般,*,*,*,*,猫,ネコ,ネコ"
    assert csv_row(NOUN._replace(surface="ぬ,こ", cost=-99999)).startswith('"ぬ,こ",1285,1285,-32767,')
    assert csv_field('a"b') == '"a""b"'


@pytest.mark.parametrize("surface", ["", "ぬ こ", "ぬ\nこ", "ぬ\0こ", "ぬ" * 300])
def test_words_that_mecab_cannot_hold_are_refused(surface):
    with pytest.raises(InputError, match="cannot hold"):
        csv_row(NOUN._replace(surface=surface))


def test_mecab_uses_what_was_built(tmp_path, monkeypatch, capfd):
    folder = tmp_path / "私の 辞書"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    path = folder / "user.dic"
    build([NOUN._replace(surface=surface, cost=-5000) for surface in ("ぬっこぬこ", 'ぬ,"こ')], ipadic.DICDIR, path)
    tagger = fugashi.GenericTagger(f"{ipadic.MECAB_ARGS} -u {shlex.quote(str(path))}")
    assert [word.feature[6] for word in tagger('ぬっこぬことぬ,"こ')] == ["猫", "と", "猫"]
    assert capfd.readouterr() == ("", "")


def test_a_failed_build_is_a_message_and_leaves_nothing(tmp_path):
    with pytest.raises(InputError, match="no word"):
        build([], ipadic.DICDIR, tmp_path / "user.dic")
    with pytest.raises(StorageError, match="cannot compile"):
        build([NOUN._replace(left_id=9999)], ipadic.DICDIR, tmp_path / "user.dic")
    assert not list(tmp_path.iterdir())


def test_a_dictionary_that_was_cut_short_replaces_nothing(tmp_path):
    resource = pytest.importorskip("resource")
    (path := tmp_path / "user.dic").write_bytes(b"earlier")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2048, limits[1]))  # The source fits, but the dictionary does not.
    try:
        with pytest.raises(StorageError, match="could not write the whole dictionary"):
            build([NOUN], ipadic.DICDIR, path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert path.read_bytes() == b"earlier"
