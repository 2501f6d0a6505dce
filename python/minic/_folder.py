"""The files of one call."""

import os
import tempfile
from pathlib import Path

IN_MEMORY = f"{os.sep}<memory>{os.sep}"
LONGEST_IN_MEMORY = 1 << 17


class Folder:
    """Small files go to the command with the call. A folder on disk is made only for others."""

    def __init__(self) -> None:
        self.files: dict[str, str] = {}
        self._on_disk: tempfile.TemporaryDirectory[str] | None = None

    def __truediv__(self, name: str) -> Path:
        self._on_disk = self._on_disk or tempfile.TemporaryDirectory(prefix="minic")
        return Path(self._on_disk.name, name)

    def put(self, name: str, text: str) -> str:
        """Return the path of a new file."""
        if len(text) > LONGEST_IN_MEMORY:
            (self / name).write_text(text, "utf-8")
            return str(self / name)
        self.files[IN_MEMORY + name] = text
        return IN_MEMORY + name

    def holds(self, path: str) -> bool:
        return self._on_disk is not None and path.startswith(self._on_disk.name)

    def hide(self, message: str) -> str:
        """Leave only the names of its files."""
        message = message.replace(IN_MEMORY, "")
        return message.replace(self._on_disk.name + os.sep, "") if self._on_disk else message

    def remove(self) -> None:
        if self._on_disk:
            self._on_disk.cleanup()
