"""How our own server's process manages its memory, given hundreds of threads and large, short-lived replies."""

import ctypes
import gc
import platform

_M_ARENA_MAX = -8


def settle_memory() -> None:
    """Keep the process small and its garbage collections short. Call it after building the app, before any thread."""
    # What is loaded by now stays for good, and a collection that walks it stalls every request.
    gc.freeze()
    if platform.libc_ver()[0] == "glibc":
        # It would spread the threads over eight heaps a core, each of which keeps the most it has ever needed.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
