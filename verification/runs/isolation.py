"""A child process that runs one call at a time, and can be killed together with any solver it started.

Process pools lose every running task when one worker dies, and cannot stop a task that hangs. So each
thread of a pool, local or Dask's, hands its tasks to a child of its own and watches over it.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import IO, Any, TypeVar

from verification.runs.pickling import pickled

Value = TypeVar("Value")

_STARTUP_SECONDS = 120


class LostError(Exception):
    """The call ran out of time, or its process died."""

    def __init__(self, message: str, timed_out: bool = False) -> None:
        super().__init__(message)
        self.timed_out = timed_out


class Child:
    def __init__(self) -> None:
        self._scratch = tempfile.mkdtemp(prefix="parapack-")
        # One thread each: workers are the parallelism, and idle BLAS threads would spin on their cores.
        settings = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        settings |= dict.fromkeys(("TMPDIR", "TMP", "TEMP"), self._scratch)
        start = f"import sys; sys.path[:] = {list(map(str, sys.path))!r}; import {__name__} as m; m.serve()"
        self._process = subprocess.Popen(
            [sys.executable, "-c", start, self._scratch],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | settings,
            start_new_session=True,
        )
        self._replies: SimpleQueue[bytes | None] = SimpleQueue()
        threading.Thread(target=_relay, args=(self._process.stdout, self._replies.put), daemon=True).start()

    def call(self, function: Callable[[], Value], seconds: float) -> Value:
        """The function's value or exception. The clock starts once the child has imported what it needs."""
        assert self._process.stdin is not None
        message = pickled(function)
        with contextlib.suppress(OSError, ValueError):  # A dead child shows as the end of its replies.
            _send(self._process.stdin, message)
        self._reply(_STARTUP_SECONDS)
        returned, value = pickle.loads(self._reply(seconds))
        if not returned:
            raise value
        return value  # type: ignore[no-any-return]

    def _reply(self, seconds: float) -> bytes:
        try:
            reply = self._replies.get(timeout=seconds)
        except Empty:
            raise LostError(f"the time limit of {seconds:g} s ran out", timed_out=True) from None
        if reply is None:
            raise LostError(f"the worker died (status {self._process.wait()})")
        return reply

    def close(self) -> None:
        _kill(self._process.pid)
        self._process.wait()
        with contextlib.suppress(OSError):
            assert self._process.stdin is not None
            self._process.stdin.close()
        shutil.rmtree(self._scratch, ignore_errors=True)


class Children:
    """Lends a child to each call, and replaces those that were lost."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._all: set[Child] = set()
        self._idle: list[Child] = []
        self._closed = False

    def call(self, function: Callable[[], Value], seconds: float) -> Value:
        with self._lock:
            if self._closed:
                raise LostError("the run was stopped")
            child = self._idle.pop() if self._idle else Child()
            self._all.add(child)
        try:
            value = child.call(function, seconds)
        except Exception:
            self._retire(child)
            raise
        self._idle.append(child)
        return value

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for child in list(self._all):
            self._retire(child)

    def _retire(self, child: Child) -> None:
        with self._lock:
            if child in self._all:
                self._all.remove(child)
                child.close()


def call_apart(function: Callable[[], Value], seconds: float) -> Value:
    """One call, in a child of its own."""
    with contextlib.closing(Child()) as child:
        return child.call(function, seconds)


def serve() -> None:
    """The child's side. It ends itself, and its solvers, as soon as the parent is gone."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # Whatever a user's algorithm prints must not get into the replies.
    inbox: SimpleQueue[bytes] = SimpleQueue()

    def receive(message: bytes | None) -> None:
        if message is None:
            shutil.rmtree(sys.argv[1], ignore_errors=True)
            _kill(os.getpid())
        else:
            inbox.put(message)

    threading.Thread(target=_relay, args=(requests, receive), daemon=True).start()
    while True:
        message = inbox.get()
        try:
            try:
                function = pickle.loads(message)
            finally:
                _send(replies, b"started")
            reply = True, function()
        except Exception as error:
            reply = False, error
        with contextlib.suppress(BrokenPipeError):
            _send(replies, pickled(reply))


def _send(stream: IO[bytes], message: bytes) -> None:
    pickle.dump(message, stream)
    stream.flush()


def _relay(stream: IO[bytes], deliver: Callable[[bytes | None], Any]) -> None:
    with stream, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            deliver(pickle.load(stream))
    deliver(None)


def _kill(pid: int) -> None:
    with contextlib.suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(pid, signal.SIGKILL)
        else:
            os.kill(pid, signal.SIGTERM)
