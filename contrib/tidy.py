#!/usr/bin/env python3
"""Runs clang-tidy on every file of a build that has changed since it last passed."""

import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GCC_ONLY_FLAGS = ("-fno-unswitch-loops", "-fno-ivopts", "-fno-unroll-all-loops", "-Werror")


def own_files(source: Path, found: set[Path]) -> set[Path]:
    """Adds a source and the project's headers that it includes, however indirectly."""
    if source.is_file() and source not in found:
        found.add(source)
        for name in re.findall(r'^#include [<"](.+)[>"]', source.read_text(), re.MULTILINE):
            for folder in (source.parent, ROOT / "include", ROOT / "tests"):
                own_files(folder / name, found)
    return found


def units_of(entries: list[dict[str, str]]) -> dict[Path, str]:
    """Gives the command for each unit of the build, and for each example.

    Most of clang-tidy's time goes into the headers, which a unity build reads once for a folder.
    The kernel is compiled several times, and is checked once.
    """
    commands = {
        Path(entry["file"]): entry["command"]
        for entry in entries
        if "cmake_pch" not in entry["file"] and "_single.dir" not in entry["command"]
    }
    # The examples are projects of their own, and take the program's flags.
    program = ROOT / "source" / "main.cc"
    for example in (ROOT / "contrib" / "examples").glob("*/*.cc"):
        commands[example] = commands[program].replace(str(program), str(example))
    return commands


def passes(source: Path, command: str, stamps: Path) -> bool:
    # Clang cannot read the precompiled header of GCC.
    command = re.sub(r"-Winvalid-pch -include \S+", "", command)
    flags = [flag for flag in shlex.split(command)[1:] if flag not in (*GCC_ONLY_FLAGS, str(source))]
    digest = hashlib.sha256(command.encode())
    for path in [ROOT / ".clang-tidy", *sorted(own_files(source, set()))]:
        digest.update(path.read_bytes())
    stamp = stamps / digest.hexdigest()
    if stamp.exists():
        return True

    result = subprocess.run(
        ["clang-tidy", "--quiet", str(source), "--", *flags, "-w"], capture_output=True, text=True
    )
    if result.returncode == 0:
        stamp.touch()
    else:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder with compile_commands.json")
    build = parser.parse_args().build
    stamps = build / "tidy"
    stamps.mkdir(exist_ok=True)

    commands = units_of(json.loads((build / "compile_commands.json").read_text()))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda source: passes(source, commands[source], stamps), commands))
    print(f"clang-tidy: {sum(results)} of {len(results)} units pass")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
