"""Prints a header as Doxygen should see it, with every line where it was.

The headers are written for people who read them as they are, and hold no Doxygen markup.

Usage: reference_filter.py HEADER
"""

import re
import sys
from pathlib import Path

# The plain comment that opens a header, before its first namespace or include.
FILE_COMMENT = re.compile(r"^\n((?:// .*\n)+)(?=namespace |#include )", re.M)
# Those of fmt's and Boost's templates, each of which Doxygen would warn of.
SPECIALISATIONS = re.compile(
    r"^(?:///.*\n)*template <.*\n(?:  .*\n)?struct (?:fmt|boost)::(?:.*\n)*?(?:.*\{\};|\};)$", re.M
)
SECTION = re.compile(r"(?:(?<=///)|(?<=\.)) (Errors|Cancellation|Completion):")
STRUCT_WITH_INFO = re.compile(
    r"(?P<comment>(?:^///.*\n)*)"
    r"(?P<head>^(?:template .*\n)?struct [^;{]*\{\n)"
    r"(?P<info>  static constexpr (?P<kind>command|procedure)_info info\b(?:\"[^\"]*\"|[^\";])*;)",
    re.M,
)
REGISTER = re.compile(r"detail::(?:reads|writes)\(\s*(0x\w+)")


def with_summary(found: re.Match[str]) -> str:
    """Opens the comment of a command or procedure with the summary in its `info`."""
    strings = re.findall(r'"([^"]*)"', found["info"])
    if len(strings) < 2:
        return found[0]
    name, summary = strings[:2]
    brief = f"{summary}."
    if found["kind"] == "procedure":
        brief += f" This is `hartctl run {name}`."
    elif register := REGISTER.search(found["info"]):
        brief += f" Register {register[1]}."
    if not found["comment"]:
        return f"/** {brief} */ {found[0]}"
    rest = found["comment"].removeprefix("///").removeprefix(f" {summary}.")
    return f"/// {brief}{rest}{found['head']}{found['info']}"


def as_file_comment(found: re.Match[str]) -> str:
    """Names are given in full, since Doxygen looks them up from outside any namespace."""
    words = re.sub(r"^//", "///", found[1], flags=re.M)
    return "/// \\file\n" + re.sub(r"`(?!hart::)(\w+::)", r"`hart::\1", words)


def filtered(header: Path) -> str:
    text = header.read_text(encoding="utf-8")
    text = SPECIALISATIONS.sub(lambda found: "\n" * found[0].count("\n"), text)
    text = FILE_COMMENT.sub(as_file_comment, text, count=1)
    text = STRUCT_WITH_INFO.sub(with_summary, text)
    return SECTION.sub(r" \\section_of{\1}", text)


if __name__ == "__main__":
    sys.stdout.buffer.write(filtered(Path(sys.argv[1])).encode())
