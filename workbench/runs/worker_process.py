"""The worker's own side. It imports little at the top, to be deaf to Ctrl-C from the start."""

import os
import queue
import signal
import sys
import threading
from multiprocessing.connection import Connection
from typing import Any


def serve(connection: Connection) -> None:
    # Ctrl-C reaches the whole process group. The parent decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # What a plugin prints must not end up among a command's results.
    sys.stdout = sys.stderr
    tasks: queue.SimpleQueue[tuple[Any, ...]] = queue.SimpleQueue()
    sending = threading.Lock()

    def publish(**changes: Any) -> None:
        with sending:
            connection.send(("changes", changes))

    from workbench.model.errors import WorkbenchError
    from workbench.runs.execution import execute, warm_up

    threading.Thread(target=_listen, args=(connection, tasks), daemon=True).start()
    while True:
        kind, *task = tasks.get()
        if kind == "warm up":
            warm_up(publish)
            continue
        run, initial, stop = task
        try:
            execute(run, initial, publish, stop.is_set)
        except WorkbenchError as error:
            connection.send(("done", error))
        else:
            connection.send(("done", None))


def _listen(connection: Connection, tasks: "queue.SimpleQueue[tuple[Any, ...]]") -> None:
    stop = threading.Event()
    while True:
        try:
            message = connection.recv()
        except (EOFError, OSError):
            os._exit(0)  # The parent is gone.
        if message[0] == "stop":
            stop.set()
        elif message[0] == "run":
            stop = threading.Event()
            tasks.put((*message, stop))
        else:
            tasks.put(message)
