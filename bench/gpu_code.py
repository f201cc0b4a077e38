#!/usr/bin/env python3
"""Compiles the `group` kernel of the paper's chain for GPUs, prints what the code needs, and fails
if that is over budget. Exits with 77 if a tool is missing. Nothing here is a timing.

nvidia  Clang and libclc to PTX, then ptxas for sm_86 where it is installed
amd     Clang and libclc for gfx906
counts  the operations that Oclgrind executes in one step"""
import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from measuring import SOURCE, Failure, table

MOST_REGISTERS = {"single": 80, "double": 128}
MOST_BARRIERS = 3
MISSING_TOOL = 77
ARITHMETIC = re.compile(r"f(add|sub|mul|div)|call llvm\.fmuladd|call \w*(rint|sqrt)")


class MissingTool(Exception):
    pass


def tool(*names: str) -> str:
    for name in names:
        if found := shutil.which(name):
            return found
    raise MissingTool(names[0])


def run(*command: object, feed: str = "") -> str:
    done = subprocess.run([str(word) for word in command], input=feed, text=True, check=False,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        raise Failure(f"{command[0]} failed:\n{done.stdout}")
    return done.stdout


def number(pattern: str, text: str) -> int:
    if not (found := re.search(pattern, text)):
        raise Failure(f"nothing in the tool's output matches '{pattern}'")
    return int(found[1])


def assembly(build: Path, vendor: str, precision: str, library: str, *target: str) -> str:
    options, source = run(build / "bench" / "kernel_source", vendor, "precision",
                          precision).split("\n", 1)
    bitcode = Path("/usr/lib/clc", library)
    if not bitcode.exists():
        raise MissingTool("libclc")
    return run(tool("clang-15", "clang-19", "clang-18", "clang-20"), "-x", "cl", *options.split(),
               "-Xclang", "-finclude-default-header", "-O3", "-S", *target, "-Xclang",
               "-mlink-builtin-bitcode", "-Xclang", bitcode, "-o", "-", "-", feed=source)


def barriers_per_turn(ptx: str) -> int:
    """Of the innermost loop that has any, which is the Newton iteration."""
    lines = [line.split("//")[0].strip() for line in ptx.splitlines()]
    labels = {line[:-1]: i for i, line in enumerate(lines) if line.endswith(":")}
    barriers = {i for i, line in enumerate(lines) if line.startswith("bar.sync")}

    def next_barriers(start: int) -> set[int]:
        seen, pending = set(), [start + 1]
        while pending:
            at = pending.pop()
            if at in seen or at >= len(lines):
                continue
            seen.add(at)
            if jump := re.search(r"\bbra(?:\.uni)?\s+(\S+);", lines[at]):
                pending.append(labels[jump[1]])
            if at not in barriers and not lines[at].startswith(("bra", "ret")):
                pending.append(at + 1)
        return seen & barriers

    following = {barrier: next_barriers(barrier) for barrier in barriers}
    reached = following
    for length in range(1, len(barriers) + 1):
        if any(barrier in reached[barrier] for barrier in barriers):
            return length
        reached = {barrier: set().union(*(following[other] for other in others))
                   for barrier, others in reached.items()}
    raise Failure("no loop in the PTX has a barrier")


# What was measured, and its budget if it has one.
Facts = dict[str, tuple[float, float | None]]


def nvidia(build: Path, precision: str, folder: Path) -> Facts:
    ptx = assembly(build, "nvidia", precision, "nvptx64--nvidiacl.bc", "--target=nvptx64--nvidiacl",
                   "-march=sm_86", "-Xclang", "-target-feature", "-Xclang", "+ptx71")
    facts: Facts = {
        "Barriers an iteration": (barriers_per_turn(ptx), MOST_BARRIERS),
        "Instructions on doubles": (len(re.findall(r"\.f64\b", ptx)),
                                    0 if precision == "single" else None),
        "Private arrays": (ptx.count(".local"), 0)}
    try:
        ptxas = tool("ptxas", "/usr/local/cuda/bin/ptxas")
    except MissingTool:
        print("Registers are not counted: ptxas, of NVIDIA's CUDA toolkit, is missing.\n")
        return facts
    (folder / "kernel.ptx").write_text(ptx)
    log = run(ptxas, "-v", "-arch=sm_86", folder / "kernel.ptx", "-o", folder / "kernel.cubin")
    return {**facts, "Registers": (number(r"Used (\d+) registers", log), MOST_REGISTERS[precision]),
            "Bytes spilled": (number(r"(\d+) bytes spill stores", log), 0),
            "Bytes of stack": (number(r"(\d+) bytes stack frame", log), 0),
            "Bytes of local memory": (number(r"(\d+) bytes smem", log), 32768)}


def amd(build: Path, precision: str, _folder: Path) -> Facts:
    code = assembly(build, "amd", precision, "amdgcn--amdhsa.bc", "--target=amdgcn-amd-amdhsa",
                    "-mcpu=gfx906", "-nogpulib")
    only_in_double = 0 if precision == "single" else None
    return {"Vector registers": (number(r"NumVgprs: (\d+)", code), None),
            "Vector registers spilled": (number(r"vgpr_spill_count: +(\d+)", code), 0),
            "Scalars kept in vector lanes": (number(r"sgpr_spill_count: +(\d+)", code),
                                             only_in_double),
            "Bytes of scratch": (number(r"ScratchSize: (\d+)", code), 0),
            "Instructions on doubles": (len(re.findall(r"\bv_\w+_f64", code)), only_in_double),
            "Bytes of local memory": (number(r"LDSByteSize: (\d+)", code), 32768)}


def counts(build: Path, precision: str, folder: Path) -> Facts:
    """The difference between two runs leaves out the start, the audits and the guard."""
    def executed(steps: int) -> Counter[str]:
        log = run(tool("oclgrind"), "--inst-counts", "--build-options", "-Dalways_inline=noinline",
                  build / "supra", "map", "--omega", 0.9, "--amplitude", 1, "--duration",
                  steps * 0.05, "--precision", precision, "--kernel", "group", "--no-plot",
                  "--quiet", "--force", "-o", folder / "map.h5")
        total: Counter[str] = Counter()
        for count, name in re.findall(r"^ *([\d,]+) - (.*)", log, re.MULTILINE):
            total[name] += int(count.replace(",", ""))
        return total

    source = run(build / "bench" / "kernel_source", "nvidia", "precision", precision)
    slots = number(r"define ITEMS (\d+)", source) * number(r"define STRIP (\d+)", source)
    steps = 32
    extra = executed(2 * steps) - executed(steps)
    arithmetic = sum(count for name, count in extra.items() if ARITHMETIC.match(name))
    return {"Arithmetic operations a node-step": (round(arithmetic / steps / slots, 1), None)}


def main() -> int:
    studies = {"nvidia": nvidia, "amd": amd, "counts": counts}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", choices=studies)
    parser.add_argument("--build", type=Path, default=SOURCE.parent / "build",
                        help="the folder in which './run test' built")
    arguments = parser.parse_args()
    if not (arguments.build / "bench" / "kernel_source").exists():
        parser.error(f"{arguments.build} lacks bench/kernel_source; run './run test' first")
    with tempfile.TemporaryDirectory() as folder:
        facts = {precision: studies[arguments.study](arguments.build, precision, Path(folder))
                 for precision in MOST_REGISTERS}
    table([arguments.study, *facts],
          [[name, *(column[name][0] for column in facts.values())] for name in facts["single"]])
    over = [f"{name} in {precision} precision: {value}, over the budget of {budget}"
            for precision, column in facts.items() for name, (value, budget) in column.items()
            if budget is not None and value > budget]
    print("\n".join(over), file=sys.stderr, end="\n" if over else "")
    return int(bool(over))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except MissingTool as missing:
        print(f"Skipped: {missing} is not installed.", file=sys.stderr)
        sys.exit(MISSING_TOOL)
    except Failure as failure:
        sys.exit(f"gpu_code: {failure}")
