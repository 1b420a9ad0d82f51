"""Checks that Doxygen builds the reference without a warning, and that no contract is missing.

Each public type, concept, alias, constant and function needs one, and so do the protected ones of
a class that users derive from. `needs_contract` has the exceptions.
"""

import re
import runpy
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

ROOT = Path(__file__).resolve().parents[2]

# The `command` and `procedure` concepts say what these are, in every struct that has an `info`.
CONVENTIONAL = {"info", "reply", "outcome", "run"}


def run_doxygen(output: Path) -> list[str]:
    """Builds the reference with its XML under `output`, and gives the warnings."""
    builder = runpy.run_path(str(ROOT / "docs/build_reference.py"))
    done = builder["doxygen"](
        f'OUTPUT_DIRECTORY = "{output}"\nGENERATE_XML = YES\nXML_PROGRAMLISTING = NO\n'
    )
    warnings = list(dict.fromkeys(done.stderr.splitlines()))
    if done.returncode != 0 and not warnings:
        warnings.append(f"doxygen ended with status {done.returncode}")
    return warnings


def text_of(element: Element, tag: str) -> str:
    found = element.find(tag)
    return "" if found is None else "".join(found.itertext()).strip()


def has_contract(declared: Element) -> bool:
    return bool(text_of(declared, "briefdescription") or text_of(declared, "detaileddescription"))


def is_special(function: Element, owner: str) -> bool:
    """Whether it is a destructor, or a default, copy or move constructor or assignment."""
    name = text_of(function, "name")
    types = [text_of(parameter, "type") for parameter in function.findall("param")]
    copies = len(types) == 1 and re.fullmatch(rf"(const )?{owner} ?&&?", types[0]) is not None
    return name == f"~{owner}" or (name in (owner, "operator=") and (copies or not types))


def needs_contract(member: Element, owner: Element) -> bool:
    """False where the name says it all, or a base class or a concept has the contract."""
    name = text_of(member, "name")
    if member.get("prot") == "private" or name == "operator==":
        return False
    if owner.get("kind") not in ("class", "struct"):
        return True
    if member.get("kind") == "variable" and member.get("static") == "no":
        return False
    if member.get("kind") == "friend" and not text_of(member, "argsstring"):
        return False
    if name == "describe" or (name in CONVENTIONAL and has_info(owner)):
        return False
    overrides = re.search(r"\boverride\b", text_of(member, "argsstring"))
    return not overrides and not is_special(member, text_of(owner, "compoundname").split("::")[-1])


def has_info(compound: Element) -> bool:
    """Whether it has a member `info`, of its own or inherited, as commands and procedures do."""
    members = compound.findall("listofallmembers/member")
    return compound.get("kind") == "struct" and any(text_of(m, "name") == "info" for m in members)


def declarations(xml: Path) -> Iterator[tuple[str, Element]]:
    """Everything that needs a contract, with its full name."""
    compounds = [
        compound
        for file in sorted(xml.glob("*.xml"))
        for compound in ElementTree.parse(file).findall("compounddef")
    ]
    with_info = {text_of(found, "compoundname") for found in compounds if has_info(found)}
    for compound in compounds:
        if compound.get("prot") == "private":
            continue
        name = text_of(compound, "compoundname")
        outer, _, last = name.rpartition("::")
        is_type = compound.get("kind") in ("class", "struct", "union", "concept")
        if is_type and not (last in CONVENTIONAL and outer in with_info):
            yield name, compound
        for member in compound.iter("memberdef"):
            if needs_contract(member, compound):
                yield f"{name}::{text_of(member, 'name')}", member


def place_of(declared: Element) -> tuple[str, int]:
    """Its header from the repository's root, where Doxygen gives it as it is included."""
    location = declared.find("location")
    assert location is not None
    included = location.attrib["file"]
    header = next(ROOT.glob(f"devices/**/include/{included}"), ROOT / "include" / included)
    return str(header.relative_to(ROOT)), int(location.attrib["line"])


def main() -> int:
    with tempfile.TemporaryDirectory() as output:
        try:
            faults = run_doxygen(Path(output))
        except FileNotFoundError:
            print("doxygen is not installed")
            return 1
        checked = list(declarations(Path(output) / "xml"))
    bare = sorted((place_of(found), name) for name, found in checked if not has_contract(found))
    faults += [f"{file}:{line}: {name} has no contract" for (file, line), name in bare]
    if not checked:
        faults.append("doxygen found no declarations")
    print("\n".join(faults) or f"All {len(checked)} public declarations have their contracts.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
