"""What runs in a helper process."""

import contextlib
import pickle
import sys
from typing import Any

import numpy as np

from icestools.simulation.blocks import Block, block_arithmetic
from icestools.simulation.distributions import BoundedNormal


def keep_freed_memory() -> None:
    """Having freed one large array, the C library keeps freed memory instead of returning it after each step.

    NumPy asks for large pages under the next two. They stay for the small arrays, which is cheaper than small pages.
    """
    np.empty(33_000_000, dtype=np.uint8)
    [np.empty(31_000_000, dtype=np.uint8) for _ in range(2)]


def _warm_up() -> None:
    """Use the wait for the first item: memory is slow on its first use, and the generators take time to load."""
    keep_freed_memory()
    [np.ones(250_000) for _ in range(15)]
    BoundedNormal(-np.inf, np.inf).draw(Block(0, 0, 1).stream("warm-up"), ())


def serve() -> None:
    """A helper's life: say that it is ready, then answer (function or None, item) until the pipe closes."""
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr  # A user's rule may print.
    _warm_up()
    answer: tuple[bool, Any] = (True, None)
    with contextlib.suppress(EOFError, OSError, KeyboardInterrupt), block_arithmetic():
        while True:
            pickle.dump(answer, sink, protocol=5)
            sink.flush()
            packed, item = pickle.load(source)
            try:
                if packed:
                    function = pickle.loads(packed)
                answer = (True, function(item))
            except Exception:
                answer = (False, None)
