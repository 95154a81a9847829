"""The one exception for bad input, and the words that help to mend it."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message names the field, its value and the mend."""


def nearest(word: str, valid: Iterable[str]) -> str | None:
    """The valid name most like ``word`` in any letter case, or None when none is alike."""
    by_folded = {name.casefold(): name for name in valid}
    matches = difflib.get_close_matches(word.casefold()[:100], by_folded, n=1, cutoff=0.5)
    return by_folded[matches[0]] if matches else None


def suggestion(word: str, valid: Iterable[str]) -> str:
    """A sentence with the nearest valid name, and all of them when they are few."""
    names = list(valid)
    match = nearest(word, names)
    sentences = [f"Did you mean {match!r}?"] if match else []
    if len(names) <= 30:
        sentences.append(f"Choose from {', '.join(names)}.")
    return " ".join(sentences)


def shown(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge number"
    text = f"{value:.10g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
