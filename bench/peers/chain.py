"""What the Python peers share: the paper's chain, and the way of running that grid.h describes."""
import sys
import time
from collections.abc import Callable, Iterable
from typing import Any

MOVING = 199
COUPLING_SQUARED, DURATION, RAMP = 16.0, 200.0, 50.0

# Displacements and velocities of nodes 1 … N−1; the energy; and its integral over time.
STATE_SIZE = 2 * MOVING + 2

Chain = tuple[float, float]


def rate(xp: Any, t: Any, state: Any, omega: Any, amplitude: Any) -> Any:
    """The state's derivative, in the array library `xp`."""
    u, velocity, energy = state[:MOVING], state[MOVING:-2], state[-2]
    driven = amplitude * xp.minimum(1.0, t / RAMP) * xp.sin(omega * t)
    padded = xp.concatenate((driven[None], u, u[-1:]))
    force = (xp.sin(u) + xp.sin(2 * u)) / 3
    acceleration = COUPLING_SQUARED * (padded[2:] - 2 * u + padded[:-2]) - force
    tension = COUPLING_SQUARED * (driven - u[0])
    power, total = tension * velocity[0], energy + tension * (driven - u[0]) / 2
    return xp.concatenate((velocity, acceleration, power[None], total[None]))


def read_grid() -> list[Chain]:
    return [(float(omega), float(amplitude)) for omega, amplitude in map(str.split, sys.stdin)]


def report(solve: Callable[[], Iterable[float]]) -> None:
    start = time.perf_counter()
    energies = list(solve())
    print(time.perf_counter() - start, *energies, sep="\n")
