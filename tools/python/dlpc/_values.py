# SPDX-License-Identifier: MIT
"""Between the text of a setting and Python's values."""

import numbers
import re
from typing import Any

from . import _ext

# An int, a float, a str, a tuple of those, or None. Which it is depends on the setting.
Value = Any

NUMBER = re.compile(r"0x[0-9a-fA-F]+|-?[0-9]+(\.[0-9]+)?")


def parse_word(word: str) -> int | float | str:
    if not NUMBER.fullmatch(word):
        return word
    return float(word) if "." in word else int(word, 16 if "x" in word else 10)


def parse(name: str, text: str | None) -> Value:
    kind = _ext.setting_type(name)
    if text is None or kind == _ext.SETTING_TYPE_TEXT:
        return text
    words = tuple(map(parse_word, text.split()))
    if kind == _ext.SETTING_TYPE_CHOICES:
        return words
    if not words or any(isinstance(word, str) for word in words):
        return text
    return words if len(words) > 1 else words[0]


def to_text(value: Value) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return f"{float(value):.9f}".rstrip("0").rstrip(".")
    if isinstance(value, (tuple, list)):
        return " ".join(map(to_text, value))
    raise TypeError(f"a setting takes a number, a bool, a str or a tuple, not {value!r}")
