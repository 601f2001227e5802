"""Running the CBC binary on a program that PuLP has written.

PuLP's own runner splits its command on spaces, has no time limit that CBC heeds on an LP, and leaves CBC and its
files behind when Python is killed. So CBC runs here, in a folder of its own, and is stopped from outside.
"""

from __future__ import annotations

import atexit
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from lp_models.core.errors import SolverError

TIME_LIMIT = "time limit"
_STATUS = {"Optimal": "optimal", "Infeasible": "infeasible", "Unbounded": "unbounded"}

# It is told of each folder and process, and clears away those that are left when its input ends.
_JANITOR = """
import json, os, shutil, signal, sys
left = {}
for line in sys.stdin:
    folder, pid = json.loads(line)
    left[folder] = pid
    if pid is None:
        del left[folder]
for folder, pid in left.items():
    try:
        pid and getattr(os, "killpg", os.kill)(pid, getattr(signal, "SIGKILL", signal.SIGTERM))
    except OSError:
        pass
    shutil.rmtree(folder, ignore_errors=True)
"""


def cbc_ways() -> tuple[str, str]:
    """The flag that solves a program, and another for when that gives up.

    If variables are free, the CBC of PuLP 4 can stop at a wrong optimum under ``-initialSolve``. The older one inside
    PuLP 3 does not, but under ``-primalSimplex`` it can call an unbounded program optimal, or miss the sixth digit.
    """
    is_old = _bundled() and not os.environ.get("PARAPACK_CBC")
    return ("-initialSolve", "-primalSimplex") if is_old else ("-primalSimplex", "-dualSimplex")


def run_cbc(problem: Any, seconds: float, way: str) -> tuple[str, float, dict[str, tuple[float, float]]]:
    """The status, or else why it stopped; the objective value; and each row's and variable's value and dual."""
    command = [_binary(), "twin.mps", way, "-printingOptions", "all", "-solution", "twin.sol"]
    with _scratch() as folder:
        problem.writeMPS(str(folder / "twin.mps"))
        quiet = subprocess.DEVNULL
        cbc = subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
        clock = threading.Timer(min(seconds, threading.TIMEOUT_MAX), _kill, [cbc])
        try:
            _tell(folder, cbc.pid)
            clock.start()
            if cbc.wait():
                if getattr(cbc, "stopped", False):
                    return TIME_LIMIT, 0.0, {}
                raise OSError(f"exit status {cbc.returncode}")
        finally:
            clock.cancel()
            _kill(cbc)
            cbc.wait()
        first, *lines = (folder / "twin.sol").read_text(encoding="ascii").splitlines()
    # A line is "number name value dual", with ** in front where a bound is broken.
    entries = (line.replace("**", "").split() for line in lines if line.strip())
    status, *_, objective = first.split()  # "Optimal - objective value 3.5"
    found = {name: (float(x), float(dual)) for _, name, x, dual in entries}
    return _STATUS.get(status, first.partition(" - ")[0]), float(objective), found


def _bundled() -> str | None:
    import pulp

    return getattr(getattr(pulp, "PULP_CBC_CMD", None), "pulp_cbc_path", None)


def _binary() -> str:
    import pulp

    path = os.environ.get("PARAPACK_CBC") or _bundled() or pulp.COIN_CMD().path
    if (found := shutil.which(path)) is None:
        raise SolverError(
            f"CBC was not found at {path}: reinstall pulp (pulp[cbc] for PuLP 4), "
            "set PARAPACK_CBC to its path, or use the solver highs"
        )
    return str(os.path.abspath(found))


def _kill(process: Any) -> None:
    if process.returncode is None:
        process.stopped = True
        with suppress(OSError):
            if hasattr(os, "killpg"):
                os.killpg(process.pid, signal.SIGKILL)
            else:
                process.kill()


@contextmanager
def _scratch() -> Iterator[Path]:
    folder = Path(tempfile.mkdtemp(prefix="parapack-cbc-"))
    try:
        _tell(folder, 0)
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        _tell(folder, None)


def _tell(folder: Path, pid: int | None) -> None:
    with suppress(OSError):  # Without a janitor, only a kill that cannot be caught leaves anything behind.
        _janitor(os.getpid()).stdin.write(json.dumps([str(folder), pid]).encode() + b"\n")


@cache
def _janitor(owner: int) -> Any:
    """One small process for each process that runs CBC. It outlives its owner just long enough to clear up."""
    quiet = subprocess.DEVNULL
    command = [sys.executable, "-I", "-S", "-c", _JANITOR]
    janitor = subprocess.Popen(command, 0, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True)

    @atexit.register
    def dismiss() -> None:
        with suppress(OSError, subprocess.TimeoutExpired):
            janitor.communicate(timeout=1)

    return janitor
