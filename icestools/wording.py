"""Small helpers for the sentences of messages and reports."""


def plural(word: str, count: int) -> str:
    """The word, with an s if there is more than one."""
    return f"{word}s" if count > 1 else word
