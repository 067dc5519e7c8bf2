import pytest


@pytest.mark.parametrize(
    ("word", "entry", "reason"),
    [
        ("輪なげ わなげ", "輪投げ わなげ", "kana-for-kanji"),
        ("子供 こども", "子ども こども", "kanji-for-kana"),
        ("断わる ことわる verb", "断る ことわる verb", "okurigana"),
        ("受付 うけつけ", "受け付け うけつけ", "okurigana"),
        ("本だな ほんだな", "本棚 ほんだな", "kana-for-kanji"),  # voicing
        ("がっ校 がっこう", "学校 がっこう", "kana-for-kanji"),  # gemination
        ("鳥篭 とりかご", "鳥籠 とりかご", None),
        ("ヴァイオリン ゔぁいおりん", "バイオリン ばいおりん", "loanword"),
        ("コンピュータ こんぴゅーた", "コンピューター こんぴゅーたー", "loanword"),
        ("人人 ひとびと", "人々 ひとびと", None),
        ("泳げる およげる verb ichidan", "泳ぐ およぐ verb godan", "potential"),
        ("信じる しんじる verb ichidan", "信ずる しんずる verb suru", "twin-verb"),
        ("着陸 ちゃくりく", "着陸する ちゃくりくする verb", "suru-headword"),
        ("静か しずか adjectival", "静かな しずかな adjectival", "na-headword"),
    ],
)
def test_variation_links(full, word, entry, reason):
    (target,) = full([word], [entry]).rules_of(word.split()[0])
    assert reason is None or reason in target.reasons
    assert 0.5 < target.confidence <= 1


@pytest.mark.parametrize(
    ("word", "entry"),
    [
        ("ビール びーる", "ビル びる"),
        ("校門 こうもん", "肛門 こうもん"),
        ("科学 かがく", "化学 かがく"),
        ("今う きょう", "今日 きょう"),  # う is not how 日 is read
        ("きる きる verb ichidan", "切る きる verb godan"),
        ("こする こする", "こ こ"),
        ("いる いる verb", "衣類 いる"),
    ],
)
def test_different_words_do_not(full, word, entry):
    assert full([word], [entry]).rules_of(word.split()[0]) == []


@pytest.mark.parametrize(
    ("word", "entry", "evidence", "linked"),
    [
        ("玉子 たまご", "卵 たまご", ["卵,玉子 たまご"], True),
        ("ご用 ごよう", "誤用 ごよう", ["御用,ご用 ごよう", "誤用 ごよう"], False),
        ("こう門 こうもん", "校門 こうもん", ["肛門,こう門 こうもん", "校門 こうもん"], False),
    ],
)
def test_evidence_confirms_and_vetoes(full, word, entry, evidence, linked):
    base = word.split()[0]
    assert bool(full([word], [entry], evidence).rules_of(base)) == linked
    alone = sum(rule.confidence for rule in full([word], [entry]).rules_of(base))
    assert (alone > 0.5) != linked


def test_the_reading_and_the_conjugation_rank_entries(full):
    compiled = full(
        ["額 ひたい", "かえる かえる verb godan"],
        ["額 がく", "額 ひたい", "変える かえる verb ichidan", "帰る かえる verb godan"],
    )
    assert compiled.rules_of("額")[0].targets[0].reading == "ひたい"
    assert compiled.reached("かえる", "spelling") == ["帰る"]


@pytest.mark.parametrize(
    ("word", "entries", "parts"),
    [
        ("寝不足 ねぶそく", ["寝 ね", "不足 ふそく"], ["寝", "不足"]),
        ("大学院 だいがくいん", ["大学 だいがく", "院 いん suffix", "大 だい", "学院 がくいん"], ["大学", "院"]),
        ("生中継 なまちゅうけい", ["生 せい", "中継 ちゅうけい"], []),  # 生 is read otherwise
        ("お湯 おゆ", ["湯 ゆ"], ["湯"]),
        ("気に入る きにいる verb godan", ["気 き", "入る いる verb godan"], ["気", "入る"]),
        ("青山学院 あおやまがくいん name", ["青山 あおやま", "学院 がくいん"], []),
        ("新報 しんぽう", ["新 しん", "報 ほう"], []),
    ],
)
def test_splits(full, word, entries, parts):
    assert full([word], entries).reached(word.split()[0], "split") == parts
