"""The keyword arguments that say how to solve, and the progress of a call."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal, TypedDict, TypeVar

from . import _native

Subject = TypeVar("Subject")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Progress:
    """What a ``progress`` callback hears, some tens of times a second.

    ``fraction`` and ``seconds_left`` are of the current ``phase``. While a cost is optimized, ``cost`` is that of the
    best matching so far, and no matching is better than ``bound``.
    """

    phase: str
    fraction: float
    seconds_left: float | None = None
    cost: float | None = None
    bound: float | None = None


class Options(TypedDict, total=False):
    """The keyword arguments that every solver takes. ``None`` means the default.

    Unless a limit is reached, a result does not depend on the number of threads.

    Attributes:
        method: ``"auto"`` by default.
        witness: ``False`` decides without finding the schedule or the matching. A matching for an objective, a size or
            a range is given all the same.
        threads: All cores by default, or as many as ``OMP_NUM_THREADS`` says.
        seed: 0 by default.
        error: The accepted chance of a wrong "no", 1e-12 by default.
        time_limit: In seconds. After it the answer is "unknown".
        memory_limit: In bytes, beyond the instance itself. By default, half of what the process may use.
        progress: ``True`` for a bar on standard error, or a function that takes a ``Progress``. What the function
            raises stops the call.
        comm: A communicator of mpi4py. If all its ranks make the same call, they share its determinants.
    """

    method: Literal["auto", "algebraic", "search", "greedy", "brute-force"] | None
    witness: bool
    threads: int | None
    seed: int | None
    error: float | None
    time_limit: float | None
    memory_limit: float | None
    progress: bool | Callable[[Progress], object] | None
    comm: Any


class _Bar:
    """One line that is written over itself, and wiped at the end. A quick call shows nothing."""

    WIDTH = 24
    SECONDS_BETWEEN_LINES = 0.2

    def __init__(self) -> None:
        self._shown_at = time.monotonic()
        self._length = 0

    def show(self, progress: Progress) -> None:
        if time.monotonic() < self._shown_at + self.SECONDS_BETWEEN_LINES:
            return
        self._shown_at = time.monotonic()
        line = f"[{'#' * round(self.WIDTH * progress.fraction):{self.WIDTH}}] {progress.phase}"
        if progress.seconds_left is not None:
            line += f", {progress.seconds_left:.0f} s left"
        if progress.cost is not None:
            line += f", best {progress.cost:g}"
        if progress.bound is not None:
            line += f", bound {progress.bound:g}"
        self._length = max(self._length, len(line))
        print(f"\r{line:{self._length}}", end="", file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self._length > 0:
            print(f"\r{'':{self._length}}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def listener(progress: Any) -> Iterator[Callable[[Progress], object] | None]:
    if progress is True:
        bar = _Bar()
        try:
            yield bar.show
        finally:
            bar.wipe()
    elif progress is None or progress is False or callable(progress):
        yield progress or None
    else:
        raise TypeError(f"progress must be True or a function, not {progress!r}")


def call(solver: Callable[[Subject, Any], Outcome], subject: Subject, options: Options) -> Outcome:
    if "progress" not in options:
        return solver(subject, options)
    with listener(options["progress"]) as listen:
        return solver(subject, {**options, "progress": listen and (lambda *fields: listen(Progress(*fields)))})


@dataclass(frozen=True)
class SystemInfo:
    """``kernels`` are those that this CPU can run, fastest first. ``threads`` and ``memory_limit`` are the defaults."""

    version: str
    kernels: list[str]
    kernel: str
    threads: int
    memory_limit: int


def system_info() -> SystemInfo:
    """What the library would use on this machine.

    >>> "portable" in system_info().kernels
    True
    """
    return SystemInfo(*_native.system_info())
