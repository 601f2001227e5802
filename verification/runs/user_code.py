"""Loading a user's Python file, named on the command line."""

from __future__ import annotations

import runpy
import sys
from functools import cache
from pathlib import Path
from typing import Any

from reference.records.errors import InputError


def load_file(path: Path) -> dict[str, Any]:
    """Run a file, with its folder on the import path as for a script, and give its global names."""
    if not path.is_file():
        raise InputError(f"{path}: no such file")
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        return runpy.run_path(str(path), run_name="parapack_user_code")
    except Exception as error:
        raise InputError(f"{path} raised {type(error).__name__}: {error}") from None


@cache
def _function(path: Path, name: str, source: bytes) -> Any:
    if not callable(function := load_file(path).get(name)):
        raise InputError(f"{path} defines no function {name!r}")
    return function


class UserFunction:
    """``FILE.py:NAME``, as a callable that each worker loads for itself."""

    def __init__(self, location: str) -> None:
        file, _, self.__name__ = location.rpartition(":")
        if not Path(file).is_file():
            raise InputError(f"{location!r} is not FILE.py:FUNCTION for a file that exists")
        self.path = Path(file).resolve()
        self._source = self.path.read_bytes()  # Part of a run's identity: an edited file starts afresh.
        _function(self.path, self.__name__, self._source)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return _function(self.path, self.__name__, self._source)(*arguments, **keywords)
