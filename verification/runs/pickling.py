"""Pickling a user's code for the workers, also from a script or a notebook, which they cannot import."""

from __future__ import annotations

import io
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import cloudpickle

_CACHED = type(lru_cache(print))


def pickled(value: object, meet: Callable[[object], object] = lambda _: None) -> bytes:
    """``meet`` is shown the functions, classes, modules and other objects on the way."""

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, part: Any) -> Any:
            meet(part)
            if isinstance(part, _CACHED) and part.__module__ == "__main__":  # cloudpickle would send only its name.
                return _cached, (part.__wrapped__, part.cache_parameters())
            return super().reducer_override(part)

    Pickler(content := io.BytesIO()).dump(value)
    return content.getvalue()


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)
