/* Arithmetic for generated drives. After 10⁷ steps one float holds Ωt only to 0.03, so a single
 * build carries pairs of floats, good to about 14 digits. It needs no fused multiply-add. */

INLINE Wide widened(real x)
{
    return (Wide){x, R(0.0)};
}

#if SINGLE

/* An infinite value, as in 1/(1 + e^t), has no correction. */
INLINE Wide corrected(real value, real correction)
{
    const real high = value + correction;
    const mask ordinary = is_finite(high);
    return (Wide){choose(ordinary, high, value),
                  choose(ordinary, correction - (high - value), R(0.0))};
}

/* Knuth's two-sum recovers what the rounded sum lost. */
INLINE Wide wide_add(Wide a, Wide b)
{
    const real sum = a.high + b.high, from_b = sum - a.high;
    return corrected(sum, ((a.high - (sum - from_b)) + (b.high - from_b)) + (a.low + b.low));
}

/* The first 12 bits, so that products of parts are exact. */
INLINE real leading_part(real x)
{
    return FROM_BITS(BITS_OF(x) & ~0xFFF);
}

INLINE Wide wide_multiply(Wide a, Wide b)
{
    const real a1 = leading_part(a.high), a2 = a.high - a1;
    const real b1 = leading_part(b.high), b2 = b.high - b1;
    const real product = a.high * b.high, lost = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
    return corrected(product, lost + (a.high * b.low + a.low * b.high));
}

/* a − b·c */
INLINE real remainder_after(Wide a, Wide b, real c)
{
    return wide_add(a, wide_multiply(b, widened(-c))).high;
}

INLINE Wide wide_divide(Wide a, Wide b)
{
    const real quotient = a.high / b.high;
    return corrected(quotient, remainder_after(a, b, quotient) / b.high);
}

INLINE Wide wide_sqrt(Wide x)
{
    const real root = sqrt(x.high);
    return corrected(root, remainder_after(x, widened(root), root) / (root + root));
}

INLINE real within_a_turn(Wide angle)
{
    return remainder_after(angle, (Wide){TURN, TURN_REMAINDER}, rint(angle.high * PER_TURN));
}

#else

INLINE Wide wide_add(Wide a, Wide b)
{
    return widened(a.high + b.high);
}

INLINE Wide wide_multiply(Wide a, Wide b)
{
    return widened(a.high * b.high);
}

INLINE Wide wide_divide(Wide a, Wide b)
{
    return widened(a.high / b.high);
}

INLINE Wide wide_sqrt(Wide x)
{
    return widened(sqrt(x.high));
}

INLINE real within_a_turn(Wide angle)
{
    return angle.high;
}

#endif

/* `low` is what rounding `value` to a float loses. */
INLINE Wide wide_number(real value, real low)
{
    return (Wide){value, BY_PRECISION(R(0.0), low)};
}

INLINE Wide wide_time(uint k, CHAIN chain)
{
    const Wide steps = wide_add(widened((real)((scalar)(k & 0xFFFF0000U))),
                                widened((real)((scalar)(k & 0xFFFFU))));
    return wide_multiply(steps, chain->dt);
}

INLINE Wide wide_choose(mask condition, Wide yes, Wide no)
{
    return (Wide){choose(condition, yes.high, no.high), choose(condition, yes.low, no.low)};
}

INLINE Wide wide_negate(Wide x)
{
    return (Wide){-x.high, -x.low};
}

INLINE Wide wide_subtract(Wide a, Wide b)
{
    return wide_add(a, wide_negate(b));
}

INLINE Wide wide_abs(Wide x)
{
    return wide_choose(x.high < R(0.0), wide_negate(x), x);
}

/* As in C, an argument that is NaN is passed over. */
INLINE Wide wide_min(Wide a, Wide b)
{
    return wide_choose((wide_subtract(a, b).high < R(0.0)) | (b.high != b.high), a, b);
}

INLINE Wide wide_max(Wide a, Wide b)
{
    return wide_negate(wide_min(wide_negate(a), wide_negate(b)));
}

INLINE Wide wide_pow(Wide x, Wide p)
{
    return widened(pow_of(x.high, p.high));
}

/* By repeated squaring, for |exponent| < 128. */
INLINE Wide wide_whole_power(Wide x, int exponent)
{
    Wide power = widened(R(1.0));
#pragma unroll
    for (int bit = 0; bit < 7; bit++, x = wide_multiply(x, x))
        if (abs(exponent) >> bit & 1)
            power = wide_multiply(power, x);
    return exponent < 0 ? wide_divide(widened(R(1.0)), power) : power;
}

INLINE Wide wide_sin(Wide angle)
{
    return widened(sin_cos(within_a_turn(angle)).sine);
}

INLINE Wide wide_cos(Wide angle)
{
    return widened(sin_cos(within_a_turn(angle)).cosine);
}

INLINE Wide wide_tan(Wide angle)
{
    return wide_divide(wide_sin(angle), wide_cos(angle));
}
