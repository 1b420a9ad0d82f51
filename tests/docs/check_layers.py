"""Checks the includes against the floors of docs/architecture.md.

A file may include its own room and the rooms on lower floors. Rooms on one floor do not know each
other, and every file must be in a room.
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INCLUDE = re.compile(r'^#include (?:<(hart/[\w/]+\.hpp)>|"([\w/.]+)")', re.M)
GENERATED = {"instrument_list.hpp"}

# From the top down. Each room has its folders under src/, and then its public headers.
FLOORS: list[dict[str, str]] = [
    {"hartctl": "cli/"},
    {"connection": "connection/ hart/connection hart/async_connection"},
    {
        "plant": "plant/ hart/plant/",
        "analysis": "analysis/ hart/analysis/",
        "catalogue": "catalogue/ hart/sim/links hart/sim/modbus_bus",
        "serve": "serve/ hart/ip/server",
    },
    {"registry": "devices/registry hart/devices.hpp"},
    {"instruments": ""},
    {"shared instrument parts": ""},
    {"either link": "links/either/"},
    {
        "HART links": "links/hart/ hart/client hart/master.hpp hart/hart",
        "Modbus links": "links/modbus/ hart/modbus/client hart/modbus/master",
    },
    {"HART-IP": "ip/ hart/ip/", "sound card": "audio/", "simulated loop": "sim/ hart/sim/"},
    {"master": "master/ hart/master/", "RTU engine": "modbus/ hart/modbus/"},
    {
        "commands": "commands/ hart/commands/",
        "token passing": "link/ hart/link/",
        "modem": "modem/ hart/modem/",
        "transport": "transport/ hart/transport/",
    },
    {"frame": "frame/ hart/frame/"},
    {"guard": "model/guard/ hart/model/guard"},
    {"plugins": "model/plugins/ hart/model/"},
    {
        "fields": "model/fields/ hart/model/codec hart/model/field hart/model/unit "
        "hart/model/detail/field_visitor hart/model/detail/scalar",
        "tasks": "model/tasks/ hart/model/task hart/model/scheduler hart/model/virtual_clock "
        "hart/model/clean_up hart/model/detail/task_promise",
    },
    {
        "text": "model/text/ hart/model/text hart/model/error hart/model/bytes hart/model/format "
        "hart/model/value"
    },
]
HEIGHT = {room: -depth for depth, floor in enumerate(FLOORS) for room in floor}
PREFIXES = {
    prefix: room for floor in FLOORS for room, all in floor.items() for prefix in all.split()
}

# Modbus links by itself, with nothing of HART.
MODBUS = {"RTU engine", "Modbus links"}
BELOW_MODBUS = {"transport", "guard", "plugins", "fields", "tasks", "text"}


def room_of(file: Path) -> tuple[str, int]:
    """The room's name and height. Each folder of devices/ is a room."""
    parts = file.relative_to(ROOT).parts
    if parts[0] == "devices" and len(parts) > 2 and parts[1] != "include":
        is_instrument = (ROOT / "devices" / parts[1] / "plugin.cpp").exists()
        return parts[1], HEIGHT["instruments" if is_instrument else "shared instrument parts"]
    name = "/".join(parts).removeprefix("src/").rpartition("include/")[2]
    matches = [prefix for prefix in PREFIXES if name.startswith(prefix)]
    if not matches:
        sys.exit(f"{file.relative_to(ROOT)} is in no room")
    room = PREFIXES[max(matches, key=len)]
    return room, HEIGHT[room]


def resolve(name: str, includer: Path) -> Path:
    folders = [includer.parent, ROOT / "src", ROOT / "devices", ROOT / "include"]
    for folder in [*folders, *ROOT.glob("devices/**/include")]:
        if (folder / name).is_file():
            return (folder / name).resolve()
    sys.exit(f"{includer.relative_to(ROOT)} includes {name}, which does not exist")


def faults_of(file: Path) -> list[str]:
    room, height = room_of(file)
    faults = []
    for public, private in INCLUDE.findall(file.read_text(encoding="utf-8")):
        if private in GENERATED:
            continue
        other, other_height = room_of(resolve(public or private, file))
        is_hart = room in MODBUS and other not in MODBUS | BELOW_MODBUS
        if other != room and (other_height >= height or is_hart):
            faults.append(
                f"{file.relative_to(ROOT)} ({room}) must not include {public or private} ({other})"
            )
    return faults


def main() -> int:
    faults = [
        fault
        for top in ("include", "src", "devices")
        for file in sorted((ROOT / top).rglob("*.[ch]pp"))
        for fault in faults_of(file)
    ]
    print("\n".join(faults) or "Every include runs downwards.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
