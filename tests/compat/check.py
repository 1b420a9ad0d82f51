"""Checks today's library and hartctl against the examples, tests and files of release 1.0."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tomllib
import unittest
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
RELEASE = "b07040d"
JOBS = str(os.cpu_count() or 1)


def run(*command: str | Path, quiet: bool = False) -> None:
    if subprocess.run(command, stdout=subprocess.DEVNULL if quiet else None, check=False).returncode != 0:
        sys.exit(f"compat: this failed: {' '.join(map(str, command))}")


def link(name: Path, target: Path) -> None:
    name.parent.mkdir(parents=True, exist_ok=True)
    name.unlink(missing_ok=True)
    name.symlink_to(target)


def extract_release(release: Path) -> None:
    """Leaves out 1.0's headers and sources, so that nothing can use them by mistake."""
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE, "examples", "tests"],
                             capture_output=True, check=False)
    if archive.returncode != 0:
        sys.exit(f"compat: release 1.0 is commit {RELEASE}, which this copy's git history lacks.\n"
                 "In a shallow clone, run `git fetch --unshallow` first.")
    shutil.rmtree(release, ignore_errors=True)
    release.mkdir(parents=True)
    subprocess.run(["tar", "-x", "-C", release], input=archive.stdout, check=True)


def is_public(source: Path, tests: Path) -> bool:
    """Whether a file, with the test headers that it includes, keeps clear of src/ and of `detail`."""
    text = source.read_text()
    if re.search(r"\bdetail::|::detail\b|/detail/", text):
        return False
    for name in re.findall(r'^#include "(.+)"', text, re.MULTILINE):
        header = next((folder / name for folder in (source.parent, tests) if (folder / name).exists()), None)
        if header is None or not is_public(header, tests):
            return False
    return True


def library_tests(tests: Path) -> Iterator[str]:
    """A CMake call for each folder's public tests, with the targets that 1.0 linked them to."""
    folders = dict(re.findall(r"^hart_add_tests\((\S+) (.*hart::.*)\)", (tests / "CMakeLists.txt").read_text(),
                              re.MULTILINE))
    folders |= {f"devices/{folder.name}": "hart::sim hart::plant" for folder in sorted(tests.glob("devices/*"))}
    for folder, libraries in folders.items():
        sources = sorted((tests / folder).glob("*.cpp"))
        public = [f'"{source}"' for source in sources if is_public(source, tests)]
        print(f"{folder}: {len(public)} of {len(sources)} test files use the public interface alone", flush=True)
        if public:
            yield f"add_library_tests({Path(folder).name} SOURCES {' '.join(public)} LIBRARIES {libraries})"


def cli_tests(suite: unittest.TestSuite) -> Iterator[str]:
    for test in suite:
        yield from cli_tests(test) if isinstance(test, unittest.TestSuite) else [f"add_cli_test({test.id()})"]


def prepare(today: Path, tree: Path, quick: bool) -> None:
    """Installs today's build in `tree`, and builds 1.0's programs against it."""
    release, prefix, programs = tree / "1.0", tree / "prefix", tree / "build/bin"
    extract_release(release)
    shutil.rmtree(prefix, ignore_errors=True)
    run("cmake", "--install", today, "--prefix", prefix, quiet=True)

    # Today's parts go where 1.0's tests look for them.
    link(programs / "hartctl", prefix / "bin/hartctl")
    link(programs / "audio_peer", today / "bin/audio_peer")
    link(release / "src/cli/completion.bash", prefix / "share/bash-completion/completions/hartctl")
    link(release / "src/cli/hartctl.1", prefix / "share/man/man1/hartctl.1")
    link(tree / "shared", ROOT.parent / "shared")
    for added in HERE / "test_files.py", ROOT / "tests/cli/test_examples.py":
        shutil.copy(added, release / "tests/cli")
    shutil.copytree(HERE / "backups", release / "tests/fixtures/backups")

    os.environ["PROGRAM_DIR"] = str(programs)
    calls = list(cli_tests(unittest.defaultTestLoader.discover(str(release / "tests/cli"))))
    calls += [] if quick else library_tests(release / "tests")
    (tree / "selection.cmake").write_text("\n".join(calls) + "\n")
    run("cmake", "-S", HERE, "-B", tree / "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}",
        f"-DRELEASE={release}", f"-DSELECTION={tree}/selection.cmake", "-DCMAKE_CXX_COMPILER_LAUNCHER=ccache",
        "-DCMAKE_CXX_FLAGS=-O0 -D_GLIBCXX_ASSERTIONS", quiet=True)
    run("cmake", "--build", tree / "build", "--parallel", JOBS, "--", "-k", "0")


def run_tests(tree: Path) -> dict[str, tuple[str, str]]:
    """Each test's outcome and output. The outcome is "passed", "skipped", or CTest's word for the failure."""
    report = tree / "results.xml"
    report.unlink(missing_ok=True)
    subprocess.run(["ctest", "--test-dir", tree / "build", "--parallel", JOBS, "--output-junit", report,
                    "--test-output-size-failed", "1000000"],
                   capture_output=True, check=False)
    if not report.exists():
        sys.exit("compat: CTest could not run the tests")
    results = {}
    for case in ElementTree.parse(report).iter("testcase"):
        outcome = "passed"
        if (trouble := case.find("*[@message]")) is not None:
            outcome = "skipped" if trouble.attrib["message"].startswith("SKIP_") else trouble.attrib["message"]
            outcome = outcome or "Failed"
        results[case.attrib["name"]] = outcome, case.findtext("system-out", "")
    return results


def judge(results: dict[str, tuple[str, str]], corrected: dict[str, str]) -> Iterator[str]:
    """The faults. A listed test must fail, and at the assertion that the list quotes."""
    for name in sorted(corrected.keys() - results.keys()):
        yield f"{name} is listed as corrected, but 1.0 has no such public test"
    for name, (outcome, output) in results.items():
        if outcome == "passed" and name in corrected:
            yield f"{name} is listed as corrected, but it passes"
        elif outcome not in ("passed", "skipped") and not (name in corrected and corrected[name] in output):
            listed = ", though not in the way that is listed" if name in corrected else ""
            yield f"{name}: {outcome}{listed}\n{output}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("today", type=Path, help="today's build tree")
    parser.add_argument("tree", type=Path, help="the folder to work in")
    parser.add_argument("extent", nargs="?", choices=["quick"], help="leave out the library's own tests")
    given = parser.parse_args()
    quick, tree = given.extent == "quick", given.tree.resolve()

    corrections = tomllib.loads((HERE / "corrected.toml").read_text()).get("correction", [])
    if not all(each.get("reason") and all(each["tests"].values()) for each in corrections):
        sys.exit("compat: each entry in corrected.toml needs a reason, and each test a quote from its failure")
    corrected = {name: quote for each in corrections for name, quote in each["tests"].items()
                 if not quick or name.startswith("cli.")}

    prepare(given.today.resolve(), tree, quick)
    results = run_tests(tree)
    faults = list(judge(results, corrected)) if results else ["no test ran"]
    outcomes = [outcome for outcome, _ in results.values()]
    print(*faults, f"{len(corrected)} of 1.0's tests are listed as asserting a result since corrected.", sep="\n")
    print(f"compat: {outcomes.count('passed')} passed, {len(faults)} failed, {outcomes.count('skipped')} skipped")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
