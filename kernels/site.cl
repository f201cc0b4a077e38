/* The whole on-site force at a displacement x = u − u* from rest: V with mass and bias. */

/* Near a rest state that has no symmetry, U′ is a small difference of large terms. There U's Taylor
 * series takes over, which Horner's rule divides by a − b exactly. */
INLINE real force_near_rest(real force, real m, real d, CHAIN chain)
{
    const real a = m + d, b = m - d;
    real value = chain->rest_series[REST_SLOTS - 1], quotient = value;
#pragma unroll
    for (int j = REST_SLOTS - 2; j >= 0; j--) {
        value = madd(value, a, chain->rest_series[j]);
        quotient = madd(quotient, b, value);
    }
    return choose(fabs(m) + fabs(d) < chain->rest_radius, madd(quotient, b, value * a), force);
}

INLINE real position(real x, CHAIN chain)
{
    return TILTED ? chain->rest + x : x;
}

INLINE OnSite with_mass_and_bias(OnSite site, real m, real d, CHAIN chain)
{
    if (TILTED) {
        site.force = madd(chain->mass_squared, position(m, chain), site.force) - chain->bias;
        site.stiffness += chain->mass_squared;
    }
    if (LOPSIDED)
        site.force = force_near_rest(site.force, m, d, chain);
    return site;
}

INLINE OnSite site_exact(real m, real d, CHAIN chain)
{
    return with_mass_and_bias(potential_exact(position(m, chain), d, chain), m, d, chain);
}

INLINE real folded_position(real m, CHAIN chain)
{
    return folded(position(m, chain));
}

INLINE OnSite site_quick(Midpoint of_m, real m, real d, CHAIN chain, Extremes *seen)
{
    return with_mass_and_bias(potential_quick(of_m, d, chain, seen), m, d, chain);
}

/* U(u* + x) − U(u*) = x · G(u* + x, u*), which keeps its digits as x goes to 0. */
INLINE real site_energy(real x, CHAIN chain)
{
    return x * site_exact(R(0.5) * x, R(0.5) * x, chain).force;
}
