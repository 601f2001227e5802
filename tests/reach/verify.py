"""``parapack verify`` for ``coverage run``, with the same arguments. See docs/architecture.md.

A run ends by killing its workers, and what they measured would die with them. Here each one saves it first.
"""

import sys
from contextlib import suppress

import coverage

from verification.cli.main import run
from verification.runs.isolation import Child, LostError


def save():
    coverage.Coverage.current().save()


def save_and_close(child, close=Child.close):
    with suppress(LostError):  # Its instance is undecided, and the run says so.
        child.call(save, 60)
    close(child)


if __name__ == "__main__":
    Child.close = save_and_close
    sys.exit(run(["verify", *sys.argv[1:]]))
