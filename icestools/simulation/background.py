"""Use a second core for a few long steps of NumPy. `concurrent.futures` would take longer to load than that saves."""

import threading
from collections.abc import Callable
from contextvars import copy_context
from typing import TypeVar

T = TypeVar("T")


def begin(function: Callable[[], T]) -> Callable[[], T]:
    """Start `function` on a thread, with this one's NumPy settings. Call the result for its value or its error."""
    values: list[T] = []
    errors: list[Exception] = []

    def work() -> None:
        try:
            values.append(function())
        except Exception as error:
            errors.append(error)

    def outcome() -> T:
        thread.join()
        if errors:
            raise errors[0]
        return values[0]

    thread = threading.Thread(target=copy_context().run, args=(work,), daemon=True)
    thread.start()
    return outcome
