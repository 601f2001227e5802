"""A conjecture in a user's Python file."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from reference.records.errors import InputError
from verification.conjectures.conjecture import Conjecture
from verification.runs.user_code import load_file


@dataclass(frozen=True)
class ConjectureFile:
    """Call it for the conjecture. Each worker loads the file for itself, once for each ``source``."""

    path: Path
    name: str
    source: bytes

    @classmethod
    def at(cls, location: str) -> ConjectureFile:
        """``FILE.py:NAME``, or ``FILE.py`` if that defines one conjecture."""
        file, colon, name = location.rpartition(":")
        if Path(location).exists() or not (colon and name.isidentifier()):
            file, name = location, ""
        if not Path(file).is_file():
            raise InputError(f"{file}: no such file")
        path, source = Path(file).resolve(), Path(file).read_bytes()
        _defined.cache_clear()
        names = list(_defined(path, source))
        listed = f"{len(names)}" + (f": {', '.join(names)}" if names else "")
        if name and name not in names:
            raise InputError(f"{file} defines no Conjecture {name!r}; it defines {listed}")
        if not name and len(names) != 1:
            advice = f"; choose one as in {file}:{names[0]}" if names else ""
            raise InputError(f"{file} has to define one Conjecture, but defines {listed}{advice}")
        return cls(path, name or names[0], source)

    def __call__(self) -> Conjecture:
        return _defined(self.path, self.source)[self.name]


@cache
def _defined(path: Path, source: bytes) -> dict[str, Conjecture]:
    return {name: value for name, value in load_file(path).items() if isinstance(value, Conjecture)}
