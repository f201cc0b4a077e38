"""diffrax's Tsit5 under jax.vmap, in double precision, with a JAX device on each core."""
# mypy: disable-error-code="import"
import os
from typing import Any

import diffrax
import jax

import chain

# Fixed steps keep a batch in step. This one is near the longest that is stable at c = 4.
DT = 0.2


def energy_integral(parameters: Any) -> Any:
    term = diffrax.ODETerm(lambda t, state, args: chain.rate(jax.numpy, t, state, *args))
    solution = diffrax.diffeqsolve(term, diffrax.Tsit5(), 0.0, chain.DURATION, DT,
                                   jax.numpy.zeros(chain.STATE_SIZE), args=tuple(parameters),
                                   adjoint=diffrax.ForwardMode(), throw=False)
    return solution.ys[-1, -1]


def main() -> None:
    cores = len(os.sched_getaffinity(0))
    jax.config.update("jax_platforms", "cpu")
    jax.config.update("jax_num_cpu_devices", cores)
    jax.config.update("jax_enable_x64", True)
    jax.config.update("jax_persistent_cache_min_compile_time_secs", 0)
    grid = chain.read_grid()
    padded = grid + grid[:1] * (-len(grid) % cores)
    batches = jax.numpy.array(padded).reshape(cores, -1, 2)
    solve = jax.pmap(jax.vmap(energy_integral)).lower(batches).compile()
    chain.report(lambda: list(solve(batches).reshape(-1).tolist())[:len(grid)])


if __name__ == "__main__":
    main()
