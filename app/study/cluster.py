"""Shares a study's jobs between workers: through Dask, or directly where there is one worker."""

import itertools
import logging
import uuid
from collections.abc import Generator, Iterator, Mapping
from contextlib import ExitStack, suppress
from importlib.util import find_spec
from typing import Any

from boltsplice.cases import InputError
from boltsplice.post.system import MissingLibraryError
from boltsplice.study.worker import Answer, Job, release, solve

MAX_WORKERS = 256
_CONNECT_SECONDS = 15
_LOOPBACK = "127.0.0.1"


def has_dask() -> bool:
    return find_spec("distributed") is not None


def worker_count(workers: int | None, scheduler: str | None) -> int:
    """How many local workers to use: by default one a core, or one in all without Dask."""
    from boltsplice.kernels.threads import thread_count

    if workers is not None and scheduler is not None:
        raise InputError("--workers and --scheduler cannot both be given. Keep one.")
    if workers is not None and not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"--workers {workers} must be from 1 to {MAX_WORKERS}.")
    if scheduler is not None and not scheduler.strip():
        raise InputError("--scheduler is empty. Give its address, such as tcp://127.0.0.1:8786.")
    if (scheduler or (workers or 1) > 1) and not has_dask():
        raise MissingLibraryError(
            "several workers, or a scheduler, need Dask. Install it with "
            'pip install "dask[distributed]", or use --workers 1.'
        )
    return workers or (thread_count() if has_dask() else 1)


def answers(
    jobs: Mapping[str, Job], workers: int, scheduler: str | None
) -> Generator[tuple[str, Answer], None, None]:
    """Each job's key and answer as it is ready. Jobs start in their order; closing ends them."""
    study, workers = uuid.uuid4().hex, min(workers, len(jobs))
    with ExitStack() as stack:
        if jobs and scheduler:
            client = stack.enter_context(_connect(scheduler))
            stack.callback(_release_remote, client, study)
            yield from _through_dask(client, jobs, study, at_once=len(jobs))
        elif workers > 1:
            client = stack.enter_context(_connect(stack.enter_context(_local_cluster(workers))))
            stack.callback(release, study)
            yield from _through_dask(client, jobs, study, at_once=workers)
        else:
            stack.callback(release, study)
            yield from ((key, solve(job, study)) for key, job in jobs.items())


def _dask() -> Any:
    import distributed

    return distributed


def _local_cluster(workers: int) -> Any:
    # A Dask worker only waits for its solver process, so a thread of this process will do for it,
    # and a user's script needs no `if __name__ == "__main__"`.
    return _dask().LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host=_LOOPBACK,
        memory_limit=0,
        silence_logs=logging.CRITICAL,
        dashboard_address=None,
        # Dask serves a few HTTP routes even without a dashboard, by default on every interface.
        scheduler_kwargs={"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"},
    )


def _connect(address: object) -> Any:
    try:
        return _dask().Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler {address}: no Dask scheduler answers there ({error}). "
            "Give the address that `dask scheduler` printed."
        ) from None


def _release_remote(client: Any, study: str) -> None:
    with suppress(Exception):  # the scheduler may be gone; idle processes end by themselves
        client.run(release, study, on_error="ignore", callback_timeout=_CONNECT_SECONDS)


def _through_dask(
    client: Any, jobs: Mapping[str, Job], study: str, at_once: int
) -> Iterator[tuple[str, Answer]]:
    waiting = enumerate(jobs)
    running: dict[Any, str] = {}
    finished = _dask().as_completed(loop=client.loop)

    def submit(count: int) -> None:
        for order, key in itertools.islice(waiting, count):
            name = f"boltsplice-{study}{order}"
            future = client.submit(
                solve, jobs[key], study, key=name, priority=-order, fifo_timeout=0
            )
            running[future] = key
            finished.add(future)

    submit(at_once)
    for future in finished:
        try:
            answer = future.result()
        except Exception as error:  # workers that died on it, or a lost scheduler
            answer = Answer(files={}, error=f"Dask could not run this case: {error!r}")
        key = running.pop(future)
        future.release()
        submit(1)
        yield key, answer
