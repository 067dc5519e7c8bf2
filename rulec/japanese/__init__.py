"""Pure functions of Japanese text: kana, furigana, alignment and folds."""
