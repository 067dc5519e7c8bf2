"""Writing JSON that any reader of JSON Lines can take."""

import json

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def dumps(value: object) -> bytes:
    """One line of JSON. A lone surrogate, and what some readers take for a line end, are escaped."""
    text = _encode(value).replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085")
    return text.encode(errors="backslashreplace")
