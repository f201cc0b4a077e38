/* Explicit leapfrog, vectorised over nodes through libmvec, with OpenMP over chains: the fastest
 * simple way to the same map. It is not the energy-preserving scheme.
 *
 * GCC 12 leaves the force loop scalar without -fno-tree-pre -fno-predictive-commoning. */
#include "grid.h"

enum { STEPS = 4000 };

static double energy_integral(double omega, double amplitude)
{
    const double dt = DURATION / STEPS, c2 = COUPLING_SQUARED;
    double u[NODES + 1] = {0}, v[NODES + 1] = {0}, energy = 0, integral = 0;
    for (int k = 1; k < STEPS; k++) {
        const double before = u[0], inner = u[1];
        u[0] = drive(omega, amplitude, k * dt);
        u[NODES] = u[NODES - 1];
        for (int n = 1; n < NODES; n++)
            v[n] +=
                dt * dt * (c2 * (u[n + 1] - 2 * u[n] + u[n - 1]) - (sin(u[n]) + sin(2 * u[n])) / 3);
        /* The work done by the driven end. */
        energy -= c2 * (inner - v[1] / 2 - (u[0] + before) / 2) * (u[0] - before);
        for (int n = 1; n < NODES; n++)
            u[n] += v[n];
        integral += energy * dt;
    }
    return integral;
}

int main(void)
{
    return solve_grid(energy_integral);
}
