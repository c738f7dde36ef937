"""Tells whoever waits for a build what it is doing."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)

# A build makes millions of cells and no cycles. At Python's usual pace, looking for cycles among
# them takes a tenth of its time.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def report(step: str) -> None:
    """`step` is what starts now, such as "calculating SRISK_TABLE"."""
    if listener := _listener.get():
        listener(step)


@contextmanager
def part_of(whole: str) -> Iterator[None]:
    """Within this, each step says what it belongs to, such as one study of a review."""
    outer = _listener.get()
    token = _listener.set(outer and (lambda step: outer(f"{whole}: {step}")))
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def long_build(listener: Callable[[str], None]) -> Iterator[None]:
    """Within this, each step of a build goes to `listener`."""
    token, usual = _listener.set(listener), gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
        _listener.reset(token)
