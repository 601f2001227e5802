import os
import subprocess
import sys

import pytest

from tests.support import ROOT
from verification.formats.text import LISTENER, all_lines

# The sleep holds the interpreter's lock, as a compiled kernel does.
SCRIPT = """
import click, ctypes
from verification.cli import progress as module
module.DELAY = 0.1
with module.progress("solving"):
    with module.progress("reading"):
        ctypes.PyDLL(None).usleep(900_000)
    click.echo("warning", err=True)
    ctypes.PyDLL(None).usleep(900_000)
    click.echo("answer")
"""

posix = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal and the C library")


@posix
def test_a_terminal_shows_each_stage_and_keeps_only_the_output():
    ours, theirs = os.openpty()
    subprocess.run([sys.executable, "-c", SCRIPT], stdout=theirs, stderr=theirs, cwd=ROOT, check=True)
    os.write(theirs, b"$")
    seen = b""
    while not seen.endswith(b"$"):
        seen += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"reading [0:0" in seen and b"solving [0:0" in seen
    screen = []
    for line in seen.decode().split("\n"):
        shown = ""
        for part in line.split("\r"):
            shown = part + shown[len(part) :]
        screen.append(shown.rstrip())
    assert screen == ["warning", "answer", "$"]


@posix
def test_a_pipe_gets_no_progress():
    script = SCRIPT.replace("900_000", "300_000")
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=ROOT, check=True)
    assert (done.stdout, done.stderr) == (b"answer\n", b"warning\n")


def test_a_long_text_tells_how_much_of_it_is_read():
    text, shares = "1 2\n\n" * 200_000, []
    token = LISTENER.set(shares.append)
    lines = list(all_lines(text))
    LISTENER.reset(token)
    assert lines == text.split("\n") and shares == sorted(shares) and 0 < shares[0] < 0.5 and shares[-1] == 1
