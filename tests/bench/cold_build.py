#!/usr/bin/env python3
"""Compares the CPU time of building release 1.0 and the working tree from nothing, without ccache.

It builds three things of each: hartctl as `./run demo` does, the README's first program against the
installed library, and that program with the library through FetchContent and no build type.
The status is 1 if a ratio misses its bar.
"""

import argparse
import io
import os
import resource
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RELEASE = "b07040d"
BARS = {"demo": 0.7, "installed": 0.5, "fetched": 0.5}
TITLES = {
    "demo": "hartctl, as ./run demo builds it",
    "installed": "first program, library installed",
    "fetched": "first program, by FetchContent",
}

# Both first programs are built by this same project, so that only libhart differs.
CONSUMER = """\
cmake_minimum_required(VERSION 3.25)
project(first_reading LANGUAGES CXX)
if(LIBRARY_SOURCE)
  include(FetchContent)
  FetchContent_Declare(hart SOURCE_DIR ${LIBRARY_SOURCE})
  FetchContent_MakeAvailable(hart)
else()
  find_package(hart REQUIRED)
endif()
add_executable(first_reading ${PROGRAM})
target_link_libraries(first_reading PRIVATE ${LIBRARY})
"""


@dataclass
class Version:
    """A source tree, its first program, and the target that the program links."""

    source: Path
    program: Path
    library: str
    scratch: Path


def cpu_seconds(*command: str | Path, cwd: Path | None = None) -> float:
    """Runs a command, and gives the user and system time of all its processes."""
    environment = {**os.environ, "CCACHE_DISABLE": "1"}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        command, cwd=cwd, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        text=True, check=False,
    )
    if done.returncode != 0:
        sys.exit(f"{done.stdout}\nfailed: {' '.join(map(str, command))}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def build(tree: Path, *targets: str) -> float:
    jobs = str(os.cpu_count() or 1)
    return cpu_seconds("cmake", "--build", tree, "--parallel", jobs, "--target", *targets)


def build_demo(version: Version) -> float:
    tree = version.scratch / "demo"
    configuring = cpu_seconds(
        "cmake", "--preset", "release", "-B", tree, "-DCMAKE_CXX_COMPILER_LAUNCHER=",
        "-DHART_STRICT_WARNINGS=OFF", cwd=version.source,
    )
    return configuring + build(tree, "hartctl")


def configure_program(version: Version, name: str, library_option: str) -> tuple[Path, float]:
    project = version.scratch / name
    project.mkdir(parents=True)
    (project / "CMakeLists.txt").write_text(CONSUMER, encoding="utf-8")
    tree = project / "build"
    return tree, cpu_seconds(
        "cmake", "-G", "Ninja", "-S", project, "-B", tree, library_option,
        f"-DPROGRAM={version.program}", f"-DLIBRARY={version.library}",
    )


def build_installed(version: Version) -> float:
    """Counts compiling and linking the one file. It installs what `build_demo` has built."""
    prefix = version.scratch / "prefix"
    cpu_seconds("cmake", "-DHART_BUILD_EXAMPLES=OFF", version.scratch / "demo")
    build(version.scratch / "demo", "all")
    cpu_seconds("cmake", "--install", version.scratch / "demo", "--prefix", prefix)
    tree, _ = configure_program(version, "installed", f"-DCMAKE_PREFIX_PATH={prefix}")
    times = []
    for _ in range(5):  # So short a build is easily disturbed.
        build(tree, "clean")
        times.append(build(tree, "first_reading"))
    return min(times)


def build_fetched(version: Version) -> float:
    tree, configuring = configure_program(version, "fetched", f"-DLIBRARY_SOURCE={version.source}")
    return configuring + build(tree, "all")


def unpack_release(folder: Path) -> None:
    archive = subprocess.run(
        ["git", "archive", RELEASE], cwd=ROOT, stdout=subprocess.PIPE, check=False
    )
    if archive.returncode != 0:
        sys.exit(f"commit {RELEASE} is not in this clone; `git fetch --unshallow` may help")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder)


def linked_by(project: Path) -> str:
    """The libhart targets that an example's CMakeLists.txt links, as a CMake list."""
    linking = project.read_text(encoding="utf-8").partition("target_link_libraries(")[2]
    return ";".join(word for word in linking.partition(")")[0].split() if word.startswith("hart::"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("builds", nargs="*", help=f"some of {', '.join(BARS)}; all by default")
    wanted = set(parser.parse_args().builds or BARS)
    if not wanted <= set(BARS):
        parser.error(f"the builds are {', '.join(BARS)}")
    if "installed" in wanted:
        wanted.add("demo")
    example = ROOT / "examples/first_reading"
    library = linked_by(example / "CMakeLists.txt")
    missed = False
    with tempfile.TemporaryDirectory(prefix="hart-cold-build-") as name:
        scratch = Path(name)
        released = scratch / "source"
        unpack_release(released)
        old = Version(released, released / "examples/first_reading.cpp", "hart::sim", scratch / "old")
        new = Version(ROOT, example / "main.cpp", library, scratch / "new")
        print(f"{'CPU seconds':34}{'1.0':>8}{'today':>8}{'ratio':>7}{'bar':>6}", flush=True)
        builds = {"demo": build_demo, "installed": build_installed, "fetched": build_fetched}
        for key, measure in builds.items():
            if key not in wanted:
                continue
            before, now = measure(old), measure(new)
            over = now / before > BARS[key]
            missed |= over
            figures = f"{before:8.1f}{now:8.1f}{now / before:7.2f}{BARS[key]:6.2f}"
            print(f"{TITLES[key]:34}{figures}{'  missed' if over else ''}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
