"""What this machine's cores and a cluster do alike: pass over saved blocks, report progress, and hand results on."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from typing import Any, TypeAlias, TypeVar

from icestools.simulation.blocks import BlockResult, BlockStore, Progress, work_on

T = TypeVar("T")
U = TypeVar("U")

# Told an item's place and its result as soon as that is there: in any order, and from any thread.
Arrival: TypeAlias = Callable[[int, BlockResult[Any]], None]


class OrderedRunner(ABC):
    """A `Runner`, given a way to work on items."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress = progress or (lambda stage, done, total: None)

    @abstractmethod
    def _results(
        self, function: Callable[[T], U], items: Sequence[T], seconds: float, arrived: Arrival | None
    ) -> Generator[BlockResult[U], None, None]:
        """The results in order. Closing this cancels the rest."""

    def map(
        self,
        function: Callable[[T], U],
        items: Sequence[T],
        stage: str,
        seconds: float = 0.02,
        store: BlockStore | None = None,
    ) -> Iterator[U]:
        saved = store.begin(len(items)) if store else set()
        to_do = [number for number in range(len(items)) if number not in saved]
        counts, lock = iter(range(len(saved), len(items) + 1)), threading.Lock()

        def report_next() -> None:
            with lock:
                self._progress(stage, next(counts), len(items))

        def save(place: int, result: BlockResult[Any]) -> None:
            if store:
                store.save(to_do[place], result)
            report_next()

        report_next()
        results = self._results(function, [items[number] for number in to_do], seconds, save if store else None)
        with closing(results):
            for number, item in enumerate(items):
                if store is None:
                    result = next(results)
                    report_next()
                elif number in saved:
                    # Another run that resumed the same blocks may have finished, and removed them.
                    result = store.load(number) or work_on(function, item)
                else:
                    result = next(results)
                yield result.received()
