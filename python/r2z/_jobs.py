"""Runs a call of the library so that it can be followed and interrupted.

A long call gets a thread, while the caller's thread waits for it a moment at a time. That one meets
the signals, reports the progress and gives the warnings. The call's thread holds all that the call
points to, so it is safe to leave behind.
"""

import ctypes
import os
import sys
import threading
from ctypes import byref
from typing import Any, Callable, Iterator, Protocol

import numpy as np
from numpy.typing import NDArray

from ._errors import OutOfMemoryError, UsageError, error_for, warn
from ._library import Buffer, Message, Report, library

RECORDS, TEXTS, WARNINGS = range(3)
RUNNING, FULL, OVER = range(3)

SMALL = 1 << 16  # a call on fewer symbols takes milliseconds, and gets no thread
MOMENT_MILLISECONDS = 50
PATIENCE_SECONDS = 0.5  # for a cancelled call, which may be stuck in a read


class Bar(Protocol):
    """What is used of a tqdm bar."""

    n: Any

    def reset(self, total: Any = None) -> Any:
        ...

    def set_description(self, desc: Any = None) -> Any:
        ...

    def update(self, n: Any = 1) -> Any:
        ...


Call = Callable[[Any], Any]  # of the r2z_error to fill; it returns the status
Progress = Callable[[str, int, int], object] | Bar | None


class Memory:
    """Bytes that C has allocated. An array of them keeps this object, which frees them."""

    def __init__(self, address: int, size: int, free: Callable[[], Any]) -> None:
        self.free = free
        self.__array_interface__ = {
            "version": 3,
            "typestr": "|u1",
            "shape": (size,),
            "data": (address, False),
        }

    def __del__(self) -> None:
        self.free()


class Symbols:
    """An r2z_buffer. ctypes passes it as a pointer to that."""

    def __init__(self) -> None:
        self.buffer = Buffer()
        self._as_parameter_ = byref(self.buffer)
        self.free = library.r2z_buffer_free

    def __del__(self) -> None:
        self.free(self)

    def array(self) -> NDArray[Any]:
        size, kind = self.buffer.length * self.buffer.width, f"u{self.buffer.width or 1}"
        if size == 0:
            return np.empty(0, kind)
        memory = Memory(self.buffer.symbols, size, lambda: self.free(self))
        return np.asarray(memory).view(kind)


class Job:
    """One call. `address` serves as its monitor, and as the context of the glue's callbacks."""

    def __init__(self, progress: Progress = None, batch_bytes: int = 0) -> None:
        self.free = library.job_free
        self.address: int = library.job_new(batch_bytes)
        if not self.address:
            raise OutOfMemoryError("out of memory")
        self.progress = progress
        self.reported: tuple[str, int, int] = ("", 0, 0)
        self.status = 0
        self.message = Message()

    def __del__(self) -> None:
        self.free(self.address)

    def run(self, call: Call, size: int = SMALL) -> None:
        """`size` is the number of symbols that the call works on."""
        if size >= SMALL:
            for _ in self.pauses(call):
                pass
            return
        self.status = call(byref(self.message))
        if self.progress is not None:
            self.wait(0)
        self.conclude()

    def pauses(self, call: Call) -> Iterator[None]:
        """Runs the call, and yields whenever it has a full batch of records."""
        failures: list[BaseException] = []

        def work() -> None:
            try:
                self.status = call(byref(self.message))
            except BaseException as failure:
                failures.append(failure)
            library.job_end(self.address)

        thread = threading.Thread(target=work, name="r2z", daemon=True)
        cancel, abandon = library.job_cancel, library.job_abandon
        is_finalizing, process, own = sys.is_finalizing, os.getpid, os.getpid()
        try:
            thread.start()
            while (state := self.wait(MOMENT_MILLISECONDS)) != OVER:
                self.pass_on_warnings()
                if state == FULL:
                    yield
                    if process() != own:
                        raise UsageError("these batches were started before a fork; ask again")
                    library.job_resume(self.address)
        finally:
            # A forked child has neither the thread nor its file, and the lock may be held.
            if process() == own:
                cancel(self.address)
                try:
                    # The collector may drop a generator on any thread, and as the interpreter ends.
                    if not is_finalizing() and thread.ident not in (None, threading.get_ident()):
                        thread.join(PATIENCE_SECONDS)
                finally:
                    abandon(self.address)
        if failures:
            raise failures.pop()
        self.conclude()

    def wait(self, milliseconds: int) -> int:
        report = Report()
        state: int = library.job_wait(self.address, milliseconds, byref(report))
        stage, done, total = latest = report.stage.decode(), report.done, report.total
        if self.progress is None or latest == self.reported:
            return state
        if callable(self.progress):
            self.progress(stage, done, total)
        else:
            if (stage, total) != self.reported[::2]:
                self.progress.set_description(stage)
                self.progress.reset(total or float("inf"))
            self.progress.update(done - self.progress.n)
        self.reported = latest
        return state

    def pass_on_warnings(self) -> None:
        for text in self.texts(WARNINGS):
            warn(text)

    def conclude(self) -> None:
        self.pass_on_warnings()
        if self.status != 0 and library.job_ran_out_of_memory(self.address):
            raise OutOfMemoryError("out of memory for the result")
        if self.status != 0:
            told = self.message
            what, advice = told.message.decode(), told.advice.decode()
            raise error_for(self.status, told.cause, told.system_error, what, advice)

    def take(self, pile: int) -> NDArray[np.uint8] | None:
        size, free = ctypes.c_size_t(), library.job_free_taken
        address = library.job_take(self.address, pile, byref(size))
        return np.asarray(Memory(address, size.value, lambda: free(address))) if address else None

    def records(self, kind: np.dtype[Any]) -> NDArray[Any]:
        pile = self.take(RECORDS)
        return np.empty(0, kind) if pile is None else pile.view(kind)

    def columns(self, *names: str) -> dict[str, NDArray[Any]]:
        rows = self.records(np.dtype(np.int64)).reshape(-1, len(names))
        return {name: rows[:, i].copy() for i, name in enumerate(names)}

    def texts(self, pile: int = TEXTS) -> list[str]:
        texts = self.take(pile)
        return [] if texts is None else os.fsdecode(texts.tobytes()).split("\0")[:-1]
