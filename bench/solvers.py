"""supra and its peers, behind one way of solving a grid of chains."""
import ctypes
import random
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from measuring import SOURCE, Failure, Machine, Process, note

PEERS = SOURCE / "peers"
PYTHON_PACKAGES = ("scipy", "jax", "diffrax")
BEST_FLAGS = ("-Ofast", "-fno-tree-pre", "-fno-predictive-commoning", "-fopenmp")


def evenly(low: float, high: float, count: int) -> list[float]:
    return [round(low + (high - low) * i / max(1, count - 1), 10) for i in range(count)]


@dataclass(frozen=True)
class Grid:
    omegas: Sequence[float]
    amplitudes: Sequence[float]

    def chains(self) -> list[tuple[float, float]]:
        return [(omega, amplitude) for omega in self.omegas for amplitude in self.amplitudes]

    def options(self) -> list[str]:
        return ["--omega", ",".join(map(str, self.omegas)),
                "--amplitude", ",".join(map(str, self.amplitudes))]


@dataclass(frozen=True)
class Solution:
    energies: Sequence[float]
    process: Process
    solving_seconds: float

    @property
    def rate(self) -> float:
        return len(self.energies) / self.process.seconds

    @property
    def solving_rate(self) -> float:
        return len(self.energies) / self.solving_seconds


Solver = Callable[[Grid], Solution]


@dataclass(frozen=True)
class Bench:
    build: Path
    machine: Machine
    repeats: int
    quick: bool

    @property
    def folder(self) -> Path:
        return self.build / "bench-work"

    @property
    def result(self) -> Path:
        return self.folder / "result.h5"

    def using(self, **variables: str) -> "Bench":
        return replace(self, machine=Machine(self.machine.cores, variables))

    def paper_grid(self, omegas: int, amplitudes: int) -> Grid:
        if self.quick:
            omegas, amplitudes = 2, 4
        return Grid(evenly(0.2, 1, omegas), evenly(4 / amplitudes, 4, amplitudes))

    def default_map(self) -> Grid:
        return self.paper_grid(81, 200)

    def small_map(self) -> Grid:
        return self.paper_grid(32, 64)

    def supra(self, *arguments: object, under: Sequence[object] = ()) -> Process:
        return self.machine.run(*under, self.build / "supra", *arguments)

    def compute(self, command: str, *options: object, under: Sequence[object] = ()) -> Process:
        """Runs a job from the start, on the CPU, into `result`."""
        for stale in self.folder.glob(self.result.name + "*"):
            stale.unlink()
        return self.supra(command, *options, "--device", "cpu", "--no-plot", "--quiet",
                          "-o", self.result, under=under)

    def read(self, dataset: str, attribute: str) -> tuple[list[float], float]:
        """A dataset and an attribute of `result`, through the library."""
        library = ctypes.CDLL(str(self.build / "libsupra.so"))
        library.supra_last_error.restype = ctypes.c_char_p
        library.supra_result_size.restype = ctypes.c_uint64
        library.supra_result_attributes.restype = ctypes.c_void_p
        library.supra_info_number.restype = ctypes.c_double
        result, name = ctypes.c_void_p(), dataset.encode()
        failed = library.supra_result_open(bytes(self.result), ctypes.byref(result))
        if not failed:
            values = (ctypes.c_double * library.supra_result_size(result, name))()
            failed = library.supra_result_read(result, name, ctypes.c_uint64(0),
                                               ctypes.c_size_t(len(values)), values)
            attributes = ctypes.c_void_p(library.supra_result_attributes(result))
            number = library.supra_info_number(attributes, attribute.encode())
            library.supra_result_close(result)
        if failed:
            raise Failure(library.supra_last_error().decode())
        return list(values), number

    def compile(self, source: str, name: str, *flags: str) -> Path:
        program = self.folder / name
        self.machine.run("g++" if source.endswith(".cpp") else "gcc", *flags, PEERS / source,
                         "-o", program, "-lm")
        return program


def supra_map(bench: Bench, *options: object) -> Solver:
    def solve(grid: Grid) -> Solution:
        process = bench.compute("map", *grid.options(), *options)
        energies, seconds = bench.read("energy_integral", "compute_seconds")
        return Solution(energies, process, seconds)
    return solve


def peer(machine: Machine, *command: object) -> Solver:
    def solve(grid: Grid) -> Solution:
        process = machine.run(*command, feed="".join(f"{w} {a}\n" for w, a in grid.chains()))
        seconds, *energies = map(float, process.output.split())
        if len(energies) != len(grid.chains()):
            raise Failure(f"{command[-1]} solved {len(energies)} of {len(grid.chains())} chains")
        return Solution(energies, process, seconds)
    return solve


def sample(grid: Grid, omegas: int, amplitudes: int) -> Grid:
    """A smaller grid, with one seeded pick from each stretch of each axis."""
    generator = random.Random(1)

    def pick(values: Sequence[float], count: int) -> list[float]:
        stride = max(1, len(values) // count)
        return [generator.choice(values[i:i + stride]) for i in range(0, len(values), stride)]
    return Grid(pick(grid.omegas, omegas), pick(grid.amplitudes, amplitudes))


def native_lanes() -> int:
    """Doubles in this processor's widest vector."""
    flags = Path("/proc/cpuinfo").read_text().split()
    return 8 if "avx512f" in flags else 4 if "avx" in flags else 2


def require_vector_sine(machine: Machine, program: Path, lanes: int) -> None:
    """A peer that the compiler left scalar would make any speed-up look larger than it is."""
    calls = [line for line in machine.run("objdump", "-d", program).output.splitlines()
             if "call" in line and "<_ZGV" in line]
    if not any(f"N{lanes}v_sin@" in line for line in calls):
        raise Failure(f"{program} never calls libmvec's {lanes}-lane sine, so it would be an "
                      "unfair peer; build it with GCC and glibc on x86-64")


def compiled_peer(bench: Bench, source: str, *flags: str, architecture: str = "native",
                  lanes: int = 0) -> Solver:
    lanes = lanes or native_lanes()
    program = bench.compile(source, f"{Path(source).stem}-{architecture}{''.join(flags)}",
                            *BEST_FLAGS, f"-march={architecture}",
                            f"-mprefer-vector-width={64 * lanes}", *flags)
    require_vector_sine(bench.machine, program, lanes)
    return peer(bench.machine, program)


def python_with_peers(bench: Bench) -> Path:
    environment = bench.folder / "venv"
    python, installed = environment / "bin" / "python", environment / "installed"
    if not installed.exists():
        note(f"installing {', '.join(PYTHON_PACKAGES)} from PyPI into {environment}")
        bench.machine.run(sys.executable, "-m", "venv", environment)
        bench.machine.run(python, "-m", "pip", "install", *PYTHON_PACKAGES)
        installed.touch()
    return python


def python_peer(bench: Bench, script: str) -> Solver:
    cached = bench.using(JAX_COMPILATION_CACHE_DIR=str(bench.folder / "jax-cache"))
    return peer(cached.machine, python_with_peers(bench), PEERS / script)
