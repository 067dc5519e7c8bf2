"""A trainable word segmenter that finds unknown words."""
