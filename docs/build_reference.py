"""Builds the API reference in build-reference/, from every folder of public headers."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def doxygen(more_settings: str = "") -> subprocess.CompletedProcess[str]:
    folders = [ROOT / "include", *sorted(ROOT.glob("devices/**/include"))]
    listed = " ".join(str(folder.relative_to(ROOT)) for folder in folders)
    settings = (ROOT / "docs/Doxyfile").read_text(encoding="utf-8") + more_settings
    for key in ("INPUT", "STRIP_FROM_PATH", "STRIP_FROM_INC_PATH"):
        settings += f"{key} += {listed}\n"
    return subprocess.run(
        ["doxygen", "-"], cwd=ROOT, input=settings, capture_output=True, text=True, check=False
    )


if __name__ == "__main__":
    done = doxygen()
    print(done.stderr, end="", file=sys.stderr)
    sys.exit(done.returncode)
