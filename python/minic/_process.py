"""Keep the command running between calls, and never leave it behind."""

import atexit
import contextlib
import functools
import json
import os
import subprocess
import sys
import sysconfig
import tempfile
import weakref
from pathlib import Path
from typing import Any

from ._errors import MinicError


@functools.cache
def find_binary() -> str:
    """Return the command that MINIC_BINARY names, or else the one that came with this package."""
    if chosen := os.environ.get("MINIC_BINARY"):
        return chosen
    # The nearest bin folder comes first: that is right under --user, --target and --prefix too.
    near = [parent / folder for parent in list(Path(__file__).parents)[1:5] for folder in ("bin", "Scripts")]
    for folder in [*near, Path(sysconfig.get_path("scripts"))]:
        if (path := folder / ("minic.exe" if sys.platform == "win32" else "minic")).is_file():
            return str(path)
    raise MinicError("the minic command was not found; install the package with pip, or set MINIC_BINARY")


class Process:
    """The command, serving one call at a time. It ends when its standard input closes: so also if Python is killed."""

    def __init__(self) -> None:
        self.is_open = True
        self._messages = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as the process)
        self._unread = bytearray()
        # In a group of its own, it is spared the terminal's Ctrl-C.
        self._child = subprocess.Popen(
            [find_binary(), "serve"],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._messages,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        _all.add(self)

    def is_alive(self) -> bool:
        return self.is_open and self._child.poll() is None

    def send(self, message: dict[str, Any]) -> None:
        """Write a line. If the command has ended, the next `receive` says so."""
        assert self._child.stdin
        rest = memoryview(json.dumps(message).encode() + b"\n")
        with contextlib.suppress(OSError):
            while rest:
                rest = rest[self._child.stdin.write(rest) :]

    def receive(self) -> dict[str, Any] | None:
        """Return the next line, or None if the command has ended."""
        assert self._child.stdout
        searched = 0
        while (end := self._unread.find(b"\n", searched)) < 0:
            searched = len(self._unread)
            self._unread += self._child.stdout.read(1 << 16)
            if len(self._unread) == searched:
                return None
        reply: dict[str, Any] = json.loads(self._unread[:end])
        del self._unread[: end + 1]
        return reply

    def last_words(self) -> str:
        """Say why the command has ended."""
        code = self._child.wait()
        self._messages.seek(0)
        said = self._messages.read().decode("utf-8", "replace").strip().removeprefix("minic: ")
        return said or f"the minic command ended with the code {code}"

    def close(self) -> None:
        if self.is_open:
            self._child.kill()
            self._child.wait()
            self.disown()

    def disown(self) -> None:
        """Let go of the pipes, which in a forked process are the parent's."""
        self.is_open, self._child.returncode = False, 0
        for file in self._child.stdin, self._child.stdout, self._messages:
            assert file
            file.close()


MOST_IDLE = 8
_idle: list[Process] = []  # pop and append are atomic, so threads need no lock
_all: "weakref.WeakSet[Process]" = weakref.WeakSet()


def borrow() -> Process:
    """Return a process that no other call has."""
    while True:
        try:
            process = _idle.pop()
        except IndexError:
            return Process()
        if process.is_alive():
            return process
        process.close()


def give_back(process: Process) -> None:
    if process.is_open and len(_idle) < MOST_IDLE:
        _idle.append(process)
    else:
        process.close()


@atexit.register
def _close_all() -> None:
    for process in list(_all):
        process.close()


def _disown_all() -> None:
    for process in list(_all):
        process.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
