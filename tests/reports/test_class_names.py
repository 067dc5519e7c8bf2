import pytest

import rulec

THESAURUS = """id,spelling,reading,class,label
1,動き,うごき,1.1,体-関係-作用-動き
2,動く,うごく,2.1,用-関係-作用-動き
3,時間,じかん,1.2,体-関係-時間-期間
4,期間,きかん,1.3,体-関係-時間-期間
5,犬,いぬ,1.4,体-作用
"""
TEXT = "動きと時間と期間。犬が動く"


@pytest.fixture(scope="module")
def linker(compiled, tmp_path_factory):
    thesaurus = tmp_path_factory.mktemp("names") / "names.csv"
    thesaurus.write_text(THESAURUS, "utf-8")
    return rulec.load(compiled("class-names", "--thesaurus", thesaurus, "--no-evidence"))


@pytest.mark.parametrize(
    ("depth", "names"),
    [
        (1, {"体", "用"}),
        (2, {"関係 (体)", "関係 (用)", "作用"}),
        (3, {"作用 (体-関係-作用)", "作用 (用)", "作用 (1.4)", "時間"}),
        (None, {"動き (体)", "動き (用)", "期間 (1.2)", "期間 (1.3)", "作用"}),
    ],
)
def test_names_tell_classes_apart_and_find_them(linker, depth, names):
    rows = next(rulec.count_classes(linker, TEXT, depth=depth))
    assert sorted(row.name for row in rows) == sorted(names)
    for row in rows:
        if "(" in row.name:
            assert len(list(rulec.find_class(linker, TEXT, row.name))) == row.words


def test_a_name_does_not_depend_on_the_text(linker):
    assert [row.name for row in next(rulec.count_classes(linker, "動く", depth=2))] == ["関係 (用)"]
