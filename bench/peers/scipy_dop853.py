"""SciPy's adaptive eighth-order Runge-Kutta method, with a process on each core."""
# mypy: disable-error-code="import"
import functools
import multiprocessing
import os

import numpy
from scipy.integrate import solve_ivp

import chain


def energy_integral(omega: float, amplitude: float) -> float:
    solution = solve_ivp(functools.partial(chain.rate, numpy), (0, chain.DURATION),
                         numpy.zeros(chain.STATE_SIZE), "DOP853", t_eval=[chain.DURATION],
                         args=(omega, amplitude), rtol=1e-5, atol=1e-7)
    return float(solution.y[-1, -1])


if __name__ == "__main__":
    grid = chain.read_grid()
    with multiprocessing.Pool(len(os.sched_getaffinity(0))) as pool:
        chain.report(lambda: pool.starmap(energy_integral, grid, chunksize=1))
