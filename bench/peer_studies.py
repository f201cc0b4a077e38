"""supra against other solvers. Each study's docstring is printed above its table."""
from collections.abc import Mapping, Sequence
from functools import partial

from measuring import Failure, interleave, note, ratio, summary, table
from solvers import (PYTHON_PACKAGES, Bench, Grid, Solution, Solver, compiled_peer, evenly,
                     native_lanes, python_peer, python_with_peers, sample, supra_map)

# Floating-point vector instructions in the `lanes` kernel for one node and one step of the paper's
# chain, in double precision. Count them again when the kernel changes.
VECTOR_OPERATIONS_PER_NODE_STEP = 49

MOVING_NODES, STEPS, DT = 199, 4000, 0.05

# Near the threshold at three frequencies; each solver finds its own from here.
THRESHOLD_GUESSES = {0.7: 1.99, 0.8: 1.54, 0.9: 1.035}
PIECES, REFINEMENTS = 8, 3

PRECISIONS = ("double", "single")

# By doubles in a vector: the instruction set, the processor for LLVM and for GCC, PoCL's library.
NARROW_TARGETS = {4: ("AVX2", "haswell", "haswell", "avx2"),
                  2: ("SSE4", "penryn", "nehalem", "sse41")}


def both_precisions(bench: Bench) -> dict[str, Solver]:
    return {f"supra, {name}": supra_map(bench, "--precision", name) for name in PRECISIONS}


def race(bench: Bench, entries: Mapping[str, tuple[Solver, Grid]]) -> dict[str, list[Solution]]:
    for solver, grid in entries.values():
        solver(sample(grid, 4, 8))  # fills the kernel cache
    return interleave({name: partial(*entry) for name, entry in entries.items()}, bench.repeats)


def rates(solutions: Sequence[Solution]) -> list[float]:
    return [solution.rate for solution in solutions]


def threshold(solver: Solver, omega: float) -> float:
    """Splits a bracket, and keeps the piece over which the energy rises most."""
    low, high = THRESHOLD_GUESSES[omega] - 0.02, THRESHOLD_GUESSES[omega] + 0.02
    for refinement in range(REFINEMENTS):
        amplitudes = evenly(low, high, PIECES + 1)
        energies = solver(Grid([omega], amplitudes)).energies
        if refinement == 0 and not max(energies) > 1.5 * energies[0]:
            raise Failure(f"no jump between A = {low} and {high} at Ω = {omega}")
        steepest = max(range(PIECES), key=lambda i: energies[i + 1] / energies[i])
        low, high = amplitudes[steepest:steepest + 2]
    return (low + high) / 2


def compare(bench: Bench, entries: Mapping[str, tuple[Solver, Grid]]) -> None:
    """Speed beside accuracy. The first entry is the one that the others are set against."""
    runs = race(bench, entries)
    note("finding each solver's thresholds")
    omegas = list(THRESHOLD_GUESSES)[-1:] if bench.quick else list(THRESHOLD_GUESSES)
    converged = compiled_peer(bench, "odeint.cpp", f"-DSTEPS={4 * STEPS}")
    exact = {omega: threshold(converged, omega) for omega in omegas}
    errors = {name: max(abs(threshold(solver, omega) - exact[omega]) for omega in omegas)
              for name, (solver, _) in entries.items()}
    first = next(iter(runs))
    table(["Solver", "Chains", "Chains/s, whole process", "Chains/s, solving alone",
           f"Lead of {first}, solving alone", "Threshold error"],
          [[name, len(solutions[0].energies), summary(rates(solutions)),
            summary(s.solving_rate for s in solutions),
            ratio((s.solving_rate for s in runs[first]), (s.solving_rate for s in solutions)),
            f"{errors[name]:.4f}"] for name, solutions in runs.items()])
    print(f"The threshold error is the worst at Ω = {', '.join(map(str, omegas))}, resolved to "
          f"0.0001, against the differential equations themselves (RK4 at dt = {DT / 4}). For "
          f"supra it is the error of the paper's scheme at dt = {DT}.\n")


def peers(bench: Bench) -> None:
    """The compiled peers on the 32 × 64 grid, all at the paper's time step."""
    solvers = {**both_precisions(bench),
               "Vectorised leapfrog": compiled_peer(bench, "leapfrog.c"),
               "Boost.odeint RK4": compiled_peer(bench, "odeint.cpp")}
    compare(bench, {name: (solver, bench.small_map()) for name, solver in solvers.items()})


def slow_peer(bench: Bench, name: str, script: str, omegas: int, amplitudes: int) -> None:
    grid, solver = bench.small_map(), python_peer(bench, script)
    part = sample(grid, omegas, amplitudes)
    solver(part)  # JAX compiles for each shape
    compare(bench, {"supra, double": (supra_map(bench), grid), name: (solver, part)})
    installed = bench.machine.run(python_with_peers(bench), "-m", "pip", "freeze").output.split()
    print("Installed: " + ", ".join(line.replace("==", " ") for line in installed
                                    if line.split("==")[0] in PYTHON_PACKAGES) + ".\n")


def scipy(bench: Bench) -> None:
    """SciPy on an evenly spread sample of the 32 × 64 grid, and supra on all of it."""
    slow_peer(bench, "SciPy DOP853, rtol 1e-5", "scipy_dop853.py", 4, 8)


def jax(bench: Bench) -> None:
    """JAX on an evenly spread sample of the 32 × 64 grid, and supra on all of it."""
    slow_peer(bench, "JAX, diffrax Tsit5 under vmap, dt 0.2", "jax_diffrax.py", 8, 16)


def against_leapfrog(bench: Bench, grid: Grid, own: Mapping[str, Solver],
                     leapfrog: Solver) -> list[list[str]]:
    solvers = {**own, "Vectorised leapfrog": leapfrog}
    runs = race(bench, {name: (solver, grid) for name, solver in solvers.items()})
    return [[name, summary(s.process.seconds for s in solutions), summary(rates(solutions)),
             ratio(rates(solutions), rates(runs["Vectorised leapfrog"]))]
            for name, solutions in runs.items()]


LEAPFROG_HEADER = ["Solver", "Seconds", "Chains/s", "Times leapfrog"]


def default_map(bench: Bench) -> None:
    """The default map of 81 × 200 chains."""
    table(LEAPFROG_HEADER, against_leapfrog(bench, bench.default_map(), both_precisions(bench),
                                            compiled_peer(bench, "leapfrog.c")))


def small_map(bench: Bench) -> None:
    """The 32 × 64 grid over the same range."""
    table(LEAPFROG_HEADER, against_leapfrog(bench, bench.small_map(), both_precisions(bench),
                                            compiled_peer(bench, "leapfrog.c")))


def widths(bench: Bench) -> None:
    """The 32 × 64 grid, with PoCL and leapfrog both held to an older instruction set."""
    rows = []
    for lanes, (name, processor, architecture, library) in NARROW_TARGETS.items():
        if lanes >= native_lanes():
            continue
        # PoCL reports the real processor's width whatever it compiles for.
        narrow = {precision: bench.using(POCL_LLVM_CPU_NAME=processor, POCL_KERNELLIB_NAME=library,
                                         POCL_CACHE_DIR=str(bench.folder / f"pocl-{processor}"),
                                         SUPRA_VECTOR_WIDTH=str(width))
                  for precision, width in zip(PRECISIONS, (lanes, 2 * lanes))}
        if processor not in narrow["double"].supra("devices").output:
            raise Failure(f"this PoCL does not compile for {processor} when asked to")
        solvers = {f"supra, {precision}": supra_map(held, "--precision", precision)
                   for precision, held in narrow.items()}
        leapfrog = compiled_peer(bench, "leapfrog.c", architecture=architecture, lanes=lanes)
        rows += [[name, *row]
                 for row in against_leapfrog(bench, bench.small_map(), solvers, leapfrog)]
    table(["Instructions", *LEAPFROG_HEADER], rows)


def peak(bench: Bench) -> None:
    """The rate of fused multiply-adds in registers, and the double-precision kernel's rate of
    floating-point instructions, both counted by the lane. The chains are quiet, and so long in time
    that the nodes skipped ahead of the wave are under 2 % of all."""
    program = bench.compile("fma.c", "fma", "-O2", "-march=native", "-fopenmp")
    duration = 20 if bench.quick else 2000
    solver, grid = supra_map(bench, "--duration", duration), Grid([0.6], evenly(0.01, 1.5, 256))
    solver(sample(grid, 1, 1))
    node_steps = MOVING_NODES * duration / DT
    runs = interleave({"peak": lambda: float(bench.machine.run(program).output),
                       "kernel": lambda: solver(grid).solving_rate * node_steps}, bench.repeats)
    operations = [rate * VECTOR_OPERATIONS_PER_NODE_STEP for rate in runs["kernel"]]
    table(["Peak, 10⁹ FMA/s", "Kernel, 10⁹ node-steps/s", "Instructions per node-step",
           "Share of peak, %"],
          [[summary(rate / 1e9 for rate in runs["peak"]),
            summary(rate / 1e9 for rate in runs["kernel"]), VECTOR_OPERATIONS_PER_NODE_STEP,
            ratio((100 * rate for rate in operations), runs["peak"])]])
