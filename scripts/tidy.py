"""Runs clang-tidy on the given sources, skipping those that already passed with the same input."""

import argparse
import functools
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
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "exadevs" / "tidy"
MUST_NOT_COMPILE = ROOT / "tests" / "compile_fail"
# The commands are GCC's, and the build already reports compiler warnings.
TIDY = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "--extra-arg=-w"]


def run(command, folder=ROOT):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")


@functools.cache
def content_hash(path):
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


def sources_of(unit):
    """The unit's own file, or those that it includes if it is one of CMake's batches."""
    file = Path(unit["file"])
    if file.parent.name != "Unity":
        return {file.resolve()}
    return {Path(name).resolve() for name in re.findall(r'#include "(.*)"', file.read_text())}


def fingerprint(unit):
    """A hash of all that decides the verdict on a unit, or None if it cannot be preprocessed."""
    command = shlex.split(unit["command"])
    output = command.index("-o")
    del command[output : output + 2]
    rule = run([*command, "-M"], unit["directory"])
    if rule.returncode != 0:
        return None
    inputs = [Path(unit["directory"], name) for name in shlex.split(rule.stdout.replace("\\\n", ""))]
    configs = [folder / ".clang-tidy" for folder in Path(unit["file"]).parents]
    files = [*inputs[1:], *filter(Path.exists, configs), __file__]
    parts = [run(["clang-tidy", "--version"]).stdout, *command, *map(content_hash, files)]
    # Without the project's own location, all checkouts share their results.
    return hashlib.sha256("\0".join(parts).replace(str(ROOT), "").encode()).hexdigest()


def check(unit, build):
    key = fingerprint(unit)
    if key and (PASSED / key).exists():
        return "unchanged"
    result = run([*TIDY, "-p", build, unit["file"]])
    if result.returncode != 0:
        # Name each header where it lives, not by its link in the build folder.
        report = re.sub(r"^/[^:\n]+", lambda path: os.path.realpath(path[0]), result.stdout, flags=re.M)
        print(report or result.stderr, end="", flush=True)
        return "failed"
    if key:
        (PASSED / key).touch()
    return "passed"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, required=True)
    parser.add_argument("files", type=Path, nargs="+")
    options = parser.parse_args()

    database = json.loads((options.build / "compile_commands.json").read_text())
    wanted = {path.resolve() for path in options.files if path.suffix == ".cpp"}
    wanted = {source for source in wanted if not source.is_relative_to(MUST_NOT_COMPILE)}
    units = [unit for unit in database if sources_of(unit) & wanted]
    for source in sorted(wanted.difference(*map(sources_of, units))):
        print(f"clang-tidy: skipping {source}, which no target compiles")

    PASSED.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(options.jobs) as pool:
        verdicts = list(pool.map(lambda unit: check(unit, options.build.resolve()), units))
    counts = (f"{verdicts.count(kind)} {kind}" for kind in ("passed", "unchanged", "failed"))
    print("clang-tidy:", ", ".join(counts))
    return int("failed" in verdicts)


if __name__ == "__main__":
    sys.exit(main())
