"""Kana and scripts, alignment, folds that keep offsets, and reading files as people save them."""
