"""A Windows Python for the `windows_python` fixture. Off Windows it runs under wine."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

from tests.support.wine import Wine, windows_path


@dataclass(frozen=True)
class WindowsPython:
    program: Path
    wine: Wine | None = None
    """None on Windows itself."""

    def run(self, *arguments, timeout=600):
        """Run python.exe with these arguments; a Path among them is respelt for Windows."""
        command = [self.program, "-X", "utf8"]
        if self.wine:
            words = (windows_path(one) if isinstance(one, Path) else one for one in arguments)
            self.wine.start_com()
            done = self.wine.execute(*command, *words, timeout=timeout)
        else:
            done = subprocess.run(
                [*command, *arguments],
                input="",
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=timeout,
                check=False,
            )
        assert done.returncode == 0, done.stdout + done.stderr
        return done
