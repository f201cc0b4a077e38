/* One node's part of a time step.
 *
 * The state is u, its increment v = u − u⁻, and a guess at h = (u⁺ − 2u + u⁻)/2; these keep their
 * digits in single precision where u⁺ would not. With m = u + h, d = v + h and p = m − λ(m − d),
 * where λ is the viscous share, the scaled scheme reads
 *
 *     Δp − inertia·h − friction·d − site_scale·G(m, d) = 0.
 *
 * Newton's correction y to h solves  −y₋ + diagonal·y − y₊ = residual.  Thomas elimination leaves
 * y = w·(z + y₊), with w = 1/(diagonal − w₋) and z = residual + w₋·z₋. */

enum { MOST_ITERATIONS = 24 };

typedef struct {
    real u, v, h;
    real last_h; /* of the step before */
} Motion;

typedef struct {
    real h, m, d, p;
} Iterate;

INLINE real pull_of(real m, real d, CHAIN chain)
{
    return VISCOUS ? madd(chain->viscous_share, d - m, m) : m;
}

INLINE Iterate iterate_of(Motion node, CHAIN chain)
{
    const real m = node.u + node.h, d = node.v + node.h;
    return (Iterate){node.h, m, d, pull_of(m, d, chain)};
}

/* h obeys the linear wave equation nearly as u does, which gives the next guess:
 *
 *     h⁺ ≈ guess_own·h − h⁻ + guess_neighbours·(h₋ + h₊).
 *
 * This takes the step with the solved h, and leaves the last term to completed_guess. */
INLINE Motion advanced(Motion node, real h, CHAIN chain)
{
    const real v = madd(R(2.0), h, node.v);
    return (Motion){node.u + v, v, madd(chain->guess_own, h, -node.last_h), h};
}

INLINE real completed_guess(Motion node, real h_behind, real h_ahead, CHAIN chain)
{
    return madd(chain->guess_neighbours, h_behind + h_ahead, node.h);
}

/* The drive as an iterate, from its three levels. */
INLINE Iterate drive_iterate(real before, real now, real after, CHAIN chain)
{
    const real m = R(0.5) * (after + before), d = R(0.5) * (after - before);
    return (Iterate){m - now, m, d, pull_of(m, d, chain)};
}

/* Node 1 less node 0, for any quantity that is linear in u. */
INLINE real driven_bond(real at_node_1, real of_drive)
{
    return FORCE_DRIVE ? -of_drive : at_node_1 - of_drive;
}

INLINE real absorber_friction(uint n, CHAIN chain)
{
    const real depth =
        larger((real)((scalar)n) - chain->absorber_start, R(0.0)) * chain->absorber_rate;
    return chain->absorber_friction * depth * depth;
}

INLINE real friction_at(uint n, CHAIN chain)
{
    return ABSORBER ? chain->friction + absorber_friction(n, chain) : chain->friction;
}

INLINE real linear_residual(Iterate at, real laplacian, uint n, CHAIN chain)
{
    const real undamped = madd(-chain->inertia, at.h, laplacian);
    return DAMPED ? madd(-friction_at(n, chain), at.d, undamped) : undamped;
}

INLINE real residual(real linear_part, real force, CHAIN chain)
{
    return madd(-chain->site_scale, force, linear_part);
}

INLINE real diagonal(real stiffness, uint n, CHAIN chain)
{
    const real uniform = madd(chain->site_scale, stiffness, chain->diagonal);
    return ABSORBER ? uniform + absorber_friction(n, chain) : uniform;
}

/* Adds a node's loss to friction over the step, and that of the bond behind it, scaled. */
INLINE real add_loss(real loss, real d, real d_across_bond, uint n, CHAIN chain)
{
    if (VISCOUS)
        loss = madd(chain->viscous_share * d_across_bond, d_across_bond, loss);
    return DAMPED ? madd(friction_at(n, chain) * d, d, loss) : loss;
}
