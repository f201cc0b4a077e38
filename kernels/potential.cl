/* The on-site potential V. For the levels a = u⁺ and b = u⁻, with m = (a + b)/2 and d = (a − b)/2,
 * the scheme needs the discrete gradient G = (V(a) − V(b))/(a − b), and Newton's method needs
 * G′ = ∂G/∂m + ∂G/∂d = V″(m) + V‴(m) d/3 + O(d²).
 *
 * This file has the two periodic potentials. For any other (POTENTIAL is FORMULA) the host
 * generates the same three functions from the formula's tree:
 *
 *   potential_exact  G to round-off for any m and d, and G′ to several digits.
 *   potential_quick  The same for small d, as cheaply as can be. It raises `seen` to the largest
 *                    values that it has met over a sweep, starting from zero.
 *   potential_doubt  From those, bounds on what potential_quick got wrong. UNBOUNDED bounds, as for
 *                    a d too large for its series, send the step to potential_exact. */

#define DOUBLE_SINE_GORDON 0
#define SINE_GORDON 1
#define FORMULA 2

/* A work-group reads its chain's constants from local memory, to keep its registers for nodes. */
#ifdef ITEMS
#define CHAIN local const Chain *
#else
#define CHAIN global const Chain *restrict
#endif

typedef struct {
    real force;     /* G */
    real stiffness; /* G′ */
} OnSite;

typedef struct {
    real span_squared;  /* d², or that of any argument of a short series */
    real third, fourth; /* |V‴| and |V⁗| */
} Extremes;

typedef struct {
    real third;           /* |V‴| */
    real stiffness_error; /* |stiffness − G′| */
    real force_error;     /* |force − G| */
} Doubt;

/* What potential_quick needs of m is midpoint_of(folded(m)): two parts to be worked out ahead. */
#if POTENTIAL == FORMULA
typedef real Midpoint;
#define folded(m) (m)
#define midpoint_of(m) (m)
#else
typedef SinCos Midpoint;
#define folded without_turns
#define midpoint_of quick_series
#endif

/* At least |d|³, from d² and without a square root. */
INLINE real cube_bound(real d2)
{
    return d2 * (d2 + R(0.25));
}

/* The short series below are Taylor's, with their last term tuned to take in the next at d² = 0.3.
 * That leaves a multiple of d⁴·|d² − 0.3|, which this bounds for all smaller d as well. */
INLINE real tuned_series_bound(real d2)
{
    return larger(smaller(R(0.3) * d2 * d2, R(0.0042)), d2 * d2 * (d2 - R(0.3)));
}

#if POTENTIAL == SINE_GORDON

/* V = 1 − cos u:  G = sin m · sinc d. */
#define SOFTEST R(-1.0)
#define STIFFEST R(1.0)
#define LARGEST_THIRD R(1.0)

INLINE OnSite potential_exact(real m, real d, CHAIN chain)
{
    const SinCos of_m = sin_cos(m);
    const Sinc of_d = sinc_of(d);
    return (OnSite){of_m.sine * of_d.value, madd(of_m.cosine, of_d.value, of_m.sine * of_d.slope)};
}

INLINE OnSite potential_quick(Midpoint of_m, real d, CHAIN chain, Extremes *seen)
{
    const real d2 = d * d;
    const real sinc = madd(madd(R(8.273809524e-3), d2, R(-0.16666666666666667)), d2, R(1.0));
    seen->span_squared = larger(seen->span_squared, d2);
    return (OnSite){of_m.sine * sinc,
                    madd(of_m.cosine, sinc, of_m.sine * d * R(-0.33333333333333333))};
}

INLINE Doubt potential_doubt(Extremes seen)
{
    const real series_error = tuned_series_bound(seen.span_squared) * R(2e-4);
    return (Doubt){LARGEST_THIRD, madd(cube_bound(seen.span_squared), R(0.034), series_error),
                   series_error};
}

#elif POTENTIAL == DOUBLE_SINE_GORDON

/* V = 1/2 − (2 cos u + cos 2u)/6:  G = sin m · (sinc d + 2 cos m · sinc 2d)/3. */
#define SOFTEST R(-0.6875)
#define STIFFEST R(1.0)
#define LARGEST_THIRD R(1.58)

INLINE OnSite potential_exact(real m, real d, CHAIN chain)
{
    const SinCos of_m = sin_cos(m);
    const Sinc of_d = sinc_of(d);
    const real first = of_m.sine * of_d.value;
    const real first_slope = madd(of_m.cosine, of_d.value, of_m.sine * of_d.slope);
    const real second = madd(of_m.cosine * of_d.cosine, R(2.0), R(1.0));
    const real second_slope = R(-2.0) * madd(of_m.sine, of_d.cosine, of_m.cosine * of_d.sine);
    const real third = R(0.33333333333333333);
    return (OnSite){first * second * third,
                    madd(first_slope, second, first * second_slope) * third};
}

INLINE OnSite potential_quick(Midpoint of_m, real d, CHAIN chain, Extremes *seen)
{
    const real d2 = d * d;
    /* (sinc d)/3 and (2 sinc 2d)/3. */
    const real once =
        madd(madd(R(2.757936508e-3), d2, R(-5.5555555555555556e-2)), d2, R(0.33333333333333333));
    real twice = madd(R(-8.324514991e-3), d2, R(8.8888888888888889e-2));
    twice = madd(madd(twice, d2, R(-0.44444444444444444)), d2, R(0.66666666666666667));
    const real factor = madd(twice, of_m.cosine, once);
    /* ∂G/∂d ≈ −sin m · d (1 + (8 − 3.2 d²) cos m)/9. */
    const real twice_slope = madd(R(-0.35555555555555556), d2, R(0.88888888888888889));
    const real by_d = d * madd(of_m.cosine, twice_slope, R(0.11111111111111111));
    seen->span_squared = larger(seen->span_squared, d2);
    return (OnSite){of_m.sine * factor,
                    madd(-of_m.sine, madd(twice, of_m.sine, by_d), of_m.cosine * factor)};
}

INLINE Doubt potential_doubt(Extremes seen)
{
    const real d2 = seen.span_squared;
    const real series_error = tuned_series_bound(d2) * madd(d2, R(2.4e-4), R(6.7e-5));
    const real slope_error = cube_bound(d2) * madd(d2, R(0.026), R(0.0112));
    return (Doubt){LARGEST_THIRD, madd(R(2.0), series_error, slope_error), series_error};
}

#endif
