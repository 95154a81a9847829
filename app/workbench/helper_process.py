"""The other end of a ``Helper``. It ends when its input closes, so it never outlives the server."""

import _thread
import gc
import os
import pickle
import queue
import signal
import struct
import threading
import time
import traceback
from contextlib import suppress
from typing import BinaryIO

from boltsplice.interruption import Interruption
from boltsplice.workbench.actions import EXPECTED

LENGTH = struct.Struct("<Q")
ANSWER, NEWS, ERROR = "answer", "news", "error"
_PATIENCE_SECONDS = 5  # then it ends at once; a result folder is whole at any moment


class _Stop(Interruption):
    @property
    def cause(self) -> str:
        return "Stop in the workbench"


def framed(message: object) -> bytes:
    content = pickle.dumps(message)
    return LENGTH.pack(len(content)) + content


def main() -> None:
    gc.set_threshold(100_000)  # the libraries make many lasting objects
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a library prints must not mix with the answers
    stop = _Stop()
    signal.signal(signal.SIGINT, stop)
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def send(kind: str, content: object) -> None:
        with stop.held(), suppress(BrokenPipeError):
            answers.write(framed((kind, content)))
            answers.flush()

    with suppress(KeyboardInterrupt):
        threading.Thread(target=_listen, args=(orders, jobs), daemon=True).start()
        while not stop.received and (order := jobs.get()):
            try:
                job, arguments, has_news = pickle.loads(order)
                send(ANSWER, job(*arguments, *[lambda news: send(NEWS, news)] * has_news))
            except EXPECTED as error:
                send(ERROR, error)
            except Exception as error:
                stop.check()  # compiled code makes other errors of an interruption
                traceback.print_exc()
                send(ERROR, RuntimeError(repr(error)))
    os._exit(0)


def _listen(orders: BinaryIO, jobs: "queue.SimpleQueue[bytes]") -> None:
    while len(head := orders.read(LENGTH.size)) == LENGTH.size:
        jobs.put(orders.read(*LENGTH.unpack(head)))
    _thread.interrupt_main()
    jobs.put(b"")
    time.sleep(_PATIENCE_SECONDS)
    os._exit(0)
