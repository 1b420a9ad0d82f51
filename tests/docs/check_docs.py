"""Checks that the docs' C++ samples are compiled, and their tables and output current.

Usage: check_docs.py HARTCTL [--update]

A console block after `<!-- run: ARGUMENTS -->` holds what hartctl prints for those arguments, and
` ; ` separates several runs. The runs of one page share an empty folder, in the page's order.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = re.compile(r"(?:<!-- from (\S+) -->\n)?```(?:cpp|(?<=-->\n```)cmake)\n(.*?)```", re.S)
TABLE = re.compile(r"(<!-- commands: (\S+) -->\n).*?(<!-- end -->)", re.S)
RUN = re.compile(r"(<!-- run: (.*?) -->\n```console\n).*?(```)", re.S)
LINK = re.compile(r"\]\(([^)#:]+)[)#]")


def unindented(code: str) -> str:
    return "\n".join(line.strip() for line in code.strip().splitlines())


def command_table(hartctl: str, device: str) -> str:
    listing = subprocess.check_output([hartctl, "commands", "--device", device, "--json"])
    rows = ["| # | Name | Effect | Does | Request |", "|---|---|---|---|---|"]
    for command in json.loads(listing):
        if device != "generic" and command["standard"]:
            continue
        fields = ", ".join(
            f"[{field['name']}]" if field["optional"] else field["name"]
            for field in command["request"]
        )
        cells = [command["number"], f"`{command['name']}`", command["effect"], command["summary"]]
        rows.append("| " + " | ".join(map(str, [*cells, fields])) + " |")
    return "\n".join(rows) + "\n"


def transcript(hartctl: str, words: str, folder: str) -> str:
    ended = subprocess.run(
        [hartctl, *shlex.split(words)],
        cwd=folder,
        env={name: value for name, value in os.environ.items() if not name.startswith("HART_")},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    return f"$ hartctl {words}\n{ended.stdout}"


def with_output(text: str, hartctl: str) -> str:
    with tempfile.TemporaryDirectory() as folder:

        def block(found: re.Match[str]) -> str:
            runs = [transcript(hartctl, words, folder) for words in found[2].split(" ; ")]
            return found[1] + "".join(runs) + found[3]

        return RUN.sub(block, text)


def faults_of(page: Path, hartctl: str, update: bool) -> list[str]:
    text = page.read_text(encoding="utf-8")
    faults = [f"broken link to {to}" for to in LINK.findall(text) if not (page.parent / to).exists()]
    for source, code in SAMPLE.findall(text):
        if not source or unindented(code) not in unindented((ROOT / source).read_text()):
            faults.append(f"this sample is no excerpt of a compiled file:\n{code}")
    current = TABLE.sub(lambda found: found[1] + command_table(hartctl, found[2]) + found[3], text)
    current = with_output(current, hartctl)
    if current != text and update:
        page.write_text(current, encoding="utf-8")
    elif current != text:
        faults.append("a command table or some output is out of date: run this check with --update")
    return faults


def main() -> int:
    faults = [
        f"{page.relative_to(ROOT)}: {fault}"
        for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
        for fault in faults_of(page, os.path.abspath(sys.argv[1]), "--update" in sys.argv)
    ]
    print("\n".join(faults) or "The docs are current.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
