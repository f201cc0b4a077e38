"""supra against itself. Each study's docstring is printed above its table."""
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from measuring import Failure, Machine, Process, figure, interleave, ratio, summary, table
from peer_studies import DT, PRECISIONS, race, rates
from solvers import Bench, Grid, evenly, sample, supra_map

FORMULAS = {"double-sine-gordon": "1/2 - (2*cos(u) + cos(2*u))/6", "sine-gordon": "1 - cos(u)",
            "klein-gordon": "u^2/2 - u^4/24 + u^6/720"}


def warm_up(bench: Bench) -> None:
    bench.compute("map", *sample(bench.small_map(), 4, 8).options())


def against_first(bench: Bench, runs: Mapping[str, Callable[[], Process]], heading: str) -> None:
    seconds = {name: [process.seconds for process in processes]
               for name, processes in interleave(runs, bench.repeats).items()}
    first = next(iter(seconds.values()))
    table(["Job", "Seconds", heading],
          [[name, summary(times), ratio(times, first)] for name, times in seconds.items()])


def cores(bench: Bench) -> None:
    """The default map in double precision, on all the cores and on one."""
    alone = replace(bench, machine=Machine(bench.machine.cores[:1]))
    warm_up(bench)
    options = bench.default_map().options()
    against_first(bench, {"All cores": partial(bench.compute, "map", *options),
                          "One core": partial(alone.compute, "map", *options)},
                  "Time against all cores")


def search(bench: Bench) -> None:
    """The default map, and the search for the thresholds of its frequencies to 1e-4."""
    warm_up(bench)
    grid = bench.default_map()
    against_first(bench, {"Map": partial(bench.compute, "map", *grid.options()),
                          "Search": partial(bench.compute, "threshold", *grid.options()[:2])},
                  "Time against the map")
    thresholds, chains = bench.read("threshold", "chains_evaluated")
    print(f"The search took {figure(chains / len(thresholds))} chains a frequency.\n")


def one_chain(bench: Bench) -> None:
    """A job of one of the paper's chains, with its kernel in the driver's cache."""
    job = partial(bench.compute, "map", "--omega", 0.9, "--amplitude", 1.03)
    job()
    table(["Seconds"], [[summary(job().seconds for _ in range(3 * bench.repeats))]])


def nodes(bench: Bench) -> None:
    """Quiet chains in double precision, solving alone. The kernel skips nodes that the wave has not
    reached, which at the paper's duration is most of the longer chain: the long duration is the
    fair one."""
    rows = []
    for duration in (2, 20) if bench.quick else (200, 5000):
        long_chains = 16 * len(bench.machine.cores) * (16 if duration == 200 else 1)
        runs = race(bench, {str(n): (supra_map(bench, "--nodes", n, "--duration", duration),
                                     Grid([0.6], evenly(0.01, 1.5, long_chains * 2000 // n)))
                            for n in (200, 2000)})
        costs = [[1e9 / (rate.solving_rate * (int(n) - 1) * duration / DT) for rate in solutions]
                 for n, solutions in runs.items()]
        rows.append([duration, *map(summary, costs), ratio(costs[1], costs[0])])
    table(["Duration", "ns per node-step, N = 200", "N = 2,000", "Ratio"], rows)


def formulas(bench: Bench) -> None:
    """Each built-in potential, and the same typed as a formula, on the 32 × 64 grid."""
    rows = []
    for name, formula in FORMULAS.items():
        for precision in PRECISIONS:
            built_in, typed = race(bench, {
                potential: (supra_map(bench, "--potential", potential, "--precision", precision),
                            bench.small_map()) for potential in (name, formula)}).values()
            rows.append([name, precision, summary(rates(built_in)), summary(rates(typed)),
                         ratio(rates(typed), rates(built_in)),
                         ratio((s.solving_rate for s in typed),
                               (s.solving_rate for s in built_in))])
    table(["Potential", "Precision", "Built in, chains/s", "Formula, chains/s", "Ratio",
           "Ratio, solving alone"], rows)


def journal(bench: Bench) -> None:
    """Time inside the system calls that write and sync the default map's journal, under strace.
    The device keeps working meanwhile."""
    warm_up(bench)
    log = bench.folder / "strace"
    tracer = ["strace", "-ff", "--seccomp-bpf", "-T", "-y", "-s", 0, "-o", log,
              "-e", "trace=write,writev,pwrite64,fsync,fdatasync"]
    counts, waits, totals = [], [], []
    for _ in range(bench.repeats):
        totals.append(bench.compute("map", *bench.default_map().options(), under=tracer).seconds)
        calls = []
        for thread in bench.folder.glob(log.name + ".*"):
            calls += re.findall(r"\.journal[^>]*>.* <([\d.]+)>$", thread.read_text(), re.MULTILINE)
            thread.unlink()
        if not calls:
            raise Failure("strace saw no write to the journal")
        counts.append(len(calls))
        waits.append(sum(map(float, calls)))
    table(["Calls", "Seconds in them", "Seconds of the run", "Share, %"],
          [[summary(counts), summary(waits), summary(totals),
            ratio((100 * wait for wait in waits), totals)]])


def many_chains(bench: Bench) -> None:
    """Maps of chains with N = 8 and 20 steps, each run once: computed, summarised and plotted."""
    rows, seconds = [], []
    warm_up(bench)
    side = 10 if bench.quick else 1000
    for omegas in (side, 10 * side):
        steps = [bench.compute("map", "--omega", f"0.2:1:n={omegas}", "--amplitude",
                               f"0.004:4:n={side}", "--nodes", 8, "--duration", 1),
                 bench.supra("show", bench.result),
                 bench.supra("plot", bench.result, "-o", f"{bench.result}.png")]
        seconds.append(steps[0].seconds)
        rows.append([f"{omegas * side:,}", figure(seconds[-1] / seconds[0]),
                     *(f"{figure(s.seconds)} s, {s.peak_megabytes:.0f} MB" for s in steps)])
    bench.result.unlink()
    table(["Chains", "Time of map against the first", "map", "show", "plot"], rows)
