"""Share out numbered items among several workers, and hand their results on in order."""

import heapq
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

U = TypeVar("U")

# A wait without a limit would hold up Ctrl-C on Windows.
_WAIT_SECONDS = 0.1


class Backlog(Generic[U]):
    """Items are claimed in order, and fewer than `window` ahead of the one that is due, which bounds the memory.

    `arrived` is told of each result as it is delivered, without waiting for those before it.
    """

    def __init__(self, count: int, window: int, arrived: Callable[[int, U], None] | None = None) -> None:
        self._arrived = arrived
        self._unclaimed = list(range(count))  # A heap.
        self._results: dict[int, U] = {}
        self._due = 0
        self._window = window
        self._changed = threading.Condition()

    def claim(self) -> int | None:
        """The number of the next item to work on, as soon as the window allows; None if there are no more."""
        with self._changed:
            self._changed.wait_for(lambda: self._can_claim() or not self._unclaimed)
            return heapq.heappop(self._unclaimed) if self._unclaimed else None

    def deliver(self, number: int, result: U) -> None:
        if self._arrived:
            self._arrived(number, result)
        with self._changed:
            self._results[number] = result
            self._changed.notify_all()

    def give_back(self, number: int) -> None:
        """Leave a claimed item to someone else."""
        with self._changed:
            heapq.heappush(self._unclaimed, number)
            self._changed.notify_all()

    def next_result(self, work: Callable[[int], U]) -> U:
        """The result that is due. Until it is there, the caller does `work` on unclaimed items itself."""
        while True:
            with self._changed:
                if self._due in self._results:
                    result = self._results.pop(self._due)
                    self._due += 1
                    self._changed.notify_all()
                    return result
                if not self._can_claim():
                    self._changed.wait(_WAIT_SECONDS)
                    continue
                number = heapq.heappop(self._unclaimed)
            self.deliver(number, work(number))

    def cancel(self) -> None:
        with self._changed:
            self._unclaimed.clear()
            self._changed.notify_all()

    def _can_claim(self) -> bool:
        return bool(self._unclaimed) and self._unclaimed[0] < self._due + self._window
