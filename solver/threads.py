"""One pool of threads for all kernels. Idle threads sleep, so a busy machine is not made worse."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_MOST_USEFUL = 8  # models of this size do not keep more threads busy
_chosen: int | None = None


def set_threads(count: int | None) -> None:
    """Use ``count`` threads; None goes back to BOLTSPLICE_THREADS or the number of cores."""
    global _chosen
    _chosen = count


def thread_count() -> int:
    if _chosen:
        return _chosen
    wanted = os.environ.get("BOLTSPLICE_THREADS", "")
    if wanted.isdigit() and int(wanted) > 0:
        return int(wanted)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_USEFUL)


@cache
def _pool(workers: int, process: int) -> ThreadPoolExecutor:
    """Keyed by process too, because threads do not survive a fork."""
    return ThreadPoolExecutor(workers, thread_name_prefix="boltsplice")


def in_parallel(work: Callable[[Item], Answer], items: Sequence[Item]) -> list[Answer]:
    """``[work(item) for item in items]``, shared between the calling thread and the pool."""
    helpers = min(thread_count(), len(items)) - 1
    if helpers < 1:
        return [work(item) for item in items]
    queue = iter(range(len(items)))
    answers: dict[int, Answer] = {}

    def drain() -> None:
        for i in queue:
            answers[i] = work(items[i])

    pool = _pool(thread_count() - 1, os.getpid())
    pending = [pool.submit(drain) for _ in range(helpers)]
    drain()
    for future in pending:
        if not future.cancel():
            future.result()
    return [answers[i] for i in range(len(items))]


def spans(count: int, smallest: int) -> list[tuple[int, int]]:
    """Split range(count) into one span a thread, none shorter than ``smallest``."""
    parts = max(1, min(thread_count(), count // smallest))
    return [(count * i // parts, count * (i + 1) // parts) for i in range(parts)]


@cache
def _blas() -> Any:
    import scipy.linalg  # noqa: F401  (its BLAS must be loaded to be found)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def single_threaded_blas() -> Any:
    """A context in which BLAS leaves the cores to this pool."""
    return _blas().limit(limits=1, user_api="blas")
