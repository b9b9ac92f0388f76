"""The one setting of the memory allocator."""

import numpy as np


def keep_freed_memory() -> None:
    """Make the C library keep freed memory for reuse. It changes no figure, and touches no memory itself.

    A simulation makes and frees thousands of arrays. glibc hands each large one back to the system, and has it cleared
    anew for the next, until it has once freed a larger block (of at most 32 MiB). This frees such a block. Under the
    two arrays after it NumPy asks for large pages, which then stay for the small arrays. Elsewhere it does nothing.
    """
    just_under_32_mib = np.empty(33_000_000, dtype=np.uint8)
    del just_under_32_mib
    on_large_pages = [np.empty(31_000_000, dtype=np.uint8) for _ in range(2)]
    del on_large_pages
