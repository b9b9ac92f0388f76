"""What this machine's cores and a cluster do alike: pass over saved blocks, report progress, and hand results on."""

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
        arrived: Arrival | None = (lambda place, result: store.save(to_do[place], result)) if store else None
        done = len(saved)
        self._progress(stage, done, len(items))
        with closing(self._results(function, [items[number] for number in to_do], seconds, arrived)) as results:
            for number, item in enumerate(items):
                if store and number in saved:
                    # Another run that resumed the same blocks may have finished, and removed them.
                    result = store.load(number) or work_on(function, item)
                else:
                    result = next(results)
                    done += 1
                    self._progress(stage, done, len(items))
                yield result.received()
