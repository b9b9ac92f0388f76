"""Small helpers for the sentences of messages and reports."""

from collections.abc import Sequence

_MOST_LISTED = 10


def plural(word: str, count: int) -> str:
    """The word, with an s if there is more than one."""
    return f"{word}s" if count > 1 else word


def listing(items: Sequence[str]) -> str:
    """'a, b and c'. A long list ends with how many more there are."""
    if len(items) > _MOST_LISTED:
        items = [*items[: _MOST_LISTED - 1], f"{len(items) - _MOST_LISTED + 1} more"]
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)
