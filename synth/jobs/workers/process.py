"""The program of a worker process: `python -m synth.jobs.workers.process module:execute [module:load file.py]`.

It reads and writes one JSON object a line. In come {"task": payload} and {"order": ...}. Out go
{"ready": true} once, and then the messages of `synth.jobs.workers.interface`.
"""

import json
import os
import pkgutil
import sys
import threading
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO, TypeAlias

from synth.jobs.plan import Execute, PluginLoader
from synth.jobs.workers.interface import ORDER_CHECK, Order, last_message
from synth.schema.types import Json

Orders: TypeAlias = set[Order]
Tasks: TypeAlias = SimpleQueue[tuple[Json, Orders]]

#: A paused task still takes a step this often, in seconds, so that its page still moves.
LONGEST_PAUSE = 2.0


def main(function_name: str, loader_name: str = "", plugin_file: str = "") -> None:
    """Import the job function, load any plugin file, and run tasks until the server closes the pipe."""
    inbox, outbox = _take_pipes()
    if sys.platform != "win32":
        os.nice(5)  # Sliders stay quick while every core is computing.

    def send(message: Mapping[str, object]) -> None:
        try:
            outbox.write(json.dumps(message).encode() + b"\n")
            outbox.flush()
        except OSError:  # The server is gone.
            os._exit(0)

    tasks: Tasks = SimpleQueue()
    threading.Thread(target=_listen, args=(inbox, tasks), daemon=True).start()
    execute: Execute = pkgutil.resolve_name(function_name)
    if plugin_file:
        load_plugins: PluginLoader = pkgutil.resolve_name(loader_name)
        load_plugins(Path(plugin_file))
    send({"ready": True})
    while True:
        send(last_message(partial(_perform, execute, send, *tasks.get())))


def _perform(
    execute: Execute, send: Callable[[Mapping[str, object]], None], payload: Json, orders: Orders
) -> Mapping[str, object] | None:
    def offer(so_far: Callable[[], Mapping[str, object]]) -> None:
        if "so_far" in orders:
            orders.remove("so_far")
            send({"so_far": so_far()})

    def should_stop() -> bool:
        wake_at = time.monotonic() + LONGEST_PAUSE
        while orders == {"pause"} and time.monotonic() < wake_at:
            orders.remove("pause")
            time.sleep(2 * ORDER_CHECK)
        return "stop" in orders

    return execute(payload, lambda report: send({"report": report}), should_stop, offer)


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes off standard input and output, where a solver's printing would garble them."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return pipes


def _listen(inbox: BinaryIO, tasks: Tasks) -> None:
    orders: Orders = set()
    try:
        for message in map(json.loads, inbox):
            if "task" in message:
                orders = set()
                tasks.put((message["task"], orders))
            else:
                orders.add(message["order"])
    finally:
        os._exit(0)  # The pipe closes however the server ends, so no worker outlives it.


if __name__ == "__main__":
    main(*sys.argv[1:])
