"""Checks that includes run only downwards through the layers of docs/architecture.md."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INCLUDE = re.compile(r'^#include (?:<hart/|")(\w+)', re.M)

CORE = {"model", "frame", "commands", "link", "modem"}
HART = CORE | {"transport", "master", "ip", "audio", "client", "hart"}
MODBUS = {"model", "transport", "modbus"}
ALLOWED = {
    "model": {"model"},
    "transport": {"model", "transport"},
    "frame": {"model", "frame"},
    **{name: {"model", "frame", name} for name in ("commands", "link", "modem")},
    **{name: HART for name in HART - CORE - {"transport"}},
    "modbus": MODBUS,
    "ultima_opir5": MODBUS | {"devices", "ultima_opir5"},
    "devices": HART | {"devices"},
    "sim": HART | MODBUS | {"devices", "ultima_opir5", "sim"},
    "plant": HART | MODBUS | {"devices", "plant"},
    "cli": HART | MODBUS | {"devices", "sim", "plant", "cli"},
}


def layer_of(parts: tuple[str, ...]) -> str:
    if parts[0] != "devices":
        return Path(parts[2 if parts[0] == "include" else 1]).stem
    if "sim" in parts:
        return "sim"
    return "ultima_opir5" if parts[1] == "ultima_opir5" else "devices"


def main() -> int:
    faults = [
        f"{file.relative_to(ROOT)} is in {layer}, and must not include {used}"
        for top in ("include", "src", "devices")
        for file in sorted((ROOT / top).rglob("*.[ch]pp"))
        for layer in [layer_of(file.relative_to(ROOT).parts)]
        for used in INCLUDE.findall(file.read_text(encoding="utf-8"))
        if used in ALLOWED and used not in ALLOWED[layer]
    ]
    print("\n".join(faults) or "Every include runs downwards.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
